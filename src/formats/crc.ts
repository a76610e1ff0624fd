const POLYNOMIAL = 0x04c11db7;

const TABLE = Int32Array.from({ length: 256 }, (_, byte) => {
  let crc = byte << 24;
  for (let bit = 0; bit < 8; bit++) crc = crc < 0 ? (crc << 1) ^ POLYNOMIAL : crc << 1;
  return crc;
});

function addWord(start: number, word: number): number {
  let crc = start ^ word;
  for (let byte = 0; byte < 4; byte++) crc = (crc << 8) ^ (TABLE[crc >>> 24] as number);
  return crc;
}

/** The STM32's hardware CRC, not zlib's: little-endian words, then a short tail read as a big-endian number. */
export function stm32Crc(data: Uint8Array): number {
  const bytes = Buffer.from(data.buffer, data.byteOffset, data.length);
  const tail = bytes.length % 4;
  const end = bytes.length - tail;
  let crc = -1;
  for (let at = 0; at < end; at += 4) crc = addWord(crc, bytes.readInt32LE(at));
  if (tail > 0) crc = addWord(crc, bytes.readUIntBE(end, tail));
  return crc >>> 0;
}

const ZLIB_TABLE = Int32Array.from({ length: 256 }, (_, byte) => {
  let crc = byte;
  for (let bit = 0; bit < 8; bit++) crc = crc & 1 ? (crc >>> 1) ^ 0xedb88320 : crc >>> 1;
  return crc;
});

/** The CRC of zip and PNG. Node has it only from 20.15. */
export function zlibCrc(data: Uint8Array): number {
  let crc = -1;
  for (let at = 0; at < data.length; at++)
    crc = (crc >>> 8) ^ (ZLIB_TABLE[(crc ^ (data[at] as number)) & 0xff] as number);
  return ~crc >>> 0;
}
