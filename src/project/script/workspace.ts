import { mkdirSync, readFileSync, rmSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { PebbleError, type SourceLocation } from '../../errors.js';
import { explainFileError, writeAtomically } from '../../system/files.js';
import { parseJson, readJson } from '../../system/json.js';
import type { Manifest } from '../project.js';
import { type FolderEntry, Survey } from '../survey.js';
import { spendOnText } from './limits.js';
import { isInside } from './paths.js';

/** A file that the script has written. A part has `from` when it is the whole of another file. */
export interface Draft {
  parts: { bytes: Buffer; from?: string }[];
  where: SourceLocation;
}

const contentOf = ({ parts }: Draft): Buffer => Buffer.concat(parts.map(({ bytes }) => bytes));

/**
 * The files as a build script sees them. Its changes are held back until a command or the build needs them on disk,
 * so a script that fails, or that only joins scripts together, leaves the project as it was.
 */
export class Workspace extends Survey {
  readonly buildFolder: string;
  readonly drafts = new Map<string, Draft>();
  readonly newFolders = new Set<string>();
  private readonly removed = new Set<string>();

  constructor(
    readonly manifest: Manifest,
    env: NodeJS.ProcessEnv,
  ) {
    super(env);
    this.buildFolder = join(manifest.root, 'build');
  }

  override isFile(path: string): boolean {
    return this.drafts.has(path) || (!this.removed.has(path) && super.isFile(path));
  }

  override isFolder(path: string): boolean {
    return path === this.buildFolder || this.newFolders.has(path) || super.isFolder(path);
  }

  exists(path: string): boolean {
    return this.isFile(path) || this.isFolder(path);
  }

  override read(path: string): Buffer {
    const draft = this.drafts.get(path);
    const bytes = draft ? contentOf(draft) : super.read(path);
    spendOnText(bytes.length / 8);
    return bytes;
  }

  override list(folder: string): FolderEntry[] {
    const entries = new Map(super.list(folder).map(({ name, isFolder }) => [name, isFolder]));
    const namesHere = (paths: Iterable<string>) =>
      [...paths].filter((path) => dirname(path) === folder).map((path) => basename(path));
    for (const name of namesHere(this.removed)) entries.delete(name);
    for (const name of namesHere(this.drafts.keys())) entries.set(name, false);
    for (const name of namesHere(this.newFolders)) entries.set(name, true);
    return [...entries].map(([name, isFolder]) => ({ name, isFolder })).sort((a, b) => (a.name < b.name ? -1 : 1));
  }

  makeFolder(path: string): void {
    for (let folder = path; !super.isFolder(folder) && folder !== dirname(folder); folder = dirname(folder)) {
      this.newFolders.add(folder);
    }
  }

  /** Starts a file afresh, or with `append`, after what it holds. */
  open(path: string, where: SourceLocation, append = false): Draft {
    const draft = { parts: append && this.isFile(path) ? this.partsOf(path) : [], where };
    this.makeFolder(dirname(path));
    this.removed.delete(path);
    this.drafts.set(path, draft);
    return draft;
  }

  write(path: string, content: string | Buffer, where: SourceLocation, append = false): void {
    spendOnText(content.length);
    this.open(path, where, append).parts.push({ bytes: Buffer.from(content) });
  }

  copy(from: string, to: string, where: SourceLocation): void {
    const parts = this.partsOf(from);
    this.open(to, where).parts.push(...parts);
  }

  partsOf(path: string): Draft['parts'] {
    const bytes = this.read(path);
    return this.drafts.get(path)?.parts.slice() ?? [{ bytes, from: path }];
  }

  /** Only files in build/ are really deleted. Any other is the user's, and is just hidden from the script. */
  remove(path: string): void {
    this.drafts.delete(path);
    this.removed.add(path);
  }

  /**
   * Files that together hold what the script wrote to `path`, which then need never be written: the ones that it
   * joined, or else a copy in build/.
   */
  divert(path: string): string[] {
    const draft = this.drafts.get(path);
    if (!draft) return [path];
    this.drafts.delete(path);
    const sources = draft.parts.map(({ from }) => from);
    if (sources.length > 0 && sources.every((from) => from !== undefined)) return [...new Set(sources)];
    const copy = join(this.buildFolder, 'generated', basename(path));
    this.drafts.set(copy, draft);
    return [copy];
  }

  private save(path: string, draft: Draft): void {
    const content = contentOf(draft);
    if (path === this.manifest.file) {
      if (isDeepStrictEqual(parseJson(content.toString(), path).value, readJson(path).value)) return;
      const hint = 'Make that change with a script of its own, and run it before `pebble build`.';
      throw new PebbleError(`A build script may not change ${basename(path)}.`, { where: draft.where, hint });
    }
    if (!super.isFile(path) || !readFileSync(path).equals(content)) writeAtomically(path, content);
  }

  /** Puts the changes on disk. Empty folders matter only to a command, which may write into them. */
  flush({ withFolders }: { withFolders: boolean }): void {
    for (const [path, draft] of this.drafts) this.save(path, draft);
    this.drafts.clear();
    for (const path of [...this.removed, ...(withFolders ? [this.buildFolder, ...this.newFolders] : [])]) {
      try {
        if (!this.removed.has(path)) mkdirSync(path, { recursive: true });
        else if (isInside(this.buildFolder, path)) rmSync(path, { force: true });
      } catch (error) {
        throw explainFileError(error, 'change', path);
      }
    }
    this.removed.clear();
  }
}
