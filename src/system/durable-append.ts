import {
  closeSync,
  fstatSync,
  fsyncSync,
  mkdirSync,
  openSync,
  readFileSync,
  readSync,
  rmSync,
  truncateSync,
  writeFileSync,
} from 'node:fs';
import { dirname } from 'node:path';
import { PebbleError } from '../errors.js';
import { explainFileError } from './files.js';

const JOURNAL_VERSION = 1;

/** Says that `size` bytes from `source` were being added at `offset`, and that the source still has them. */
interface Journal {
  version: number;
  source: string;
  offset: number;
  size: number;
}

function readJournal(path: string): Journal | undefined {
  try {
    const journal = JSON.parse(readFileSync(path, 'utf8')) as Journal;
    const isSound = journal.version === JOURNAL_VERSION && [journal.offset, journal.size].every(Number.isSafeInteger);
    return isSound && journal.offset >= 0 ? journal : undefined;
  } catch {
    // Absent, or cut short before anything was added.
    return undefined;
  }
}

/** Where to go on writing: over an append that was cut short, or that is now being made again. */
function resumeOffset(descriptor: number, journal: Journal | undefined, source: string, data: Buffer): number {
  const { size } = fstatSync(descriptor);
  if (!journal || size <= journal.offset || size > journal.offset + journal.size) return size;
  const tail = Buffer.alloc(size - journal.offset);
  readSync(descriptor, tail, 0, tail.length, journal.offset);
  const isRepeat = journal.source === source && tail.equals(data.subarray(0, tail.length));
  return isRepeat || tail.length < journal.size ? journal.offset : size;
}

function syncFolder(folder: string): void {
  // Windows cannot open a folder, and has no need to.
  if (process.platform === 'win32') return;
  const descriptor = openSync(folder, 'r');
  try {
    fsyncSync(descriptor);
  } catch {
    // Some network file systems cannot do this.
  } finally {
    closeSync(descriptor);
  }
}

export interface Addition {
  /** Names what the data comes from, which sends it again unless it hears that this call returned. */
  source: string;
  data: Buffer;
  /** Starts a file that is empty. */
  heading?: string;
}

function appendTo(descriptor: number, path: string, { source, data, heading = '' }: Addition): void {
  if (!fstatSync(descriptor).isFile()) {
    throw new PebbleError(`${path} is not a regular file, so nothing shows that the data is safe there.`, {
      hint: 'Give the path of a file.',
    });
  }
  const journalPath = `${path}.pending`;
  const journal = readJournal(journalPath);
  const bytesAt = (offset: number) => (offset === 0 ? Buffer.concat([Buffer.from(heading), data]) : data);
  const offset = resumeOffset(descriptor, journal, source, bytesAt(journal?.offset ?? 0));
  const bytes = bytesAt(offset);
  const cutBack = () => truncateSync(path, offset);
  if (journal) cutBack();
  try {
    writeFileSync(journalPath, JSON.stringify({ version: JOURNAL_VERSION, source, offset, size: bytes.length }));
    writeFileSync(descriptor, bytes);
    fsyncSync(descriptor);
    if (offset === 0) syncFolder(dirname(path));
  } catch (error) {
    cutBack();
    throw error;
  } finally {
    rmSync(journalPath, { force: true });
  }
}

/**
 * Adds data to a file, and returns once it is on the disk. A failure leaves the file as it was. If the process is
 * killed, FILE.pending stays behind, by which the next call neither keeps half an addition nor makes one twice.
 */
export function appendDurably(path: string, addition: Addition): void {
  try {
    mkdirSync(dirname(path), { recursive: true });
    const descriptor = openSync(path, 'a+');
    try {
      appendTo(descriptor, path, addition);
    } finally {
      closeSync(descriptor);
    }
  } catch (error) {
    throw explainFileError(error, 'write', path);
  }
}
