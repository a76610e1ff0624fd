import { accessSync, constants, statSync } from 'node:fs';
import { delimiter, join } from 'node:path';

export function isExecutable(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

export function searchPath(): string[] {
  const lists = [process.env.PEBBLE_EXTRA_PATH, process.env.PATH];
  const folders = lists.flatMap((list) => list?.split(delimiter) ?? []).filter(Boolean);
  // Windows allows quotes around an entry.
  return folders.map((folder) => folder.replace(/^"(.*)"$/, '$1'));
}

/** The full path of a program in one of `folders`, by default those of PEBBLE_EXTRA_PATH and PATH. */
export function findProgram(name: string, folders: readonly string[] = searchPath()): string | undefined {
  const endings = process.platform === 'win32' ? ['.exe', '.cmd', '.bat', ''] : [''];
  return folders.flatMap((folder) => endings.map((ending) => join(folder, name + ending))).find(isExecutable);
}
