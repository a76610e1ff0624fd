import { errorCode } from '../errors.js';

/** Whether any process has this id. It is sent no signal. */
export function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return errorCode(error) === 'EPERM';
  }
}
