import { type Api, type ApiFunction, fn } from '../runtime/api.js';
import type { App } from '../runtime/app.js';
import { bool, bytesOf, type CType, i8, i16, i32, pointer, u8, u16, u32, variadic } from '../runtime/c-types.js';
import {
  DICT,
  DictionaryCursor,
  ITERATOR,
  iterator,
  readTuple,
  readTuplets,
  sizeOfDictionary,
  TUPLE_HEADER,
  TUPLE_TYPE,
  type Tuple,
  writeTuple,
} from './dictionary-cursor.js';

/** What a merge passes as the old value of a key that is new: a tuple of zeroes. */
const NO_TUPLE: Tuple = { key: 0, type: 0, value: Buffer.alloc(0) };

type KeyUpdated = (key: number, newTuple: number, oldTuple: number) => void;

/** Rewrites `target` with the source's tuples first, then its own others. Every key is reported, changed or not. */
export function merge(
  app: App,
  target: DictionaryCursor,
  capacity: number,
  source: DictionaryCursor,
  existingOnly: boolean,
  updated: KeyUpdated,
): number {
  const [old, incoming] = [target, source].map((cursor) => cursor.all().map((at) => readTuple(app, at))) as [
    Tuple[],
    Tuple[],
  ];
  const withKey = (tuples: Tuple[], key: number): Tuple | undefined => tuples.find((tuple) => tuple.key === key);
  const merged = [
    ...incoming.filter(({ key }) => !existingOnly || withKey(old, key)),
    ...old.filter(({ key }) => !withKey(incoming, key)),
  ];
  if (sizeOfDictionary(merged) > capacity) return DICT.notEnoughStorage;

  target.beginWriting(target.start, capacity);
  let address = target.start + 1;
  for (const tuple of merged) {
    const before = withKey(old, tuple.key) ?? NO_TUPLE;
    const copy = app.heap.lend(TUPLE_HEADER.size + Math.max(4, before.value.length), 'old Tuple');
    writeTuple(app, copy, before);
    target.write(tuple);
    updated(tuple.key, address, copy);
    app.heap.free(copy);
    address += TUPLE_HEADER.size + tuple.value.length;
  }
  target.endWriting();
  return DICT.ok;
}

function writeInteger(type: CType<number>, tupleType: number): ApiFunction {
  return fn([iterator, u32, type], (cursor, key, value) =>
    cursor.write({ key, type: tupleType, value: bytesOf(type, value) }),
  );
}

function writeBytes(app: App, cursor: DictionaryCursor, key: number, type: number, data: number, size: number): number {
  if (data === 0 && size > 0) return DICT.invalidArguments;
  return cursor.write({ key, type, value: app.memory.readable(data, size) });
}

function serialize(
  app: App,
  cursor: DictionaryCursor,
  tuplets: number,
  count: number,
  buffer: number,
  size: number,
): number {
  if (tuplets === 0 || buffer === 0 || size === 0) return DICT.invalidArguments;
  const result = cursor.fill(buffer, app.read(u16, size), readTuplets(app, tuplets, count));
  if (result === DICT.ok) app.write(u32, size, cursor.size);
  return result;
}

function withCursor<T>(app: App, use: (cursor: DictionaryCursor) => T): T {
  return app.execution.withStack(ITERATOR.size, (address) => use(new DictionaryCursor(app, address)));
}

export const dictionaryApi: Api = {
  dict_size: fn([iterator], (cursor) => cursor.size),
  dict_calc_buffer_size: fn([u8, variadic], (count, sizes) =>
    Array.from({ length: count }, () => TUPLE_HEADER.size + sizes.word()).reduce((sum, size) => sum + size, 1),
  ),
  dict_calc_buffer_size_from_tuplets: fn([pointer, u8], (tuplets, count, app) =>
    sizeOfDictionary(readTuplets(app, tuplets, count)),
  ),

  dict_write_begin: fn([iterator, pointer, u16], (cursor, buffer, size) => cursor.beginWriting(buffer, size)),
  dict_write_end: fn([iterator], (cursor) => cursor.endWriting()),
  dict_write_uint8: writeInteger(u8, TUPLE_TYPE.unsigned),
  dict_write_uint16: writeInteger(u16, TUPLE_TYPE.unsigned),
  dict_write_uint32: writeInteger(u32, TUPLE_TYPE.unsigned),
  dict_write_int8: writeInteger(i8, TUPLE_TYPE.signed),
  dict_write_int16: writeInteger(i16, TUPLE_TYPE.signed),
  dict_write_int32: writeInteger(i32, TUPLE_TYPE.signed),
  dict_write_int: fn([iterator, u32, pointer, u8, bool], (cursor, key, data, width, signed, app) =>
    writeBytes(app, cursor, key, signed ? TUPLE_TYPE.signed : TUPLE_TYPE.unsigned, data, width),
  ),
  dict_write_data: fn([iterator, u32, pointer, u16], (cursor, key, data, size, app) =>
    writeBytes(app, cursor, key, TUPLE_TYPE.bytes, data, size),
  ),
  dict_write_cstring: fn([iterator, u32, pointer], (cursor, key, string, app) =>
    writeBytes(app, cursor, key, TUPLE_TYPE.string, string, string && app.memory.stringBytes(string).length + 1),
  ),
  dict_write_tuplet: fn([iterator, pointer], (cursor, tuplet, app) =>
    cursor.write(readTuplets(app, tuplet, 1)[0] as Tuple),
  ),

  dict_read_begin_from_buffer: fn([iterator, pointer, u16], (cursor, buffer, size) =>
    cursor.open(buffer, size) === DICT.ok ? cursor.first() : 0,
  ),
  dict_read_first: fn([iterator], (cursor) => cursor.first()),
  dict_read_next: fn([iterator], (cursor) => cursor.next()),
  dict_find: fn([iterator, u32], (cursor, key) => cursor.find(key)),

  dict_serialize_tuplets_to_buffer_with_iter: fn(
    [iterator, pointer, u8, pointer, pointer],
    (cursor, tuplets, count, buffer, size, app) => serialize(app, cursor, tuplets, count, buffer, size),
  ),
  dict_serialize_tuplets_to_buffer: fn([pointer, u8, pointer, pointer], (tuplets, count, buffer, size, app) =>
    withCursor(app, (cursor) => serialize(app, cursor, tuplets, count, buffer, size)),
  ),
  dict_serialize_tuplets: fn([pointer, pointer, pointer, u8], (callback, context, tuplets, count, app) => {
    const tuples = readTuplets(app, tuplets, count);
    const size = sizeOfDictionary(tuples);
    return app.execution.withStack(size, (buffer) => {
      withCursor(app, (cursor) => cursor.fill(buffer, size, tuples));
      app.call(callback, buffer, size, context);
      return DICT.ok;
    });
  }),
  dict_merge: fn(
    [iterator, pointer, iterator, bool, pointer, pointer],
    (target, size, source, existingOnly, callback, context, app) => {
      if (target.address === 0 || source.address === 0 || size === 0) return DICT.invalidArguments;
      const result = merge(app, target, app.read(u32, size), source, existingOnly, (...details) =>
        app.call(callback, ...details, context),
      );
      if (result === DICT.ok) app.write(u32, size, target.size);
      return result;
    },
  ),
};
