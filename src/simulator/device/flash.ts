import { existsSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { PebbleError } from '../../errors.js';
import { readBytes, writeAtomically } from '../../system/files.js';
import { isRecord, readJson } from '../../system/json.js';

const FORMAT_VERSION = 1;
const SAVE_DELAY_MS = 100;

/**
 * What the watch keeps while it is off: named JSON records and binary files, in a folder or only in memory.
 * A record is the file `NAME.json`, holding `{version, value}`.
 */
export class Flash {
  private readonly records = new Map<string, object>();
  private readonly files = new Map<string, Buffer>();
  private readonly unsaved = new Set<string>();
  private saveTimer: NodeJS.Timeout | undefined;

  /** `onFailure` hears of a record that could not be read or saved. The watch goes on from memory. */
  constructor(
    private readonly folder: string | undefined,
    private readonly onFailure: (error: unknown) => void,
  ) {}

  /** The live record: change it, then call `changed`. */
  record<T extends object>(name: string, empty: T): T {
    if (!this.records.has(name)) this.records.set(name, { ...empty, ...this.load(name) });
    return this.records.get(name) as T;
  }

  changed(name: string): void {
    if (!this.folder) return;
    this.unsaved.add(name);
    this.saveTimer ??= setTimeout(() => this.save(), SAVE_DELAY_MS);
  }

  readFile(name: string): Buffer | undefined {
    const path = this.folder && join(this.folder, name);
    return this.files.get(name) ?? (path && existsSync(path) ? readBytes(path) : undefined);
  }

  /** Undefined deletes the file. */
  writeFile(name: string, data: Buffer | undefined): void {
    if (data) this.files.set(name, data);
    else this.files.delete(name);
    this.onDisk(name, (path) => (data ? writeAtomically(path, data) : rmSync(path, { force: true })));
  }

  save(): void {
    clearTimeout(this.saveTimer);
    this.saveTimer = undefined;
    for (const name of this.unsaved) {
      const text = JSON.stringify({ version: FORMAT_VERSION, value: this.records.get(name) });
      this.onDisk(`${name}.json`, (path) => writeAtomically(path, text));
    }
    this.unsaved.clear();
  }

  private load(name: string): object | undefined {
    return this.onDisk(`${name}.json`, (path) => {
      if (!existsSync(path)) return undefined;
      try {
        const { value } = readJson(path);
        if (isRecord(value) && value.version === FORMAT_VERSION && isRecord(value.value)) return value.value;
      } catch (error) {
        if (!(error instanceof PebbleError)) throw error;
      }
      writeAtomically(`${path}.unreadable`, readBytes(path));
      throw new PebbleError(`${path} is damaged or from a newer pebble. It is kept as ${name}.json.unreadable.`);
    });
  }

  private onDisk<T>(name: string, use: (path: string) => T): T | undefined {
    try {
      return this.folder ? use(join(this.folder, name)) : undefined;
    } catch (error) {
      this.onFailure(error);
      return undefined;
    }
  }
}
