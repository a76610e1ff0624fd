// Runs inside the sandbox, and sets up the globals of a Rocky.js script.
import { hostFunctions, serve } from '../../../sandbox/guest/bridge.js';
import { driveDateFrom } from '../../../sandbox/guest/date.js';
import { CanvasRenderingContext2D } from './context-2d.js';
import type { RockyGuest, RockyHost } from './contract.js';
import { installLocaleDates } from './locale-dates.js';

type Listener = (event: object) => void;

/** The events of time, by the bits of TimeUnits. */
const TICKS = ['secondchange', 'minutechange', 'hourchange', 'daychange'];

const host = hostFunctions<RockyHost>();
const listeners = new Map<string, Listener[]>();
const timers = new Map<number, { run(): void; interval: number | undefined }>();
let lastTimer = 0;
let sessionOpen = false;

const sessionEvent = (): string => (sessionOpen ? 'postmessageconnected' : 'postmessagedisconnected');

/** One listener's error does not keep the others from being called. */
function emit(type: string, details: object = {}, to: readonly Listener[] = listeners.get(type) ?? []): void {
  for (const listener of to) {
    try {
      listener({ type, ...details });
    } catch (error) {
      host.log('error', `Unhandled ${String(error)}`);
    }
  }
}

function on(type: string, listener: Listener): void {
  if (typeof listener !== 'function') throw new TypeError('Not a valid handler');
  listeners.set(type, [...(listeners.get(type) ?? []), listener]);
  if (type === 'draw') host.requestDraw();
  if (type === sessionEvent()) emit(type, {}, [listener]);
  if (!TICKS.includes(type)) return;
  host.wantTicks(listeners.has('secondchange'));
  emit(type, { date: new Date() }, [listener]);
}

function off(type: string, listener: Listener): void {
  listeners.set(type, listeners.get(type)?.filter((other) => other !== listener) ?? []);
}

function timerSetter(repeats: boolean): (callback: unknown, delay?: number, ...args: unknown[]) => number {
  return (callback, delay = 0, ...args) => {
    const run = (): void => (typeof callback === 'function' ? callback(...args) : new Function(String(callback))());
    timers.set(++lastTimer, { run, interval: repeats ? delay : undefined });
    host.setTimer(lastTimer, delay);
    return lastTimer;
  };
}

function clearTimer(id: number): void {
  if (timers.delete(id)) host.clearTimer(id);
}

function postMessage(data: unknown): void {
  const json = JSON.stringify(data);
  if (json === undefined) throw new TypeError('Argument at index 0 is not a JSON.stringify()-able object');
  host.postMessage(json);
}

function logger(level: 'log' | 'warn' | 'error'): (...values: unknown[]) => void {
  return (...values) => host.log(level, values.map(String).join(' '));
}

driveDateFrom(() => host.now());
installLocaleDates(host);
Object.assign(globalThis, {
  _rocky: {
    ...host.facts(),
    on,
    off,
    addEventListener: on,
    removeEventListener: off,
    postMessage,
    requestDraw: () => host.requestDraw(),
    CanvasRenderingContext2D,
  },
  console: { log: logger('log'), warn: logger('warn'), error: logger('error') },
  setTimeout: timerSetter(false),
  setInterval: timerSetter(true),
  clearTimeout: clearTimer,
  clearInterval: clearTimer,
});

serve<RockyGuest>({
  draw(clientWidth, clientHeight, unobstructedHeight) {
    const free = { unobstructedLeft: 0, unobstructedTop: 0, unobstructedWidth: clientWidth, unobstructedHeight };
    emit('draw', { context: new CanvasRenderingContext2D(host, { clientWidth, clientHeight, ...free }) });
  },
  tick(changed) {
    TICKS.forEach((type, bit) => {
      if (changed >> bit !== 0) emit(type, { date: new Date() });
    });
  },
  timer(id) {
    const timer = timers.get(id);
    if (timer?.interval === undefined) timers.delete(id);
    else host.setTimer(id, timer.interval);
    timer?.run();
  },
  message: (json) => emit('message', { data: JSON.parse(json) }),
  messageFailed: (json) => emit('postmessageerror', { data: JSON.parse(json) }),
  session(open) {
    sessionOpen = open;
    emit(sessionEvent());
  },
});
