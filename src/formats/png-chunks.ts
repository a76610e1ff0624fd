import { PebbleError } from '../errors.js';
import { zlibCrc } from './crc.js';
import { wrongKindMessage } from './file-kind.js';
import { checkImageSize, type Size } from './image.js';

const SIGNATURE = Buffer.from('\x89PNG\r\n\x1a\n', 'latin1');
/** A chunk's length, type and CRC. */
const FRAME_SIZE = 12;
const HEADER_SIZE = 13;
const MAX_CHUNKS = 100_000;

export const COLOR_TYPE = { grey: 0, rgb: 2, palette: 3, greyAlpha: 4, rgba: 6 } as const;
const LAYOUTS = new Map<number, { channels: number; depths: number[] }>([
  [COLOR_TYPE.grey, { channels: 1, depths: [1, 2, 4, 8, 16] }],
  [COLOR_TYPE.rgb, { channels: 3, depths: [8, 16] }],
  [COLOR_TYPE.palette, { channels: 1, depths: [1, 2, 4, 8] }],
  [COLOR_TYPE.greyAlpha, { channels: 2, depths: [8, 16] }],
  [COLOR_TYPE.rgba, { channels: 4, depths: [8, 16] }],
]);

export interface Chunk {
  type: string;
  data: Buffer;
}

export interface PngHeader extends Size {
  depth: number;
  colorType: number;
  interlaced?: boolean;
}

export interface PngFile {
  header: PngHeader;
  /** Those between the header and the end. */
  chunks: readonly Chunk[];
}

export function damagedPng(reason: string): PebbleError {
  return new PebbleError(`The PNG image is damaged: ${reason}.`, { hint: 'Save it again from an image editor.' });
}

export function channelsOf({ colorType }: PngHeader): number {
  return LAYOUTS.get(colorType)?.channels ?? 0;
}

export function chunkData({ chunks }: PngFile, type: string): Buffer | undefined {
  return chunks.find((chunk) => chunk.type === type)?.data;
}

/** The compressed pixels, which editors spread over many chunks. */
export function imageData({ chunks }: PngFile): Buffer {
  return Buffer.concat(chunks.filter(({ type }) => type === 'IDAT').map(({ data }) => data));
}

function parseHeader(chunk: Chunk | undefined): PngHeader {
  if (chunk?.type === 'CgBI') throw damagedPng('Xcode has rewritten it in a form that only iOS reads');
  if (chunk?.type !== 'IHDR' || chunk.data.length !== HEADER_SIZE) throw damagedPng('it has no header');
  const [width, height] = [chunk.data.readUInt32BE(0), chunk.data.readUInt32BE(4)];
  const [depth = 0, colorType = 0, compression, filter, interlace = 0] = chunk.data.subarray(8);
  const isKnown = LAYOUTS.get(colorType)?.depths.includes(depth) && !compression && !filter && interlace <= 1;
  if (!isKnown || width === 0 || height === 0) throw damagedPng('its header is not valid');
  checkImageSize({ width, height });
  return { width, height, depth, colorType, interlaced: interlace === 1 };
}

/** Splits a PNG up to its end mark. Like viewers, it skips a damaged chunk that the image can do without. */
export function readPngFile(bytes: Buffer): PngFile {
  if (!bytes.subarray(0, SIGNATURE.length).equals(SIGNATURE)) {
    const hint = 'Export it as PNG from an image editor. Renaming a file does not convert it.';
    throw new PebbleError(wrongKindMessage(bytes, 'a PNG image'), { hint });
  }
  const chunks: Chunk[] = [];
  for (let at = SIGNATURE.length; at + FRAME_SIZE <= bytes.length; ) {
    const type = bytes.toString('latin1', at + 4, at + 8);
    if (type === 'IEND') break;
    const end = at + 8 + bytes.readUInt32BE(at);
    if (end + 4 > bytes.length) throw damagedPng('it is cut short');
    if (zlibCrc(bytes.subarray(at + 4, end)) === bytes.readUInt32BE(end)) {
      chunks.push({ type, data: bytes.subarray(at + 8, end) });
    } else if (!/^[a-z]/.test(type)) throw damagedPng('it fails its checksum');
    if (chunks.length > MAX_CHUNKS) throw damagedPng(`it has over ${MAX_CHUNKS} chunks`);
    at = end + 4;
  }
  return { header: parseHeader(chunks[0]), chunks: chunks.slice(1) };
}

/** Big-endian 32-bit numbers, as PNG stores them. */
export function pngNumbers(...values: number[]): Buffer {
  const bytes = Buffer.alloc(4 * values.length);
  for (const [index, value] of values.entries()) bytes.writeUInt32BE(value, 4 * index);
  return bytes;
}

export function writePngFile({ header: { width, height, depth, colorType, interlaced }, chunks }: PngFile): Buffer {
  const header = Buffer.concat([pngNumbers(width, height), Buffer.of(depth, colorType, 0, 0, interlaced ? 1 : 0)]);
  const all = [{ type: 'IHDR', data: header }, ...chunks, { type: 'IEND', data: Buffer.alloc(0) }];
  const parts = all.flatMap(({ type, data }) => {
    const body = Buffer.concat([Buffer.from(type, 'latin1'), data]);
    return [pngNumbers(data.length), body, pngNumbers(zlibCrc(body))];
  });
  return Buffer.concat([SIGNATURE, ...parts]);
}

/** Packed rows as PNG compresses them, each after a byte that says "not filtered". */
export function unfilteredRows(data: Uint8Array, rowSize: number): Buffer {
  const height = data.length / rowSize;
  const rows = Buffer.alloc(data.length + height);
  for (let y = 0; y < height; y++) rows.set(data.subarray(y * rowSize, (y + 1) * rowSize), y * (rowSize + 1) + 1);
  return rows;
}
