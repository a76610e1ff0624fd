import { errorCode } from '../errors.js';

async function fail(error: unknown): Promise<void> {
  const { reportFailure } = await import('../ui/failure.js');
  const code = reportFailure(error);
  // A failed command may have left sockets open, so leave as soon as the message is out.
  process.stderr.write('', () => process.stdout.write('', () => process.exit(code)));
}

/** Runs a command so that no failure shows a stack trace. */
export async function guarded(command: () => Promise<unknown>): Promise<void> {
  // `pebble logs | head` closes the pipe on purpose.
  process.stdout.on('error', (error) => (errorCode(error) === 'EPIPE' ? process.exit(0) : fail(error)));
  process.stderr.on('error', () => process.exit(1));
  process.on('uncaughtException', fail);
  await command().catch(fail);
}
