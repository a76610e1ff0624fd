import { BITMAP_FORMATS, type Bitmap } from '../../formats/bitmap.js';
import { type Rect, rect } from './geometry.js';

/** GBitmapFormat. */
export const FORMAT = { oneBit: 0, eightBit: 1, palette1: 2, palette2: 3, palette4: 4, circular: 5 } as const;

const DEPTHS = [1, 8, 1, 2, 4, 8];

/** Where a row's pixel 0 would be in the data, and the first and last pixels that the row has. */
export interface Row {
  readonly offset: number;
  readonly minX: number;
  readonly maxX: number;
}

/** Pixels as the watch stores them. */
export interface Pixmap {
  readonly format: number;
  readonly rowSize: number;
  readonly data: Uint8Array;
  /** The part of the data that is the picture. */
  readonly bounds: Rect;
  readonly palette?: ArrayLike<number>;
  /** For the circular format. */
  readonly rows?: readonly Row[];
}

const MISSING_ROW: Row = { offset: 0, minX: 0, maxX: -1 };

/** Bits a pixel, or 0 for a format that does not exist. */
export function depthOf(format: number): number {
  return DEPTHS[format] ?? 0;
}

export function paletteLength(format: number): number {
  return format >= FORMAT.palette1 && format <= FORMAT.palette4 ? 1 << depthOf(format) : 0;
}

export function rowSizeFor(format: number, width: number): number {
  if (format === FORMAT.circular) return 0;
  return format === FORMAT.oneBit ? 4 * Math.ceil(width / 32) : Math.ceil((width * depthOf(format)) / 8);
}

export function rowOf({ rows, rowSize, bounds }: Omit<Pixmap, 'data'>, y: number): Row {
  return rows ? (rows[y] ?? MISSING_ROW) : { offset: y * rowSize, minX: 0, maxX: bounds.x + bounds.w - 1 };
}

/** Reads the stored value of pixel `x` in the row at `offset`: a bit, a palette index or a colour. */
export function valueReader({ format, data }: Pixmap): (offset: number, x: number) => number {
  const depth = depthOf(format);
  if (depth === 8) return (offset, x) => data[offset + x] ?? 0;
  if (format === FORMAT.oneBit) return (offset, x) => ((data[offset + (x >> 3)] ?? 0) >> (x & 7)) & 1;
  const mask = (1 << depth) - 1;
  return (offset, x) => ((data[offset + ((x * depth) >> 3)] ?? 0) >> (8 - depth - ((x * depth) & 7))) & mask;
}

/** A decoded image, ready to draw. */
export function pixmapOf({ format, rowSize, data, palette, width, height }: Bitmap): Pixmap {
  return { format: BITMAP_FORMATS.indexOf(format), rowSize, data, palette, bounds: rect(0, 0, width, height) };
}
