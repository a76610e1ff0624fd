import { mkdirSync, mkdtempSync, readdirSync, readFileSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, isAbsolute, join, relative, resolve, sep } from 'node:path';
import { explainFileError, renamePatiently, writeAtomically } from '../../system/files.js';
import { buildFolder, stateFolder } from '../paths.js';
import { fileStamp, statOrNothing } from './stamps.js';

const SCRATCH_PREFIX = 'scratch-';

function writing<T>(path: string, action: () => T): T {
  try {
    return action();
  } catch (error) {
    throw explainFileError(error, 'write', path);
  }
}

function holds(path: string, data: Buffer): boolean {
  const stats = statOrNothing(path);
  return stats?.isFile() === true && stats.size === data.length && readFileSync(path).equals(data);
}

function removeScratch(folder: string): void {
  try {
    rmSync(folder, { recursive: true, force: true });
  } catch {
    // A killed build's compiler may still be writing there. The next build tries again.
  }
}

/** The build folder, while one build holds its lock. Work is done in a scratch folder and then moved into place. */
export class Workspace {
  readonly folder: string;
  /** Each file that was published, with its stamp. */
  readonly outputs = new Map<string, string>();
  private readonly realFolder: string;
  private readonly scratch: string;
  private scratchFiles = 0;

  constructor(readonly root: string) {
    this.folder = buildFolder(root);
    const state = stateFolder(root);
    for (const name of readdirSync(state)) if (name.startsWith(SCRATCH_PREFIX)) removeScratch(join(state, name));
    this.scratch = writing(state, () => mkdtempSync(join(state, SCRATCH_PREFIX)));
    this.realFolder = realpathSync(this.folder);
  }

  /** A path for a program that runs in the build folder. It can never be taken for a flag. */
  argument(path: string): string {
    const isInside = (path + sep).startsWith(this.folder + sep);
    const isInProject = (path + sep).startsWith(this.root + sep);
    const near = isInProject ? relative(isInside ? this.folder : this.realFolder, path) : path;
    return (isAbsolute(near) || near.startsWith('..') ? near : `./${near}`).replaceAll(sep, '/');
  }

  /** The reverse of `argument`, for a path that such a program printed. */
  resolve(printed: string): string {
    const base = printed.startsWith('..') ? this.realFolder : this.folder;
    // A `..` that follows a symbolic link does not undo it, so only the file system can tell where it leads.
    const climbsLater = /[^./\\][/\\]\.\.[/\\]/.test(printed);
    const unresolved = isAbsolute(printed) ? printed : base + sep + printed;
    return climbsLater && statOrNothing(unresolved) ? realpathSync.native(unresolved) : resolve(base, printed);
  }

  /** A new path in the scratch folder. */
  scratchPath(ending: string): string {
    return join(this.scratch, `${this.scratchFiles++}${ending}`);
  }

  scratchFile(ending: string, data: string | Buffer): string {
    const path = this.scratchPath(ending);
    writing(path, () => writeFileSync(path, data));
    return path;
  }

  /** Writes a result whole or not at all. One that has not changed is left alone. */
  publish(path: string, content: string | Buffer): void {
    const data = typeof content === 'string' ? Buffer.from(content) : content;
    writing(path, () => {
      if (holds(path, data)) return;
      if (!path.startsWith(this.folder + sep)) return writeAtomically(path, data);
      const temporary = this.scratchPath('.tmp');
      writeFileSync(temporary, data);
      mkdirSync(dirname(path), { recursive: true });
      renamePatiently(temporary, path);
    });
    this.outputs.set(path, fileStamp(path));
  }

  close(): void {
    removeScratch(this.scratch);
  }
}
