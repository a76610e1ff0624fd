import { cString, utf8Prefix } from '../system/text.js';
import { Codec, PacketError } from './codec.js';

export function integer(size: number, signed: boolean, order: 'BE' | 'LE'): Codec<number> {
  const type = `${signed ? 'Int' : 'UInt'}${order}` as const;
  const [read, write] = [`read${type}`, `write${type}`] as const;
  const lowest = signed ? -(2 ** (8 * size - 1)) : 0;
  const highest = lowest + 2 ** (8 * size) - 1;
  return new Codec(
    (reader) => reader.take(size)[read](0, size),
    (value) => {
      if (!Number.isInteger(value) || value < lowest || value > highest) {
        throw new PacketError(`${value} does not fit a field that holds ${lowest} to ${highest}.`);
      }
      const bytes = Buffer.alloc(size);
      bytes[write](value, 0, size);
      return bytes;
    },
  );
}

function integersIn(order: 'BE' | 'LE'): Record<'u16' | 'i16' | 'u32' | 'i32', Codec<number>> {
  return {
    u16: integer(2, false, order),
    i16: integer(2, true, order),
    u32: integer(4, false, order),
    i32: integer(4, true, order),
  };
}

// Byte order differs from one endpoint to the next, so every field names its own.
export const be = integersIn('BE');
export const le = integersIn('LE');
export const u8 = integer(1, false, 'BE');
export const i8 = integer(1, true, 'BE');
export const bool = u8.as(Boolean, Number);

/** The bytes up to the end of the packet, or of the `sized` field around it. */
export const bytes = new Codec<Buffer>(
  (reader) => reader.take(reader.remaining),
  (value) => value,
);

/** UTF-8 up to the end. A character cut short becomes U+FFFD. */
export const text = bytes.as(
  (value) => value.toString(),
  (value) => Buffer.from(value),
);

/** Shorter values are padded with zeros. */
export function fixedBytes(size: number): Codec<Buffer> {
  return new Codec(
    (reader) => reader.take(size),
    (value) => Buffer.concat([value], size),
  );
}

export function fixedText(size: number): Codec<string> {
  return fixedBytes(size).as(cString, (value) => utf8Prefix(value, size));
}

/** Bytes in the order of the text, whatever the byte order around them. */
export const uuid = fixedBytes(16).as(
  (value) => [0, 4, 6, 8, 10].map((start, index, starts) => value.toString('hex', start, starts[index + 1])).join('-'),
  (value) => {
    const digits = value.replaceAll('-', '');
    if (!/^[\da-f]{32}$/i.test(digits)) throw new PacketError(`"${value}" is not a UUID.`);
    return Buffer.from(digits, 'hex');
  },
);

export const NIL_UUID = '00000000-0000-0000-0000-000000000000';
