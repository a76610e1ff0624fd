import { closeSync, fsyncSync, mkdirSync, openSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { basename, dirname } from 'node:path';
import { errorCode, PebbleError } from '../errors.js';
import { removeAbandoned } from './abandoned.js';

const FILE_FAULTS: Record<string, { reason: string; hint: string }> = {
  ENOENT: { reason: 'it does not exist', hint: 'Check the path.' },
  ENOTDIR: { reason: 'part of its path is not a folder', hint: 'Check the path.' },
  EEXIST: { reason: 'a file is in the way', hint: 'Move that file, or choose another path.' },
  EISDIR: { reason: 'it is a folder', hint: 'Give the path of a file.' },
  EACCES: { reason: 'permission was denied', hint: 'Check its owner and permissions.' },
  EPERM: { reason: 'permission was denied', hint: 'Check its owner and permissions.' },
  EROFS: { reason: 'the disk is read-only', hint: 'Choose a place that can be written to.' },
  ENOSPC: { reason: 'the disk is full', hint: 'Free some space and try again.' },
  EDQUOT: { reason: 'the disk quota is used up', hint: 'Free some space and try again.' },
  EFBIG: { reason: 'it has reached the largest size that is allowed', hint: 'Choose another file.' },
  EBUSY: { reason: 'another program is using it', hint: 'Close that program and try again.' },
  EIO: { reason: 'the disk reported an error', hint: 'Check that the disk is connected and sound.' },
  EMFILE: { reason: 'too many files are open', hint: 'Raise the limit with `ulimit -n`.' },
  ELOOP: { reason: 'its symbolic links form a loop', hint: 'Mend the link.' },
  ENAMETOOLONG: { reason: 'its name is too long', hint: 'Choose a shorter path.' },
};

/** Puts a file system error into the user's words. Any other error is returned as it is. */
export function explainFileError(error: unknown, verb: string, path: string): unknown {
  const fault = FILE_FAULTS[errorCode(error) ?? ''];
  return fault
    ? new PebbleError(`Cannot ${verb} ${path}: ${fault.reason}.`, { hint: fault.hint, cause: error })
    : error;
}

export function readBytes(path: string): Buffer {
  try {
    return readFileSync(path);
  } catch (error) {
    throw explainFileError(error, 'read', path);
  }
}

export interface WriteOptions {
  mode?: number;
  /** Reach the disk before returning: for data that cannot be made again. */
  durable?: boolean;
}

/** Writes all of `data` or leaves the old file as it was. Makes missing folders. */
export function writeAtomically(path: string, data: string | Uint8Array, options: WriteOptions = {}): void {
  const temporary = `${path}.${process.pid}.pebble-tmp`;
  let descriptor: number | undefined;
  try {
    mkdirSync(dirname(path), { recursive: true });
    if (options.durable) removeAbandoned(dirname(path), `${basename(path)}.`, /^\.pebble-tmp$/);
    descriptor = openSync(temporary, 'w', options.mode);
    try {
      writeFileSync(descriptor, data);
      if (options.durable) fsyncSync(descriptor);
    } finally {
      closeSync(descriptor);
    }
    renameSync(temporary, path);
  } catch (error) {
    if (descriptor !== undefined) rmSync(temporary, { force: true });
    throw explainFileError(error, 'write', path);
  }
}
