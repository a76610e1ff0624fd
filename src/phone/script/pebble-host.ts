// The phone's half of the `Pebble` object.
import { messageOf } from '../../errors.js';
import { buildFor, type Pbw } from '../../formats/pbw.js';
import { APP_MESSAGE } from '../../protocol/app-message.js';
import { inOneLine, type PhoneContext } from '../context.js';
import type { HttpOutcome, HttpRequest, Identity, PhoneHost } from '../guest/contract.js';
import { tuplesOf } from './message-values.js';
import type { ScriptLog } from './script-log.js';
import type { Tasks } from './tasks.js';

const ACK_STEP = { waitingFor: 'the app to acknowledge a message', seconds: 10 };
const NOT_SENT = -1;
/** The size of a frame's payload is 16 bits. */
const MAX_PUSH_BYTES = 0xffff;
const PIN_API = /^https?:\/\/timeline-api\.(?:getpebble\.com|rebble\.io)\/v1\/user\/pins\/?([^?#]*)/i;

type Timeline = typeof import('../timeline.js');

export interface ScriptContext {
  phone: PhoneContext;
  app: Pbw;
  tasks: Tasks;
  log: ScriptLog;
}

/** Each connection counts its transactions on, so that a late answer to one script is not taken by the next. */
const lastTransactions = new WeakMap<object, number>();

function sendAppMessage({ phone, app, tasks, log }: ScriptContext, id: number, values: unknown, stack: string): number {
  const task = tasks.start(id, 'messages');
  const { connection } = phone;
  try {
    const tuples = tuplesOf(values, app.messageKeys, (warning) => log.warnOnce(warning, stack));
    const transaction = ((lastTransactions.get(connection) ?? 0) + 1) % 256;
    const push = { kind: 'push', transaction, app: app.uuid, tuples } as const;
    if (APP_MESSAGE.toWatch.encode(push).length > MAX_PUSH_BYTES) throw new RangeError('the message is over 64 KB');
    lastTransactions.set(connection, transaction);
    void connection
      .request(APP_MESSAGE, push, ACK_STEP, (reply) => reply.kind !== 'push' && reply.transaction === transaction)
      .catch(() => undefined)
      .then((reply) => task.finish(reply?.kind === 'ack' ? {} : { failure: 'nack' }));
    return transaction;
  } catch (error) {
    const failure = messageOf(error).replace(/\.$/, '');
    log.line(`Error: sendAppMessage sent nothing: ${failure}.`, stack);
    task.finish({ failure });
    return NOT_SENT;
  }
}

function identityOf({ phone: { watch, data }, app }: ScriptContext): Identity {
  const [major, minor, patch] = watch.firmwareVersion ?? [0, 0, 0];
  // An app that runs as an older watch's build is told that it is on that watch.
  const platform = (watch.platform && buildFor(app, watch.platform)?.platform) ?? 'aplite';
  return {
    accountToken: data.token(app.uuid, 'account'),
    watchToken: data.token(app.uuid, `watch ${watch.serial}`),
    timelineToken: data.token(app.uuid, 'timeline'),
    watch: {
      platform,
      model: `qemu_platform_${watch.platform?.name ?? platform}`,
      language: watch.language || 'en_US',
      firmware: { major, minor, patch, suffix: /-(.*)/.exec(watch.firmware)?.[1] ?? '' },
    },
  };
}

/** Runs something of the timeline's, whose code few apps need. A failure is logged. */
function onTimeline(
  script: ScriptContext,
  what: string,
  action: (timeline: Timeline) => Promise<void>,
  id?: number,
): void {
  const task = script.tasks.start(id, 'other calls');
  import('../timeline.js').then(action).then(
    () => task.finish({}),
    (error) => {
      if (!task.signal.aborted) script.phone.remark(`${what} failed: ${inOneLine(error)}`);
      task.finish({ failure: messageOf(error) });
    },
  );
}

/** The phone answers for the timeline's web service, and puts the pin straight on the watch. */
export function answerPinRequest(script: ScriptContext, { method, url, body }: HttpRequest): HttpOutcome | undefined {
  const id = PIN_API.exec(url)?.[1];
  if (id === undefined || !['PUT', 'POST', 'DELETE'].includes(method)) return undefined;
  onTimeline(script, 'Changing a pin', (timeline) =>
    timeline.applyPinRequest(script.phone, script.app.uuid, method, id, body?.content ?? ''),
  );
  return { status: 200, statusText: 'OK', url, headers: [], content: 'OK' };
}

type PebbleHost = Pick<
  PhoneHost,
  | 'identity'
  | 'sendAppMessage'
  | 'showNotification'
  | 'reloadGlance'
  | 'insertPin'
  | 'deletePin'
  | 'topics'
  | 'setSubscribed'
>;

export function pebbleHost(script: ScriptContext): PebbleHost {
  const { phone } = script;
  const { uuid } = script.app;
  return {
    identity: () => identityOf(script),
    sendAppMessage: (task, values, stack) => sendAppMessage(script, task, values, stack),
    showNotification: (title, body) =>
      onTimeline(script, 'A notification', ({ notify }) => notify(phone, uuid, title, body)),
    reloadGlance: (task, slices) =>
      onTimeline(script, 'appGlanceReload', ({ reloadGlance }) => reloadGlance(phone, uuid, slices), task),
    insertPin: (json) => onTimeline(script, 'insertTimelinePin', ({ putPin }) => putPin(phone, json, uuid)),
    deletePin: (id) => onTimeline(script, 'deleteTimelinePin', ({ removePinNamed }) => removePinNamed(phone, id)),
    topics: () => phone.data.topicsOf(uuid),
    setSubscribed: (topic, subscribed) => phone.data.setSubscribed(uuid, topic, subscribed),
  };
}
