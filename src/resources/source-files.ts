import { createHash } from 'node:crypto';
import { readdirSync, type Stats, statSync } from 'node:fs';
import { join } from 'node:path';
import { PebbleError } from '../errors.js';
import { readBytes } from '../system/files.js';

const MAX_SOURCE_MEGABYTES = 64;
const LFS_POINTER = 'version https://git-lfs.github.com/spec/';

export interface SourceFile {
  path: string;
  bytes: Buffer;
  hash: string;
}

/** Everything that a conversion looked at. While none of it changes, neither does the result. */
export interface ResourceInputs {
  /** Files that were read or looked for. */
  files: string[];
  /** Folders whose lists of names were consulted. They need not exist. */
  folders: string[];
}

function statOf(path: string): Stats | undefined {
  try {
    return statSync(path);
  } catch {
    return undefined;
  }
}

function readSource(path: string): SourceFile {
  const stats = statOf(path);
  if (stats && !stats.isFile()) throw new PebbleError('It is not a file.', { hint: 'Give the path of a file.' });
  if (stats && stats.size > MAX_SOURCE_MEGABYTES * 2 ** 20) {
    throw new PebbleError(`It is over ${MAX_SOURCE_MEGABYTES} MB.`, { hint: 'Check that this is the right file.' });
  }
  const bytes = readBytes(path);
  if (bytes.toString('latin1', 0, LFS_POINTER.length) === LFS_POINTER) {
    throw new PebbleError('It is a Git LFS pointer, not the file itself.', {
      hint: 'Install Git LFS and run `git lfs pull`.',
    });
  }
  return { path, bytes, hash: createHash('sha256').update(bytes).digest('hex') };
}

/** The disk as one run sees it: each file is read and each folder listed once. */
export class SourceFiles {
  private readonly files = new Map<string, SourceFile | undefined>();
  private readonly listings = new Map<string, readonly string[]>();

  read(path: string): SourceFile {
    const file = this.files.get(path) ?? readSource(path);
    this.files.set(path, file);
    return file;
  }

  /** Empty when there is no such folder. */
  list(folder: string): readonly string[] {
    const names = this.listings.get(folder) ?? (this.isFolder(folder) ? readdirSync(folder).sort() : []);
    this.listings.set(folder, names);
    return names;
  }

  /** A folder's files with this ending, with frame9 before frame10. */
  readFrames(folder: string, ending: string): SourceFile[] {
    const names = this.list(folder).filter((name) => name.toLowerCase().endsWith(ending) && !name.startsWith('.'));
    return names.sort(new Intl.Collator('en', { numeric: true }).compare).map((name) => this.read(join(folder, name)));
  }

  isFolder(path: string): boolean {
    return statOf(path)?.isDirectory() ?? false;
  }

  exists(path: string): boolean {
    const stats = statOf(path);
    if (!stats?.isDirectory() && !this.files.has(path)) this.files.set(path, undefined);
    return stats !== undefined;
  }

  inputs(): ResourceInputs {
    return { files: [...this.files.keys()], folders: [...this.listings.keys()] };
  }
}
