import { constants } from 'node:zlib';
import { type DeflateFunctionOptions, deflate } from 'pako';
import { formatOfDepth, indexImage, packBitmap } from './bitmap.js';
import type { WatchImage } from './image.js';
import { cheapest, filterCandidates, unfilteredRows } from './png-filters.js';
import type { PngPalette } from './png-palette.js';

const STRATEGIES = [constants.Z_DEFAULT_STRATEGY, constants.Z_FILTERED, constants.Z_RLE];

// pako gives classic zlib's bytes, as the official converter does. Node's own zlib is a fork that does not.
function classicDeflate(stream: Buffer, options: DeflateFunctionOptions = {}): Buffer {
  return Buffer.from(deflate(stream, { level: 9, ...options }));
}

/** A PNG's compressed pixels. `squeeze` tries every filter and strategy, and keeps the smallest result. */
export function compressPixels(image: WatchImage, { colors, depth }: PngPalette, squeeze: boolean): Buffer {
  const rows = packBitmap(indexImage(image, colors), formatOfDepth(depth));
  if (!squeeze) return classicDeflate(unfilteredRows(rows));
  const attempts = filterCandidates(rows).flatMap((stream) =>
    STRATEGIES.map((strategy) => classicDeflate(stream, { memLevel: 9, strategy } as DeflateFunctionOptions)),
  );
  return cheapest(attempts, (attempt) => attempt.length);
}
