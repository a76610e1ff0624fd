import { stm32Crc } from '../../../src/formats/crc.js';
import { writeFont } from '../../../src/formats/font.js';

const CODE_START = 0x0800_0000;
const SLOTS = 512;

/** A font whose only letter, A, is `advance` pixels wide. */
export function markedFont(advance: number) {
  const glyph = { width: 1, height: 1, left: 0, top: 0, advance, pixels: Uint8Array.of(1) };
  return writeFont({ height: 14, wildcard: 0x25af, compressed: false, glyphs: [[0x41, glyph]] });
}

function words(...values: number[]) {
  return Buffer.from(Uint32Array.from(values).buffer);
}

/** Flash images laid out as an emulator's are. The compressed flash is also test/fixtures/scenes/flash.bin.bz2. */
export function firmwareImages() {
  const resources = [Buffer.from('\x89PNG', 'latin1'), markedFont(41), markedFont(42)];
  const table = Buffer.alloc(12 + 16 * SLOTS);
  table.writeUInt32LE(resources.length);
  let offset = 0;
  for (const [index, data] of resources.entries()) {
    words(index + 1, offset, data.length, stm32Crc(data)).copy(table, 12 + 16 * index);
    offset += data.length;
  }
  const keys = Buffer.concat(
    ['GOTHIC_14', 'BITHAM_42_BOLD'].map((key) => Buffer.from(`RESOURCE_ID_${key}`.padEnd(32, '\0'))),
  );
  // Code also points to keys, outside the table.
  const strayPointer = words(CODE_START + 32, 1, 0, 0);
  return {
    microFlash: Buffer.concat([keys, strayPointer, words(CODE_START, 2, CODE_START + 32, 3), markedFont(43)]),
    spiFlash: Buffer.concat([Buffer.alloc(0x2000, 0xff), table, ...resources]),
  };
}
