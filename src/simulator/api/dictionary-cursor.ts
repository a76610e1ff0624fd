import type { App } from '../runtime/app.js';
import { type Param, pointer, struct, u8, u16, u32 } from '../runtime/c-types.js';

export const DICT = { ok: 0, notEnoughStorage: 2, invalidArguments: 4 } as const;
export const TUPLE_TYPE = { bytes: 0, string: 1, unsigned: 2, signed: 3 } as const;

export const ITERATOR = struct({ start: pointer, end: pointer, cursor: pointer });
export const TUPLE_HEADER = struct({ key: u32, type: u8, length: u16 }, { packed: true });
/** `value` is the integer itself, or a pointer to the bytes. */
const TUPLET = struct({ type: u8, key: u32, value: u32, length: u16 });
const TUPLET_VALUE_OFFSET = 8;

export interface Tuple {
  key: number;
  type: number;
  value: Buffer;
}

export function sizeOfDictionary(tuples: readonly Tuple[]): number {
  return tuples.reduce((size, { value }) => size + TUPLE_HEADER.size + value.length, 1);
}

export function readTuple(app: App, address: number): Tuple {
  const { key, type, length } = app.read(TUPLE_HEADER, address);
  return { key, type, value: Buffer.from(app.memory.readable(address + TUPLE_HEADER.size, length)) };
}

export function writeTuple(app: App, address: number, { key, type, value }: Tuple): void {
  app.write(TUPLE_HEADER, address, { key, type, length: value.length });
  app.memory.write(address + TUPLE_HEADER.size, value);
}

export function readTuplets(app: App, array: number, count: number): Tuple[] {
  return Array.from({ length: count }, (_, index) => {
    const address = array + index * TUPLET.size;
    const { type, key, value, length } = app.read(TUPLET, address);
    const data = type >= TUPLE_TYPE.unsigned ? address + TUPLET_VALUE_OFFSET : value;
    return { key, type, value: Buffer.from(app.memory.readable(data, length)) };
  });
}

/** A DictionaryIterator. Its state lives in the app's memory, where apps read and copy it. */
export class DictionaryCursor {
  constructor(
    private readonly app: App,
    readonly address: number,
  ) {}

  private get state(): { start: number; end: number; cursor: number } {
    return this.app.read(ITERATOR, this.address);
  }

  get start(): number {
    return this.state.start;
  }

  get size(): number {
    return this.state.end - this.state.start;
  }

  get usable(): boolean {
    return this.address !== 0 && this.state.start !== 0 && this.state.cursor !== 0;
  }

  open(start: number, size: number): number {
    if (this.address === 0 || start === 0) return DICT.invalidArguments;
    if (size < 1) return DICT.notEnoughStorage;
    this.update({ start, end: start + size, cursor: start + 1 });
    return DICT.ok;
  }

  beginWriting(start: number, size: number): number {
    const result = this.open(start, size);
    if (result === DICT.ok) this.app.memory.store8(start, 0);
    return result;
  }

  write(tuple: Tuple): number {
    if (!this.usable) return DICT.invalidArguments;
    const { start, end, cursor } = this.state;
    const next = cursor + TUPLE_HEADER.size + tuple.value.length;
    if (next > end) return DICT.notEnoughStorage;
    writeTuple(this.app, cursor, tuple);
    this.app.memory.store8(start, cursor === start + 1 ? 1 : this.app.memory.load8(start) + 1);
    this.update({ cursor: next });
    return DICT.ok;
  }

  endWriting(): number {
    if (!this.usable) return 0;
    this.update({ end: this.state.cursor });
    return this.size;
  }

  /** Writes a whole dictionary, stopping at the first error. */
  fill(start: number, size: number, tuples: readonly Tuple[]): number {
    const result = tuples.reduce((status, tuple) => status || this.write(tuple), this.beginWriting(start, size));
    if (result === DICT.ok) this.endWriting();
    return result;
  }

  /** The address of the first tuple, or 0. */
  first(): number {
    return this.usable ? this.moveTo(this.state.start + 1) : 0;
  }

  next(): number {
    if (!this.usable) return 0;
    const { cursor, end } = this.state;
    return cursor < end ? this.moveTo(this.after(cursor)) : 0;
  }

  /** The addresses of all the tuples. The cursor stays where it is. */
  all(): number[] {
    const { start, end } = this.state;
    const addresses: number[] = [];
    for (let at = start + 1; start !== 0 && this.fits(at, end); at = this.after(at)) addresses.push(at);
    return addresses;
  }

  find(key: number): number {
    return this.all().find((address) => this.app.read(u32, address) === key) ?? 0;
  }

  private update(change: Partial<DictionaryCursor['state']>): void {
    this.app.write(ITERATOR, this.address, { ...this.state, ...change });
  }

  private moveTo(cursor: number): number {
    this.update({ cursor });
    return this.fits(cursor, this.state.end) ? cursor : 0;
  }

  private after(tuple: number): number {
    return tuple + TUPLE_HEADER.size + this.app.read(TUPLE_HEADER, tuple).length;
  }

  private fits(tuple: number, end: number): boolean {
    return tuple + TUPLE_HEADER.size <= end && this.after(tuple) <= end;
  }
}

export const iterator: Param<DictionaryCursor> = { take: (args, app) => new DictionaryCursor(app, args.word() >>> 0) };
