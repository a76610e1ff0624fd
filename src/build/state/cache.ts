import { appendFileSync, readdirSync, readFileSync, rmSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import { homePath } from '../../config/home.js';
import { setting } from '../../config/settings.js';
import { PebbleError } from '../../errors.js';
import { writeAtomically } from '../../system/files.js';
import { digest } from './digest.js';
import { statOrNothing } from './stamps.js';

const CACHE_VERSION = 1;
const MB = 1024 * 1024;
const DEFAULT_LIMIT_MB = 256;
/** Trimming goes this far below the limit, so that it is rare. */
const TRIMMED_SHARE = 0.8;
const CHECKSUM_LENGTH = 40;
/** A line for each build, with the bytes that it added. */
const TALLY = 'tally';
const MAX_TALLY_LINES = 1000;

/** A value that JSON can hold, with any large parts beside it as bytes. */
export interface CacheEntry<Value> {
  value: Value;
  blobs: readonly Buffer[];
}

function sizeLimit(): number {
  const text = setting('cache-size') ?? String(DEFAULT_LIMIT_MB);
  const megabytes = text.trim() === '' ? Number.NaN : Number(text);
  if (megabytes >= 0) return megabytes * MB;
  throw new PebbleError(`The build cache's size limit is "${text}", which is not a number of megabytes.`, {
    hint: `Run \`pebble config cache-size ${DEFAULT_LIMIT_MB}\`, or correct PEBBLE_CACHE_SIZE.`,
  });
}

/** The cache only saves time, so a full, read-only or vanishing one must not fail a build. */
function attempt<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}

/** Results of build steps, by a key made of their inputs' content. All projects share it. */
export class BuildCache {
  private readonly folder = homePath('cache', `build-v${CACHE_VERSION}`);
  private readonly limit = sizeLimit();
  private added = 0;

  get<Value>(key: unknown): CacheEntry<Value> | undefined {
    const path = join(this.folder, digest(key));
    const bytes = statOrNothing(path) && attempt(() => readFileSync(path));
    const body = bytes?.subarray(CHECKSUM_LENGTH);
    if (!body || bytes?.toString('latin1', 0, CHECKSUM_LENGTH) !== digest(body)) return undefined;
    attempt(() => utimesSync(path, new Date(), new Date()));
    let at = body.indexOf('\n') + 1;
    const { value, sizes }: { value: Value; sizes: number[] } = JSON.parse(body.toString('utf8', 0, at));
    const blobs = sizes.map((size) => {
      at += size;
      return body.subarray(at - size, at);
    });
    return { value, blobs };
  }

  set<Value>(key: unknown, { value, blobs }: CacheEntry<Value>): void {
    const head = JSON.stringify({ value, sizes: blobs.map((blob) => blob.length) });
    const entry = Buffer.concat([Buffer.alloc(CHECKSUM_LENGTH), Buffer.from(`${head}\n`), ...blobs]);
    if (entry.length > this.limit) return;
    entry.write(digest(entry.subarray(CHECKSUM_LENGTH)));
    this.added += entry.length;
    attempt(() => writeAtomically(join(this.folder, digest(key)), entry));
  }

  /** Keeps the cache within its limit. The tally spares most builds from looking at every entry. */
  close(): void {
    if (this.added === 0) return;
    const tally = join(this.folder, TALLY);
    attempt(() => {
      appendFileSync(tally, `${this.added}\n`);
      const lines = readFileSync(tally, 'utf8').split('\n');
      const total = lines.reduce((sum, line) => sum + Number(line), 0);
      if (!(total <= this.limit) || lines.length > MAX_TALLY_LINES) writeAtomically(tally, `${this.trim()}\n`);
    });
  }

  /** Removes the entries that have gone unused longest, and returns the size of the rest. */
  private trim(): number {
    const entries = readdirSync(this.folder)
      .filter((name) => name !== TALLY)
      .flatMap((name) => {
        const stats = statOrNothing(join(this.folder, name));
        return stats ? [{ name, size: stats.size, used: stats.mtimeMs }] : [];
      })
      .sort((a, b) => a.used - b.used);
    let total = entries.reduce((sum, { size }) => sum + size, 0);
    for (const { name, size } of entries) {
      if (total <= this.limit * TRIMMED_SHARE) break;
      rmSync(join(this.folder, name), { force: true });
      total -= size;
    }
    return total;
  }
}
