import { hostFunctions } from '../../sandbox/guest/bridge.js';
import { describeThrown } from '../../sandbox/script-error.js';
import type { PhoneHost, TaskId } from './contract.js';

export const host: PhoneHost = hostFunctions<PhoneHost>();

const EnginePromise = Promise;
const waiting = new Map<TaskId, (value: never) => void>();
let lastTask = 0;

/** The current stack, from which the phone takes the script's line. */
export function here(): string {
  return new Error().stack ?? '';
}

/** Calls one of the script's callbacks, if it gave one. What it throws is logged and stops nothing else. */
export function callBack(callback: unknown, self: unknown, ...args: unknown[]): unknown {
  if (typeof callback !== 'function') return undefined;
  try {
    const result = Reflect.apply(callback, self, args);
    // The promise of an async callback has no other reader.
    if (result?.constructor === EnginePromise)
      result.catch((reason: unknown) => host.uncaught(describeThrown(reason), true));
    return result;
  } catch (thrown) {
    host.uncaught(describeThrown(thrown), false);
    return undefined;
  }
}

/** Starts something on the phone, and hears each of its results. */
export function startTask<Value>(start: (task: TaskId) => void, hear: (value: Value) => void): TaskId {
  const task = ++lastTask;
  start(task);
  waiting.set(task, hear);
  return task;
}

export function cancelTask(task: TaskId): void {
  if (waiting.delete(task)) host.cancel(task);
}

export function progress(task: TaskId, value: unknown, last: boolean): void {
  const hear = waiting.get(task);
  if (last) waiting.delete(task);
  hear?.(value as never);
}

/** Runs `action` once the script has returned. */
export function soon(action: () => void): void {
  startTask((task) => host.startTimer(task, 0), action);
}

/** An error with a name of the DOM's, such as InvalidStateError. */
export function namedError(name: string, message: string): Error {
  return Object.assign(new Error(message), { name });
}
