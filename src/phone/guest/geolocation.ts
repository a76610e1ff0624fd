import type { Position, TaskId } from './contract.js';
import { callBack, cancelTask, host, startTask } from './host.js';

const ACCURACY_METRES = 10;
const ERROR_CODES = { PERMISSION_DENIED: 1, POSITION_UNAVAILABLE: 2, TIMEOUT: 3 };

const watches = new Set<TaskId>();

function follow(once: boolean, onPosition: unknown, onFailure: unknown): TaskId {
  const hear = (position: Position | null): void => {
    if (position) {
      const coords = { ...position, accuracy: ACCURACY_METRES, altitude: null, heading: null, speed: null };
      callBack(onPosition, undefined, { coords, timestamp: Date.now() });
    } else {
      // The phone gives code 1 for every failure.
      callBack(onFailure, undefined, { ...ERROR_CODES, code: 1, message: 'Location not available' });
    }
  };
  return startTask((task) => host.followPosition(task, once), hear);
}

export const geolocation = {
  getCurrentPosition: (onPosition: unknown, onFailure?: unknown): void => void follow(true, onPosition, onFailure),
  watchPosition(onPosition: unknown, onFailure?: unknown): number {
    const task = follow(false, onPosition, onFailure);
    watches.add(task);
    return task;
  },
  clearWatch(task: number): void {
    if (watches.delete(task)) cancelTask(task);
  },
};
