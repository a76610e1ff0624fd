import { BLACK, CLEAR, type Size, type WatchImage, WHITE } from './image.js';

/** In the order of the watch's GBitmapFormat. */
export const BITMAP_FORMATS = ['1Bit', '8Bit', '1BitPalette', '2BitPalette', '4BitPalette'] as const;
export type BitmapFormat = (typeof BITMAP_FORMATS)[number];

/** An image as the watch holds it in memory. */
export interface Bitmap extends Size {
  format: BitmapFormat;
  rowSize: number;
  data: Buffer;
  /** AARRGGBB. Empty for 1Bit and 8Bit, and otherwise of full length. */
  palette: readonly number[];
}

export function bitsPerPixel(format: BitmapFormat): number {
  return Number(format[0]);
}

export function paletteSize(format: BitmapFormat): number {
  return format.endsWith('Palette') ? 2 ** bitsPerPixel(format) : 0;
}

/** The format that holds indices of 1, 2 or 4 bits, or colours of 8. */
export function formatOfDepth(bits: number): BitmapFormat {
  return BITMAP_FORMATS.find((format) => format === `${bits}BitPalette`) ?? '8Bit';
}

/** The fewest bits, of 1, 2, 4 and 8, that tell so many colours apart. */
export function depthForColors(count: number): number {
  return [1, 2, 4].find((bits) => count <= 2 ** bits) ?? 8;
}

export function rowSizeOf(format: BitmapFormat, width: number): number {
  return format === '1Bit' ? 4 * Math.ceil(width / 32) : Math.ceil((width * bitsPerPixel(format)) / 8);
}

// 1Bit starts from a byte's low end; the others, like PNG, from its high end.
function bitShifter(format: BitmapFormat): (bit: number) => number {
  const highest = 8 - bitsPerPixel(format);
  return format === '1Bit' ? (bit) => bit & 7 : (bit) => highest - (bit & 7);
}

/** Packs one value a pixel: a palette index, a colour for 8Bit, or 1 for white in 1Bit. */
export function packBitmap(
  { width, height, pixels }: WatchImage,
  format: BitmapFormat,
  colors: readonly number[] = [],
): Bitmap {
  const [bits, rowSize, shiftOf] = [bitsPerPixel(format), rowSizeOf(format, width), bitShifter(format)];
  const data = Buffer.alloc(rowSize * height);
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      const at = y * rowSize + ((x * bits) >> 3);
      data[at] = (data[at] as number) | ((pixels[y * width + x] as number) << shiftOf(x * bits));
    }
  }
  const palette = Array.from({ length: paletteSize(format) }, (_, index) => colors[index] ?? CLEAR);
  return { width, height, format, rowSize, data, palette };
}

/** A bitmap's colours, pixel by pixel. */
export function unpackBitmap({ width, height, format, rowSize, data, palette }: Bitmap): WatchImage {
  const [bits, shiftOf] = [bitsPerPixel(format), bitShifter(format)];
  const colors = format === '1Bit' ? [BLACK, WHITE] : palette;
  const pixels = new Uint8Array(width * height);
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      const value = ((data[y * rowSize + ((x * bits) >> 3)] as number) >> shiftOf(x * bits)) & ((1 << bits) - 1);
      pixels[y * width + x] = colors[value] ?? value;
    }
  }
  return { width, height, pixels };
}

/** The distinct colours, in order of first appearance. */
export function colorsOf(pixels: Uint8Array): number[] {
  const seen = new Uint8Array(256);
  const colors: number[] = [];
  for (let at = 0; at < pixels.length; at++) {
    const color = pixels[at] as number;
    if (!seen[color]) colors.push(color);
    seen[color] = 1;
  }
  return colors;
}

/** Replaces each colour by its position in the palette. */
export function indexImage({ width, height, pixels }: WatchImage, palette: readonly number[]): WatchImage {
  const indices = Uint8Array.from({ length: 256 }, (_, color) => palette.indexOf(color));
  return { width, height, pixels: pixels.map((color) => indices[color] as number) };
}
