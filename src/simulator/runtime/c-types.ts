import type { App } from './app.js';
import type { Arguments } from './arguments.js';

/** How one parameter of a firmware function becomes a value. */
export interface Param<T> {
  take(args: Arguments, app: App): T;
}

/** A C type's layout. As a parameter it is passed by value. */
export interface CType<T> extends Param<T> {
  size: number;
  align: number;
  read(bytes: Buffer, offset: number): T;
  write(bytes: Buffer, offset: number, value: T): void;
}

export type ValueOf<P> = P extends Param<infer T> ? T : never;

function integer(size: 1 | 2 | 4, signed: boolean): CType<number> {
  const unused = 32 - 8 * size;
  const narrow = signed ? (word: number) => (word << unused) >> unused : (word: number) => (word << unused) >>> unused;
  return {
    size,
    align: size,
    take: (args) => narrow(args.word()),
    read: (bytes, offset) => narrow(bytes.readIntLE(offset, size)),
    write: (bytes, offset, value) => void bytes.writeIntLE((value << unused) >> unused, offset, size),
  };
}

export const i8 = integer(1, true);
export const i16 = integer(2, true);
export const i32 = integer(4, true);
/** Also most enums, which take the smallest type that holds their values. */
export const u8 = integer(1, false);
export const u16 = integer(2, false);
export const u32 = integer(4, false);
/** The address of data or of a function. */
export const pointer = u32;

export const bool: CType<boolean> = {
  size: 1,
  align: 1,
  take: (args) => (args.word() & 0xff) !== 0,
  read: (bytes, offset) => bytes[offset] !== 0,
  write: (bytes, offset, value) => void bytes.writeUInt8(Number(value), offset),
};

function roundUp(value: number, step: number): number {
  return Math.ceil(value / step) * step;
}

/** A struct with its fields in the order given. */
export function struct<Fields extends Record<string, CType<unknown>>>(
  fields: Fields,
  { packed = false } = {},
): CType<{ [Name in keyof Fields]: ValueOf<Fields[Name]> }> {
  type Value = { [Name in keyof Fields]: ValueOf<Fields[Name]> };
  let end = 0;
  const members = Object.entries(fields).map(([name, type]) => {
    const at = packed ? end : roundUp(end, type.align);
    end = at + type.size;
    return { name, type, at };
  });
  const align = packed ? 1 : Math.max(...members.map(({ type }) => type.align));
  const size = roundUp(end, align);
  const scratch = Buffer.alloc(roundUp(size, 4));
  const read = (bytes: Buffer, offset: number): Value => {
    const value: Record<string, unknown> = {};
    for (const { name, type, at } of members) value[name] = type.read(bytes, offset + at);
    return value as Value;
  };
  return {
    size,
    align,
    read,
    write(bytes, offset, value) {
      for (const { name, type, at } of members) type.write(bytes, offset + at, value[name]);
    },
    take(args) {
      for (let at = 0; at < size; at += 4) scratch.writeInt32LE(args.word(), at);
      return read(scratch, 0);
    },
  };
}

export function bytesOf<T>(type: CType<T>, value: T): Buffer {
  const bytes = Buffer.alloc(type.size);
  type.write(bytes, 0, value);
  return bytes;
}

/** A value as the words that pass it to a callback. */
export function wordsOf<T>(type: CType<T>, value: T): number[] {
  const bytes = Buffer.concat([bytesOf(type, value)], roundUp(type.size, 4));
  return Array.from({ length: bytes.length / 4 }, (_, index) => bytes.readInt32LE(4 * index));
}

/** A pointer that must not be NULL, as the value that it points to. */
export function pointerTo<T>(type: CType<T>): Param<T> {
  return { take: (args, app) => app.read(type, args.word() >>> 0) };
}

/** A pointer or handle that may be NULL. */
export function optional<T>(param: Param<T>): Param<T | undefined> {
  return {
    take(args, app) {
      if (args.peek() !== 0) return param.take(args, app);
      args.word();
      return undefined;
    },
  };
}

/** A `const char *`, as its text at the time of the call. */
export const text: Param<string> = { take: (args, app) => app.memory.string(args.word() >>> 0) };

/** The `...` of a function, to be read a word at a time. */
export const variadic: Param<Arguments> = { take: (args) => args };
