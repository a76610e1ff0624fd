import type { IncomingMessage, Outcome } from './contract.js';
import { Listeners } from './events.js';
import { callBack, here, host, soon, startTask } from './host.js';

const listeners = new Listeners();

export function emit(type: string, details: object): boolean {
  const event = { type, bubbles: false, cancelable: false, ...details };
  const called = listeners.of(type);
  for (const listener of called) {
    // On the phone, a listener that returns true is not called again.
    if (callBack(listener, undefined, event) === true) listeners.remove(type, listener);
  }
  return called.length > 0;
}

/** A key that has a name arrives under that name alone, as on the phone. Asking by its number earns a warning. */
export function receive({ payload, namedKeys }: IncomingMessage): void {
  const numbers = {};
  for (const [number, name] of namedKeys) {
    const warning = `payload[${number}] is undefined, here and on a phone: this key arrives as payload["${name}"].`;
    Object.defineProperty(numbers, number, {
      get: () => void host.warn(warning, here()),
      set(value) {
        Object.defineProperty(this, number, { value, writable: true, enumerable: true, configurable: true });
      },
    });
  }
  emit('appmessage', { payload: Object.setPrototypeOf(payload, numbers) });
}

/** The values as the phone gets them, which is as JSON. What JSON leaves out becomes null, for the phone to warn of. */
function valuesOf(message: unknown): unknown {
  const json = JSON.stringify(message, (_, value) =>
    value === undefined || typeof value === 'function' ? null : value,
  );
  return JSON.parse(json);
}

function sendAppMessage(message: unknown, onSuccess?: unknown, onFailure?: unknown): number {
  let transactionId = -1;
  startTask<Outcome>(
    (task) => {
      transactionId = host.sendAppMessage(task, valuesOf(message), here());
    },
    ({ failure }) => {
      const data = { transactionId };
      if (failure) callBack(onFailure, undefined, { data, error: failure }, failure);
      else callBack(onSuccess, undefined, { data });
    },
  );
  return transactionId;
}

function setSubscribed(topic: unknown, subscribed: boolean, onSuccess: unknown): void {
  host.setSubscribed(String(topic), subscribed);
  soon(() => callBack(onSuccess, undefined));
}

/** A plain object, since the wrapper that gives Rocky.js apps `postMessage` copies its properties. */
export const Pebble = {
  addEventListener(type: string, listener: unknown): void {
    if (typeof listener === 'function') listeners.add(type, listener);
    else host.warn(`The listener for "${type}" is not a function.`, here());
  },
  removeEventListener: (type: string, listener: unknown): void => listeners.remove(type, listener),
  sendAppMessage,

  showSimpleNotificationOnPebble: (title: unknown, body: unknown): void =>
    host.showNotification(String(title), String(body)),
  showToast: (text: unknown): void => host.log(`Toast: ${text}`, here()),
  openURL(url: unknown): unknown {
    host.openUrl(String(url));
    return url;
  },

  getAccountToken: (): string => host.identity().accountToken,
  getWatchToken: (): string => host.identity().watchToken,
  getActiveWatchInfo: (): object => host.identity().watch,

  getTimelineToken: (onToken: unknown): void => soon(() => callBack(onToken, undefined, host.identity().timelineToken)),
  timelineSubscribe: (topic: unknown, onSuccess?: unknown): void => setSubscribed(topic, true, onSuccess),
  timelineUnsubscribe: (topic: unknown, onSuccess?: unknown): void => setSubscribed(topic, false, onSuccess),
  timelineSubscriptions: (onTopics: unknown): void => soon(() => callBack(onTopics, undefined, host.topics())),
  insertTimelinePin: (pin: unknown): void => host.insertPin(typeof pin === 'string' ? pin : JSON.stringify(pin)),
  deleteTimelinePin: (id: unknown): void => host.deletePin(String(id)),

  appGlanceReload(slices: unknown, onSuccess?: unknown, onFailure?: unknown): void {
    startTask<Outcome>(
      (task) => host.reloadGlance(task, slices),
      ({ failure }) => callBack(failure ? onFailure : onSuccess, undefined, slices, { success: !failure }),
    );
  },
};
