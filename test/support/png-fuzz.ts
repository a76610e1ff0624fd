import { zlibCrc } from '../../src/formats/crc.js';

/** Mends a mutated PNG's checksums, so that the fuzzing reaches what lies behind them. */
export function resealed(input: Buffer) {
  const bytes = Buffer.from(input);
  for (let at = 8; at + 12 <= bytes.length; ) {
    const end = at + 8 + bytes.readUInt32BE(at);
    if (end + 4 > bytes.length) break;
    at = bytes.writeUInt32BE(zlibCrc(bytes.subarray(at + 4, end)), end);
  }
  return bytes;
}
