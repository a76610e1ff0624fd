import { type Bitmap, colorsOf, formatOfDepth, packBitmap } from './bitmap.js';
import type { WatchImage } from './image.js';
import { imageData, readPngFile, writePngFile } from './png-chunks.js';
import {
  choosePngPalette,
  colorImage,
  compressPixels,
  decodeIndices,
  paletteChunks,
  readPngPalette,
  watchPngHeader,
} from './png-palette.js';

/**
 * Writes the kind of PNG that the watch decodes: palette or greyscale, with its pixels in one chunk.
 * The depth, by default the fewest bits that will do, decides the format in the watch's memory.
 */
export function writeWatchPng(image: WatchImage, depth?: number): Buffer {
  const palette = choosePngPalette(colorsOf(image.pixels), depth);
  const chunks = [...paletteChunks(palette), { type: 'IDAT', data: compressPixels(image, palette) }];
  return writePngFile({ header: watchPngHeader(image, palette), chunks });
}

/** Reads a PNG into the bitmap that the watch makes of it. */
export function readWatchPng(bytes: Buffer): Bitmap {
  const file = readPngFile(bytes);
  const palette = readPngPalette(file);
  const indices = decodeIndices(file.header, imageData(file));
  const format = formatOfDepth(palette.depth);
  return packBitmap(format === '8Bit' ? colorImage(indices, palette) : indices, format, palette.colors);
}
