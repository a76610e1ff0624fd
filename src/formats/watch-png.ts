import { type Bitmap, colorsOf, formatOfDepth, packBitmap } from './bitmap.js';
import type { WatchImage } from './image.js';
import { imageData, readPngFile, writePngFile } from './png-chunks.js';
import { compressPixels } from './png-deflate.js';
import {
  choosePngPalette,
  colorImage,
  decodeIndices,
  paletteChunks,
  readPngPalette,
  watchPngHeader,
} from './png-palette.js';

export interface WatchPngOptions {
  /** Bits a pixel, which decide the format in the watch's memory. By default, the fewest that will do. */
  depth?: number;
  /** Spend time on making the file smaller. */
  squeeze?: boolean;
}

/** Writes the kind of PNG that the watch decodes: palette or greyscale, with its pixels in one chunk. */
export function writeWatchPng(image: WatchImage, { depth, squeeze = false }: WatchPngOptions = {}): Buffer {
  const palette = choosePngPalette(colorsOf(image.pixels), depth);
  const write = (squeezed: boolean) => {
    const pixels = { type: 'IDAT', data: compressPixels(image, palette, squeezed) };
    return writePngFile({
      header: watchPngHeader(image, palette),
      chunks: [...paletteChunks(palette, squeezed), pixels],
    });
  };
  const plain = write(false);
  const squeezed = squeeze ? write(true) : plain;
  return squeezed.length < plain.length ? squeezed : plain;
}

/** Reads a PNG into the bitmap that the watch makes of it. */
export function readWatchPng(bytes: Buffer): Bitmap {
  const file = readPngFile(bytes);
  const palette = readPngPalette(file);
  const indices = decodeIndices(file.header, imageData(file));
  const format = formatOfDepth(palette.depth);
  return packBitmap(format === '8Bit' ? colorImage(indices, palette) : indices, format, palette.colors);
}
