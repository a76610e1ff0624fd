import { createRequire } from 'node:module';
import { messageOf, PebbleError } from '../errors.js';

const CHUNK_SIZE = 1024 * 1024;

interface Decoder {
  decode(
    input: { readByte(): number; read?: unknown; eof(): boolean },
    output: { writeByte(byte: number): void },
    multistream: boolean,
  ): void;
  Stream: { prototype: { read: unknown } };
}

export function isBzip2(bytes: Buffer): boolean {
  return bytes.toString('latin1', 0, 3) === 'BZh';
}

/** Decompresses all of `packed`, and gives up once the result passes `limit` bytes. */
export function bunzip2(packed: Buffer, limit: number): Buffer {
  const decoder: Decoder = createRequire(import.meta.url)('seek-bzip');
  const chunks: Buffer[] = [];
  let [position, size, chunk] = [0, 0, Buffer.alloc(0)];

  // The library's own reader invents bytes after the end of a file that is cut short.
  const readByte = (): number => {
    const byte = packed[position++];
    if (byte === undefined) throw new Error('it is cut short');
    return byte;
  };
  const writeByte = (byte: number): void => {
    if (size === limit) throw new Error(`it unpacks to more than ${Math.ceil(limit / CHUNK_SIZE)} MB`);
    if (size % CHUNK_SIZE === 0) {
      chunk = Buffer.allocUnsafe(CHUNK_SIZE);
      chunks.push(chunk);
    }
    chunk[size++ % CHUNK_SIZE] = byte;
  };
  try {
    const input = { readByte, read: decoder.Stream.prototype.read, eof: () => position >= packed.length };
    decoder.decode(input, { writeByte }, true);
  } catch (error) {
    throw new PebbleError(`The bzip2 data cannot be read: ${messageOf(error)}.`, { cause: error });
  }
  return Buffer.concat(chunks, size);
}
