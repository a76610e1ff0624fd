import { appendFileSync, existsSync } from 'node:fs';
import { PebbleError } from '../errors.js';
import { explainFileError, readBytes, writeAtomically } from '../system/files.js';

const FORMAT_VERSION = 1;
/** In characters of keys and values together, as in browsers. */
export const STORAGE_QUOTA = 5 * 1024 * 1024;
/** The journal is rewritten once it has grown by this many characters more than it holds. */
const SLACK = 256 * 1024;

type Change = [key: string, value: string | null];

function parsed(line: string): unknown {
  try {
    return JSON.parse(line);
  } catch {
    return undefined;
  }
}

function isChange(entry: unknown): entry is Change {
  return Array.isArray(entry) && typeof entry[0] === 'string' && (typeof entry[1] === 'string' || entry[1] === null);
}

/**
 * Text by key, such as an app's localStorage. The file is a journal: a line of JSON with its version, then one for
 * each change. A change is written before `set` returns, and a crash can cut only the last line, which is skipped.
 * Without a file, nothing is kept.
 */
export class StoredItems {
  private readonly items = new Map<string, string>();
  private size = 0;
  /** Characters added since the journal was written whole. It starts over the limit, since its end may be cut. */
  private appended = Number.POSITIVE_INFINITY;

  constructor(private readonly file?: string) {
    if (!file || !existsSync(file)) return;
    const [header, ...entries] = readBytes(file).toString().split('\n').map(parsed);
    const version = (header as { version?: unknown } | null | undefined)?.version;
    if (typeof version === 'number' && version > FORMAT_VERSION) {
      throw new PebbleError(`${file} was written by a newer pebble.`, {
        hint: 'Upgrade pebble, or run `pebble wipe`.',
      });
    }
    for (const change of entries.filter(isChange)) this.apply(change);
  }

  keys(): string[] {
    return [...this.items.keys()];
  }

  get(key: string): string | null {
    return this.items.get(key) ?? null;
  }

  /** Null removes the item. False when the quota has no room for it. */
  set(key: string, value: string | null): boolean {
    if (value === this.get(key)) return true;
    if (this.sizeAfter([key, value]) > Math.max(this.size, STORAGE_QUOTA)) return false;
    if (this.file) this.write(this.file, [key, value]);
    this.apply([key, value]);
    return true;
  }

  private sizeAfter([key, value]: Change): number {
    const sizeOf = (text: string | null): number => (text === null ? 0 : key.length + text.length);
    return this.size - sizeOf(this.get(key)) + sizeOf(value);
  }

  private apply(change: Change): void {
    const [key, value] = change;
    this.size = this.sizeAfter(change);
    if (value === null) this.items.delete(key);
    else this.items.set(key, value);
  }

  private write(file: string, change: Change): void {
    const lineOf = (entry: unknown): string => `${JSON.stringify(entry)}\n`;
    if (this.appended > this.size + SLACK || !existsSync(file)) {
      writeAtomically(file, [{ version: FORMAT_VERSION }, ...this.items].map(lineOf).join(''), { durable: true });
      this.appended = 0;
    }
    try {
      appendFileSync(file, lineOf(change));
      this.appended += lineOf(change).length;
    } catch (error) {
      this.appended = Number.POSITIVE_INFINITY;
      throw explainFileError(error, 'write', file);
    }
  }
}
