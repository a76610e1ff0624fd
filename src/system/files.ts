import {
  closeSync,
  fstatSync,
  fsyncSync,
  mkdirSync,
  openSync,
  readFileSync,
  readSync,
  renameSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { basename, dirname } from 'node:path';
import { errorCode, PebbleError } from '../errors.js';
import { removeAbandoned } from './abandoned.js';

const MB = 1024 * 1024;
const MAX_FILE_MB = 256;
const RENAME_TRIES = 40;
const RENAME_PAUSE_MS = 50;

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

/** Undefined when there is more than `limit`. A pipe or device has no size, and may never end. */
function readAtMost(descriptor: number, limit: number): Buffer | undefined {
  const stats = fstatSync(descriptor);
  if (stats.isFile()) return stats.size > limit ? undefined : readFileSync(descriptor);
  const [chunks, buffer] = [[] as Buffer[], Buffer.alloc(MB)];
  for (let total = 0; total <= limit; ) {
    const size = readSync(descriptor, buffer);
    if (size === 0) return Buffer.concat(chunks);
    chunks.push(Buffer.from(buffer.subarray(0, size)));
    total += size;
  }
  return undefined;
}

export function readBytes(path: string, limitMb = MAX_FILE_MB): Buffer {
  let descriptor: number | undefined;
  try {
    descriptor = openSync(path, 'r');
    const bytes = readAtMost(descriptor, limitMb * MB);
    if (bytes) return bytes;
    throw new PebbleError(`${path} is over ${limitMb} MB.`, { hint: 'Check that this is the right file.' });
  } catch (error) {
    throw explainFileError(error, 'read', path);
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

/** On Windows a virus scanner or an indexer holds each new file open for a moment, and a rename then fails. */
export function renamePatiently(from: string, to: string): void {
  for (let tries = process.platform === 'win32' ? RENAME_TRIES : 1; ; ) {
    try {
      renameSync(from, to);
      return;
    } catch (error) {
      if (--tries === 0 || !/^(EPERM|EACCES|EBUSY)$/.test(errorCode(error) ?? '')) throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, RENAME_PAUSE_MS);
    }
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
    renamePatiently(temporary, path);
  } catch (error) {
    if (descriptor !== undefined) rmSync(temporary, { force: true });
    throw explainFileError(error, 'write', path);
  }
}
