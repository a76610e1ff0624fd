import { readdirSync, type Stats, statSync } from 'node:fs';

export function statOrNothing(path: string): Stats | undefined {
  try {
    return statSync(path, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

/** Differs whenever the file does. The change time catches a file that was put back with its old date. */
export function stampOf(stats: Stats | undefined): string {
  if (!stats) return 'absent';
  return stats.isDirectory() ? 'folder' : `${stats.size} ${stats.mtimeMs} ${stats.ctimeMs} ${stats.ino}`;
}

export function fileStamp(path: string): string {
  return stampOf(statOrNothing(path));
}

/** The names in a folder, joined by slashes. A missing folder has none. */
export function folderStamp(folder: string): string {
  try {
    return statOrNothing(folder) ? readdirSync(folder).sort().join('/') : '';
  } catch {
    return '';
  }
}
