import { constants } from 'node:os';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
const CLEAN_UP_MS = 1000;

/**
 * Aborts on Ctrl-C or a request to stop. The command then has a moment to leave the watch tidy, and exits through
 * the exit handlers, which a signal's default action skips. `isNormalEnd` is for commands that run until stopped.
 */
export function interruption(isNormalEnd = false): AbortSignal {
  const controller = new AbortController();
  for (const name of SIGNALS) {
    process.on(name, () => {
      if (controller.signal.aborted) process.exit();
      process.exitCode = isNormalEnd ? 0 : 128 + constants.signals[name];
      controller.abort();
      setTimeout(() => process.exit(), CLEAN_UP_MS).unref();
    });
  }
  return controller.signal;
}
