import { PebbleError } from '../errors.js';
import type { ByteReader } from './byte-reader.js';

const HEADER_SIZE = 5;
const LONGEST_RUN = 8;
const INK_BIT = 8;
const MAX_RUNS = 255;

export interface Glyph {
  width: number;
  height: number;
  /** From the pen to the bitmap's left edge. */
  left: number;
  /** From the top of the line to the bitmap's top edge. */
  top: number;
  advance: number;
  /** A byte a pixel, 1 for ink, row after row. */
  pixels: Uint8Array;
}

/** A glyph that the format cannot hold. */
export class GlyphError extends PebbleError {}

function wordsFor(bytes: number): number {
  return 4 * Math.ceil(bytes / 4);
}

/** RLE4's units: an ink bit, and a run's length less one in three bits. */
function runsOf(pixels: Uint8Array): number[] {
  const runs: number[] = [];
  for (let start = 0, end = 0; start < pixels.length; start = end) {
    while (pixels[end] === pixels[start] && end - start < LONGEST_RUN) end++;
    runs.push((pixels[start] ? INK_BIT : 0) | (end - start - 1));
  }
  return runs;
}

function runLength(run: number): number {
  return (run % INK_BIT) + 1;
}

/** Packs values from each byte's low end, padded to whole words. */
function packValues(values: ArrayLike<number>, bits: number): Buffer {
  const packed = Buffer.alloc(wordsFor((values.length * bits) / 8));
  for (let index = 0, bit = 0; index < values.length; index++, bit += bits) {
    packed[bit >> 3] = (packed[bit >> 3] as number) | ((values[index] as number) << (bit & 7));
  }
  return packed;
}

function unpackValues(reader: ByteReader, count: number, bits: number): Uint8Array {
  const packed = reader.bytes(Math.ceil((count * bits) / 8));
  return new Uint8Array(count).map(
    (_, index) => ((packed[(index * bits) >> 3] as number) >> ((index * bits) & 7)) & ((1 << bits) - 1),
  );
}

export function writeGlyph({ width, height, left, top, advance, pixels }: Glyph, compressed: boolean): Buffer {
  const offsets = [left, top, advance];
  if (Math.max(width, height) > 0xff || offsets.some((offset) => offset < -0x80 || offset > 0x7f)) {
    const message = `is too large for the font format: it is ${width}x${height}, ${top} from the top, with an advance of ${advance}`;
    throw new GlyphError(message, { hint: 'Use a smaller size.' });
  }
  const runs = compressed && pixels.length > 0 ? runsOf(pixels) : undefined;
  if (runs && runs.length > MAX_RUNS) {
    const message = `is too large for RLE4: it needs ${runs.length} runs, and the limit is ${MAX_RUNS}`;
    throw new GlyphError(message, { hint: 'Use a smaller size, or remove "compress".' });
  }
  // A compressed glyph's count of runs takes the place of its height.
  const header = Buffer.of(width, runs?.length ?? height, ...offsets);
  return Buffer.concat([header, runs ? packValues(runs, 4) : packValues(pixels, 1)]);
}

export function readGlyph(reader: ByteReader, version: number, compressed: boolean): Glyph {
  const [width, rows, left, top] = [reader.unsigned(1), reader.unsigned(1), reader.signed(1), reader.signed(1)];
  if (version === 1) reader.bytes(3);
  const metrics = { width, left, top, advance: reader.signed(1) };
  if (!compressed || width === 0) return { ...metrics, height: rows, pixels: unpackValues(reader, width * rows, 1) };
  const runs = [...unpackValues(reader, rows, 4)];
  const pixels = Uint8Array.from(runs.flatMap((run) => new Array(runLength(run)).fill(run & INK_BIT ? 1 : 0)));
  const height = Math.floor(pixels.length / width);
  return { ...metrics, height, pixels: pixels.subarray(0, width * height) };
}

/** The size of buffer that the watch needs to load a glyph. */
export function glyphBufferSize({ pixels }: Glyph, compressed: boolean): number {
  const unpacked = Math.ceil(pixels.length / 8);
  if (!compressed) return unpacked;
  // It unpacks from the buffer's end to its start, and what it writes must never reach what it has yet to read.
  const runs = runsOf(pixels);
  let [needed, bits] = [HEADER_SIZE + unpacked, 0];
  for (const [index, run] of runs.entries()) {
    bits += runLength(run);
    const unread = wordsFor(runs.length / 2) - (index >> 1) - 1;
    needed = Math.max(needed, HEADER_SIZE + (bits >> 3) + unread);
  }
  return needed;
}
