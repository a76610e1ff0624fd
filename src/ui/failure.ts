import { messageOf, PebbleError, problemsOf, UsageError } from '../errors.js';
import { explainFileError } from '../system/files.js';
import { printError, printNote } from './output.js';

function explain(error: unknown): PebbleError {
  const { path, syscall } = (error ?? {}) as NodeJS.ErrnoException;
  if (syscall === 'uv_cwd') {
    return new PebbleError('The current folder no longer exists.', { hint: 'Go to another, or `cd` to it again.' });
  }
  const [verb, subject] = syscall === 'write' ? ['write', path ?? 'the output'] : ['use', path];
  const explained = subject ? explainFileError(error, verb, subject) : error;
  if (explained instanceof PebbleError) return explained;
  return new PebbleError(`Internal error: ${messageOf(error)}`, {
    hint: 'This is a bug in pebble. Please report it, with the output of the same command under PEBBLE_DEBUG=1.',
  });
}

/** Prints any error for the user, and returns the exit code that goes with it. */
export function reportFailure(error: unknown): number {
  for (const problem of problemsOf(explain(error))) printError(problem);
  if (process.env.PEBBLE_DEBUG && error instanceof Error) printNote(error.stack ?? '');
  return error instanceof UsageError ? 2 : 1;
}
