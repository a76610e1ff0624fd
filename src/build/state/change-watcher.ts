import { type Dirent, type FSWatcher, readdirSync, watch } from 'node:fs';
import { dirname, join, sep } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { buildFolder, packageZipPath } from '../paths.js';
import { fileStamp, folderStamp } from './stamps.js';

/** An editor saves in several steps. */
const SETTLE_MS = 25;
/** Network drives and container mounts send no events, so everything is also looked at this often. */
const POLL_MS = 1000;
/** Beyond this many of the project's files, only those that the build read are watched. */
const MAX_TREE_ENTRIES = 2000;
const IGNORED_NAME = /^[.#]|~$|^node_modules$|\.pbw$/;

function entriesOf(folder: string): Dirent[] {
  try {
    return readdirSync(folder, { withFileTypes: true }).filter(({ name }) => !IGNORED_NAME.test(name));
  } catch {
    return [];
  }
}

/**
 * Notices changes to what a build read, and to the rest of the project: a failed build may be waiting for a new file,
 * and the project's own commands read files that we cannot know of.
 */
export class ChangeWatcher {
  private readonly inputs = new Map<string, 'file' | 'folder'>();
  private readonly watchers = new Map<string, FSWatcher>();
  private marked = new Map<string, string>();
  private atPause?: Map<string, string>;
  private wake = (): void => {};

  constructor(private readonly root: string) {}

  private isOutput(path: string): boolean {
    return (path + sep).startsWith(buildFolder(this.root) + sep) || path === packageZipPath(this.root);
  }

  add(path: string, kind: 'file' | 'folder'): void {
    const name = kind === 'file' ? path : path + sep;
    // The root's listing changes with the build's own outputs, and the walk of the tree covers it.
    if (this.inputs.has(name) || this.isOutput(path) || path === this.root) return;
    this.inputs.set(name, kind);
    if (!this.marked.has(name)) this.marked.set(name, kind === 'file' ? fileStamp(path) : folderStamp(path));
  }

  private look(): Map<string, string> {
    const stamps = new Map<string, string>();
    const folders = [this.root];
    for (const folder of folders) {
      for (const entry of entriesOf(folder)) {
        const path = join(folder, entry.name);
        if (this.isOutput(path) || stamps.size >= MAX_TREE_ENTRIES) continue;
        stamps.set(path, fileStamp(path));
        if (entry.isDirectory()) folders.push(path);
      }
    }
    for (const [path, kind] of this.inputs) stamps.set(path, kind === 'file' ? fileStamp(path) : folderStamp(path));
    return stamps;
  }

  /** Changes count from now. */
  mark(): void {
    this.marked = this.look();
  }

  /** What changes between this and `resume` does not count. */
  pause(): void {
    this.atPause ??= this.look();
  }

  resume(): void {
    const before = this.atPause;
    if (!before) return;
    this.atPause = undefined;
    const now = this.look();
    for (const path of before.keys()) if (!now.has(path)) this.marked.delete(path);
    for (const [path, stamp] of now) if (before.get(path) !== stamp) this.marked.set(path, stamp);
  }

  /** Starts afresh each time, since a folder that was replaced sends nothing to its old watcher. */
  private listen(): void {
    this.close();
    const present = [...this.marked].filter(([, stamp]) => stamp !== 'absent' && stamp !== '');
    const folders = present.map(([path, stamp]) => (stamp === 'folder' || path.endsWith(sep) ? path : dirname(path)));
    for (const folder of new Set([this.root, ...folders])) {
      try {
        const watcher = watch(folder, () => this.wake());
        this.watchers.set(
          folder,
          watcher.on('error', () => watcher.close()),
        );
      } catch {
        // The polling covers it.
      }
    }
  }

  private hasChanged(): boolean {
    const now = this.look();
    return now.size !== this.marked.size || [...now].some(([path, stamp]) => this.marked.get(path) !== stamp);
  }

  /** Resolves once something differs from the mark, or `signal` aborts. */
  async nextChange(signal?: AbortSignal): Promise<void> {
    this.listen();
    const wake = () => this.wake();
    signal?.addEventListener('abort', wake);
    const poll = setInterval(wake, POLL_MS);
    while (!signal?.aborted && !this.hasChanged()) {
      await new Promise<void>((resolve) => {
        this.wake = resolve;
      });
      await sleep(SETTLE_MS);
    }
    clearInterval(poll);
    signal?.removeEventListener('abort', wake);
  }

  close(): void {
    for (const watcher of this.watchers.values()) watcher.close();
    this.watchers.clear();
  }
}
