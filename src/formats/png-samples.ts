import { constants, deflateSync, inflateSync } from 'node:zlib';
import { PNG } from 'pngjs';
import { COLOR_TYPE, channelsOf, damagedPng, type PngHeader, writePngFile } from './png-chunks.js';

/** Each interlace pass's first column, first row, and steps between columns and rows. */
const ADAM7_PASSES = [
  [0, 0, 8, 8],
  [4, 0, 8, 8],
  [0, 4, 4, 8],
  [2, 0, 4, 4],
  [0, 2, 2, 4],
  [1, 0, 2, 2],
  [0, 1, 1, 2],
] as const;
const SINGLE_PASS = [[0, 0, 1, 1]] as const;
/** Some editors write a little more than the image needs. */
const SURPLUS_ALLOWED = 64 * 1024;

function inflatedSize(header: PngHeader): number {
  let size = 0;
  for (const [left, top, across, down] of header.interlaced ? ADAM7_PASSES : SINGLE_PASS) {
    const [columns, rows] = [Math.ceil((header.width - left) / across), Math.ceil((header.height - top) / down)];
    if (columns > 0 && rows > 0) size += rows * (1 + Math.ceil((columns * channelsOf(header) * header.depth) / 8));
  }
  return size;
}

function inflateRows(header: PngHeader, compressed: Buffer): Buffer {
  const size = inflatedSize(header);
  const rows = inflateSync(compressed, {
    maxOutputLength: size + SURPLUS_ALLOWED,
    finishFlush: constants.Z_SYNC_FLUSH,
  });
  if (rows.length < size) throw new RangeError('too few rows');
  return rows.subarray(0, size);
}

/**
 * Four values a pixel at the file's own depth: red, green, blue and alpha. A grey or an index fills the first three.
 * pngjs sees only bounded rows and no tRNS, since it would inflate without limit and wipe the colour under a key.
 */
export function decodeSamples(header: PngHeader, compressed: Buffer): Uint8Array | Uint16Array {
  try {
    const data = deflateSync(inflateRows(header, compressed), { level: 0 });
    const colorType = header.colorType === COLOR_TYPE.palette ? COLOR_TYPE.grey : header.colorType;
    const plain = writePngFile({ header: { ...header, colorType }, chunks: [{ type: 'IDAT', data }] });
    return PNG.sync.read(plain, { skipRescale: true, checkCRC: false }).data;
  } catch {
    throw damagedPng('its pixels cannot be unpacked');
  }
}
