import { type Api, fn } from '../runtime/api.js';
import type { App } from '../runtime/app.js';
import { bool, bytesOf, i32, pointer, u32 } from '../runtime/c-types.js';
import { STATUS } from './status-codes.js';
import { bytesOfString } from './strings.js';

const LONGEST_VALUE = 256;
/** Each value also takes a record header and its key. */
const RECORD_OVERHEAD = 12;
const [OLD_QUOTA, QUOTA] = [6 * 1024, 1024 * 1024];

/** An app's persistent values, shared with its worker, as base64 by key. */
class Storage {
  readonly quota: number;
  private readonly recordName: string;
  private readonly values: Record<string, string>;

  constructor(private readonly app: App) {
    this.quota = app.device.platform.frozenAtRevision ? OLD_QUOTA : QUOTA;
    this.recordName = `storage-${app.uuid}`;
    this.values = app.device.flash.record(this.recordName, {});
  }

  get(key: number): Buffer | undefined {
    const value = this.values[key];
    return typeof value === 'string' ? Buffer.from(value, 'base64') : undefined;
  }

  /** The size written, or a status code. Writing nothing deletes the key. */
  set(key: number, data: Buffer): number {
    const value = data.subarray(0, LONGEST_VALUE);
    if (value.length > 0 && this.usedWithout(key) + RECORD_OVERHEAD + value.length > this.quota)
      return STATUS.outOfStorage;
    if (value.length > 0) this.values[key] = value.toString('base64');
    else delete this.values[key];
    this.app.device.flash.changed(this.recordName);
    return value.length;
  }

  private usedWithout(key: number): number {
    const others = Object.entries(this.values).filter(([other]) => other !== String(key));
    return others.reduce((sum, [, value]) => sum + RECORD_OVERHEAD + Buffer.byteLength(String(value), 'base64'), 0);
  }
}

function readInto(app: App, key: number, destination: number, capacity: number): number {
  const value = app.use(Storage).get(key)?.subarray(0, capacity);
  if (value) app.memory.write(destination, value);
  return value?.length ?? STATUS.doesNotExist;
}

export const storageApi: Api = {
  persist_exists: fn([u32], (key, app) => app.use(Storage).get(key) !== undefined),
  persist_get_size: fn([u32], (key, app) => app.use(Storage).get(key)?.length ?? STATUS.doesNotExist),
  persist_get_max_size: fn([], (app) => app.use(Storage).quota),
  persist_read_bool: fn([u32], (key, app) => app.use(Storage).get(key)?.[0]),
  persist_read_int: fn([u32], (key, app) => {
    const value = app.use(Storage).get(key);
    return value && value.length >= 4 ? value.readInt32LE() : 0;
  }),
  persist_read_data: fn([u32, pointer, u32], (key, destination, capacity, app) =>
    readInto(app, key, destination, capacity),
  ),
  persist_read_string: fn([u32, pointer, u32], (key, destination, capacity, app) => {
    const size = readInto(app, key, destination, capacity);
    if (size > 0) app.memory.store8(destination + size - 1, 0);
    return size;
  }),
  persist_write_bool: fn([u32, bool], (key, value, app) => app.use(Storage).set(key, Buffer.of(Number(value)))),
  persist_write_int: fn([u32, i32], (key, value, app) => app.use(Storage).set(key, bytesOf(i32, value))),
  persist_write_data: fn([u32, pointer, u32], (key, data, size, app) =>
    app.use(Storage).set(key, app.memory.readable(data, Math.min(size, LONGEST_VALUE))),
  ),
  persist_write_string: fn([u32, bytesOfString], (key, value, app) =>
    app.use(Storage).set(key, Buffer.concat([value, Buffer.of(0)])),
  ),
  persist_delete: fn([u32], (key, app) => {
    const storage = app.use(Storage);
    if (!storage.get(key)) return STATUS.doesNotExist;
    storage.set(key, Buffer.alloc(0));
    return STATUS.true;
  }),
};
