import type { TaskId } from './contract.js';
import { callBack, cancelTask, host, startTask } from './host.js';

const LONGEST_DELAY_MS = 2 ** 31 - 1;
/** As in browsers, so that an interval of 0 does not spin. */
const SHORTEST_INTERVAL_MS = 4;

const timers = new Map<number, TaskId>();
let lastTimer = 0;

function addTimer(repeats: boolean, action: unknown, delay: unknown, args: unknown[]): number {
  const timer = ++lastTimer;
  const wanted = Number(delay) || 0;
  const ms = Math.max(repeats ? SHORTEST_INTERVAL_MS : 0, wanted > LONGEST_DELAY_MS ? 0 : wanted);
  const callback = typeof action === 'string' ? new Function(action) : action;
  const wind = (): void =>
    void timers.set(
      timer,
      startTask((task) => host.startTimer(task, ms), ring),
    );
  const ring = (): void => {
    if (repeats) wind();
    else timers.delete(timer);
    callBack(callback, globalThis, ...args);
  };
  wind();
  return timer;
}

function clearTimer(timer: unknown): void {
  const task = timers.get(Number(timer));
  timers.delete(Number(timer));
  if (task) cancelTask(task);
}

export const timerFunctions = {
  setTimeout: (action: unknown, delay?: unknown, ...args: unknown[]): number => addTimer(false, action, delay, args),
  setInterval: (action: unknown, delay?: unknown, ...args: unknown[]): number => addTimer(true, action, delay, args),
  clearTimeout: clearTimer,
  clearInterval: clearTimer,
};
