import { readFileSync, type Stats } from 'node:fs';
import { sep } from 'node:path';
import { memoized } from '../../system/memoized.js';
import { buildFolder } from '../paths.js';
import type { BuildOptions } from '../types.js';
import { digest } from './digest.js';
import { folderStamp, stampOf, statOrNothing } from './stamps.js';

/** Equals no real stamp, so the next build looks at the file again. */
const UNSETTLED = '/unsettled';

// Two writes within one tick of a file system's clock get the same time.
const FINE_TICK_MS = 20;
const COARSE_TICK_MS = 2000;

export interface PathsRead {
  /** Files that were read or looked for. */
  files: Iterable<string>;
  /** Folders that were listed. */
  folders?: Iterable<string>;
}

/** All that one build has read, and how each thing looked then. Each file is read and hashed once. */
export class Inputs {
  readonly files = new Map<string, string>();
  readonly folders = new Map<string, string>();
  /** Set when the result depends on something that cannot be checked, such as a command or the clock. */
  volatile = false;
  private readonly generated = new Map<string, Buffer>();
  private readonly ownFolder: string;
  private stageStart = Date.now();

  constructor(
    root: string,
    private readonly onInput?: BuildOptions['onInput'],
  ) {
    this.ownFolder = buildFolder(root) + sep;
  }

  /** Says that what is read from now on has not been read before, so earlier changes to it do no harm. */
  startStage(): void {
    this.stageStart = Date.now();
  }

  private changedDuringStage(stats: Stats | undefined): boolean {
    if (!stats) return false;
    const changed = stats.ctimeMs;
    return changed > this.stageStart - (changed % 1000 === 0 ? COARSE_TICK_MS : FINE_TICK_MS);
  }

  private currentStamp(path: string): string {
    const stats = statOrNothing(path);
    return !stats?.isDirectory() && this.changedDuringStage(stats) ? UNSETTLED : stampOf(stats);
  }

  /** Notes a file that the result depends on, and returns its stamp. */
  file(path: string): string {
    let stamp = this.files.get(path);
    if (stamp === undefined) {
      this.onInput?.(path, 'file');
      stamp = this.currentStamp(path);
      if (!this.generated.has(path)) this.files.set(path, stamp);
    }
    return stamp;
  }

  /** Notes a folder before anything relies on what is in it, and returns its names in lower case. */
  readonly list = memoized((folder: string): ReadonlySet<string> => {
    const stamp = folderStamp(folder);
    if (!this.isOwn(folder) && !this.folders.has(folder)) {
      this.onInput?.(folder, 'folder');
      this.folders.set(folder, stamp);
    }
    return new Set(stamp.toLowerCase().split('/'));
  });

  private isOwn(folder: string): boolean {
    return (folder + sep).startsWith(this.ownFolder);
  }

  /** Notes what another part of the tool has read during this stage. */
  add({ files, folders = [] }: PathsRead): void {
    for (const path of files) this.file(path);
    for (const folder of folders) {
      if (this.folders.has(folder) || this.isOwn(folder)) continue;
      this.onInput?.(folder, 'folder');
      const stamp = folderStamp(folder);
      this.folders.set(folder, this.changedDuringStage(statOrNothing(folder)) ? UNSETTLED : stamp);
    }
  }

  /** Gives the content of a file that this build has just written. */
  provide(path: string, content: string | Buffer): void {
    this.generated.set(path, Buffer.from(content));
  }

  readonly read = memoized((path: string): Buffer | undefined => {
    if (this.generated.has(path)) return this.generated.get(path);
    this.file(path);
    try {
      // Reading a pipe or a device might never end.
      return statOrNothing(path)?.isFile() ? readFileSync(path) : undefined;
    } catch {
      return undefined;
    }
  });

  readonly hash = memoized((path: string): string => {
    const content = this.read(path);
    return content ? digest(content) : 'absent';
  });

  /** Whether a program that has just read this file is sure to have seen what `read` gives. */
  isSteady(path: string): boolean {
    if (this.generated.has(path)) return true;
    this.read(path);
    const stamp = this.file(path);
    return stamp !== UNSETTLED && stamp === this.currentStamp(path);
  }
}
