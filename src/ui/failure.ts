import { messageOf, PebbleError, problemsOf, UsageError } from '../errors.js';
import { explainFileError } from '../system/files.js';
import { printError, printNote } from './output.js';

function explain(error: unknown): PebbleError {
  const path = (error as NodeJS.ErrnoException | undefined)?.path;
  const explained = path ? explainFileError(error, 'use', path) : error;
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
