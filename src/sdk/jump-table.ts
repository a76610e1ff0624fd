import { readFileSync } from 'node:fs';
import { packageFile } from '../package-root.js';
import type { Platform } from '../platforms.js';

/** One function of the firmware. An app calls it by jumping to word `index` of a table that the loader gives it. */
export interface JumpTableEntry {
  index: number;
  name: string;
  /** The revision of the table that added it. */
  revision: number;
  /** Firmware that offers SDK version 5.`sdkMinor` has it. */
  sdkMinor: number;
  callers: 'app' | 'worker' | 'both';
  /** Our headers declare `api` and newlib's declare `libc`. The others link, but have no prototype. */
  kind: 'api' | 'libc' | 'undeclared' | 'deprecated' | 'removed';
}

const SUPERSEDED_SUFFIX = '__deprecated';

let allEntries: readonly JumpTableEntry[] | undefined;

function readEntries(): JumpTableEntry[] {
  const [, ...rows] = readFileSync(packageFile('sdk', 'jump-table.tsv'), 'utf8').trim().split(/\r?\n/);
  return rows.map((row) => {
    const [index, name, revision, sdkMinor, callers, kind] = row.split('\t');
    const numbers = { index: Number(index), revision: Number(revision), sdkMinor: Number(sdkMinor) };
    return { ...numbers, name, callers, kind } as JumpTableEntry;
  });
}

/** The functions that a platform's firmware has, in index order. Removed functions leave gaps in the indexes. */
export function jumpTable(platform: Platform): JumpTableEntry[] {
  allEntries ??= readEntries();
  const lastRevision = platform.frozenAtRevision ?? Number.POSITIVE_INFINITY;
  const tooNew = new Map(
    allEntries.filter((entry) => entry.revision > lastRevision).map((entry) => [entry.name + SUPERSEDED_SUFFIX, entry]),
  );
  return allEntries
    .filter((entry) => entry.revision <= lastRevision && entry.kind !== 'removed')
    .map((entry) => {
      // A watch frozen before a function was replaced still knows the old one by its plain name.
      const replacement = tooNew.get(entry.name);
      return replacement ? { ...entry, name: replacement.name, kind: replacement.kind } : entry;
    });
}
