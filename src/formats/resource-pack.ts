import { PebbleError } from '../errors.js';
import { stm32Crc } from './crc.js';

export const MAX_RESOURCES = 256;
const HEAD_SIZE = 12;
const SLOT_SIZE = 16;

function contentStart(slots: number): number {
  return HEAD_SIZE + slots * SLOT_SIZE;
}

/** Writes a .pbpack. Resource id N is `resources[N - 1]`. */
export function writeResourcePack(resources: readonly Buffer[]): Buffer {
  // As in the official SDK, an empty pack is one slot short, and equal contents sit at their last user's place.
  const table = Buffer.alloc(contentStart(resources.length === 0 ? MAX_RESOURCES - 1 : MAX_RESOURCES));
  const stored = resources.filter((data, index) => resources.findLastIndex((other) => other.equals(data)) === index);
  const content = Buffer.concat(stored);
  let end = 0;
  const offsets = stored.map((data) => {
    end += data.length;
    return end - data.length;
  });

  table.writeUInt32LE(resources.length, 0);
  table.writeUInt32LE(stm32Crc(content), 4);
  resources.forEach((data, index) => {
    const offset = offsets[stored.findIndex((other) => other.equals(data))] as number;
    let at = contentStart(index);
    for (const field of [index + 1, offset, data.length, stm32Crc(data)]) at = table.writeUInt32LE(field, at);
  });
  return Buffer.concat([table, content]);
}

/** The CRC of a pack's content, which its app's header repeats. */
export function resourcePackCrc(pack: Buffer): number {
  return pack.readUInt32LE(4);
}

function damaged(reason: string): PebbleError {
  return new PebbleError(`The resource pack is damaged: ${reason}.`, { hint: 'Build or download the app again.' });
}

/** Reads and checks a .pbpack. A firmware's own pack has 512 slots. */
export function readResourcePack(pack: Buffer, slots: number = MAX_RESOURCES): Buffer[] {
  if (pack.length < HEAD_SIZE) throw damaged('it is cut short');
  const count = pack.readUInt32LE(0);
  if (count > slots || pack.length < contentStart(count))
    throw damaged(`it cannot hold the ${count} resources it lists`);
  const content = pack.subarray(contentStart(slots));
  return Array.from({ length: count }, (_, index) => {
    const at = contentStart(index);
    const [offset, size] = [pack.readUInt32LE(at + 4), pack.readUInt32LE(at + 8)];
    const data = content.subarray(offset, offset + size);
    if (data.length !== size || stm32Crc(data) !== pack.readUInt32LE(at + 12)) {
      throw damaged(`resource ${index + 1} fails its checksum`);
    }
    return data;
  });
}
