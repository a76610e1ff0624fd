import { posix } from 'node:path';
import type { MediaEntry } from '../../formats/media.js';
import type { Platform } from '../../platforms.js';

// Where things are in a package's dist.zip.

export const DIST_COMMENT = 'LibraryPackage';
export const INCLUDE_FOLDER = 'include';
export const SCRIPT_FOLDER = 'js';

/** The library of @scope/name is @scope/libname.a. */
export function libraryPath(name: string, platform: Platform): string {
  return posix.join('binaries', platform.name, posix.dirname(name), `lib${posix.basename(name)}.a`);
}

export function resourcePath({ file }: MediaEntry, name: string, platform: Platform): string {
  return posix.join('resources', platform.name, `${file}.${name}.reso`);
}

/** Whether a name from an archive stays inside the folder that it is unpacked to, on every system. */
export function staysInside(path: string): boolean {
  return path.split('/').every((part) => !/^\.*$|[:\\\0]/.test(part));
}
