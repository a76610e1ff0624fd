import { type Dirent, readdirSync, type Stats, statSync } from 'node:fs';
import { join } from 'node:path';
import { errorCode } from '../errors.js';
import { explainFileError, readBytes } from '../system/files.js';
import type { Consulted } from './project.js';

export interface FolderEntry {
  name: string;
  isFolder: boolean;
}

function statOrNothing(path: string): Stats | undefined {
  try {
    return statSync(path, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

/** The only way that loading a project looks at the world, so that it knows all that the result depends on. */
export class Survey {
  private readonly files = new Set<string>();
  private readonly folders = new Set<string>();
  private readonly variables = new Set<string>();
  private volatile = false;

  constructor(readonly env: NodeJS.ProcessEnv) {}

  stat(path: string): Stats | undefined {
    this.files.add(path);
    return statOrNothing(path);
  }

  isFile(path: string): boolean {
    return this.stat(path)?.isFile() ?? false;
  }

  isFolder(path: string): boolean {
    return this.stat(path)?.isDirectory() ?? false;
  }

  read(path: string): Buffer {
    this.files.add(path);
    return readBytes(path);
  }

  /** The entries in code point order, which is the order that they are linked in. A missing folder has none. */
  list(folder: string): FolderEntry[] {
    this.folders.add(folder);
    let entries: Dirent[];
    try {
      entries = readdirSync(folder, { withFileTypes: true });
    } catch (error) {
      if (['ENOENT', 'ENOTDIR', 'ERR_INVALID_ARG_VALUE'].includes(errorCode(error) ?? '')) return [];
      throw explainFileError(error, 'list', folder);
    }
    return entries
      .flatMap((entry) => {
        const target = entry.isSymbolicLink() ? statOrNothing(join(folder, entry.name)) : entry;
        return target ? [{ name: entry.name, isFolder: target.isDirectory() }] : [];
      })
      .sort((a, b) => (a.name < b.name ? -1 : 1));
  }

  variable(name: string): string | undefined {
    this.variables.add(name);
    return Object.hasOwn(this.env, name) ? this.env[name] : undefined;
  }

  markVolatile(): void {
    this.volatile = true;
  }

  /** Adds what another survey has consulted. */
  include({ files, folders, variables, volatile }: Consulted): void {
    for (const file of files) this.files.add(file);
    for (const folder of folders) this.folders.add(folder);
    for (const name of variables) this.variables.add(name);
    this.volatile ||= volatile;
  }

  consulted(): Consulted {
    const { files, folders, variables, volatile } = this;
    return { files: [...files], folders: [...folders], variables: [...variables], volatile };
  }
}
