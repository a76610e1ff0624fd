import { cString } from '../system/text.js';
import { type Decoded, list, named, sized, struct, union } from './codec.js';
import { bothWays, endpoint } from './endpoint.js';
import { bytes, integer, le, u8, uuid } from './fields.js';

/** A key and its value as they travel. `tupleOf` and `tupleValue` convert from and to plain values. */
export const tuple = struct({
  key: le.u32,
  type: named(u8, { bytes: 0, string: 1, uint: 2, int: 3 }),
  data: sized(le.u16, bytes),
});

export type Tuple = Decoded<typeof tuple>;
export type TupleValue = number | string | Buffer;

export const dictionary = list(u8, tuple);

export const APP_MESSAGE = endpoint(
  48,
  'app message',
  bothWays(
    union(u8, {
      push: [0x01, { transaction: u8, app: uuid, tuples: dictionary }],
      ack: [0xff, { transaction: u8 }],
      nack: [0x7f, { transaction: u8 }],
    }),
  ),
);

export function integerTuple(key: number, type: 'int' | 'uint', value: number, size: 1 | 2 | 4 = 4): Tuple {
  return { key, type, data: integer(size, type === 'int', 'LE').encode(value) };
}

/** A number becomes a signed 32-bit integer, and a string gains its NUL. */
export function tupleOf(key: number, value: number | string | Uint8Array): Tuple {
  if (typeof value === 'number') return integerTuple(key, 'int', value);
  if (typeof value === 'string') return { key, type: 'string', data: Buffer.from(`${value}\0`) };
  return { key, type: 'bytes', data: Buffer.from(value) };
}

/** An integer of a width that C does not have stays bytes. */
export function tupleValue({ type, data }: Tuple): TupleValue {
  if (type === 'string') return cString(data);
  const isInteger = (type === 'int' || type === 'uint') && [1, 2, 4].includes(data.length);
  return isInteger ? integer(data.length, type === 'int', 'LE').decode(data) : data;
}
