import { PebbleError } from '../../../errors.js';
import type { Bitmap } from '../../../formats/bitmap.js';
import { readWatchPng } from '../../../formats/watch-png.js';
import { rect } from '../../graphics/geometry.js';
import { depthOf, FORMAT, paletteLength, pixmapOf } from '../../graphics/pixmap.js';
import type { App } from '../../runtime/app.js';
import { i16, struct, u16 } from '../../runtime/c-types.js';
import { resourceData } from '../resources.js';
import { type BitmapFields, formatInFlags, GBitmap } from './gbitmap.js';
import { withScratch } from './scratch.js';

const PNG_SIGNATURE = Buffer.from('\x89PNG', 'latin1');
/** The heap that the PNG decoder's state takes, and its Huffman tables while it inflates. */
export const PNG_DECODER_SIZE = 88;
export const INFLATE_SIZES = [1264, 320];

const pbiHeader = struct({ rowSize: u16, flags: u16, x: i16, y: i16, w: i16, h: i16 });

/** The fields of a bitmap whose PBI header is `header`, and whose pixels are at `data`. */
function pbiFields(header: Buffer, data: number): Omit<BitmapFields, 'ownsData' | 'ownsPalette'> {
  const { rowSize, flags, w, h } = pbiHeader.read(header, 0);
  const format = formatInFlags(flags);
  return { data, rowSize, format, bounds: rect(0, 0, w, h), palette: paletteLength(format) ? data + rowSize * h : 0 };
}

/** A bitmap that uses a PBI where it lies. */
export function bitmapOverPbi(app: App, address: number): GBitmap | undefined {
  return GBitmap.create(app, pbiFields(app.memory.readable(address, pbiHeader.size), address + pbiHeader.size));
}

function loadPbi(app: App, bitmap: GBitmap, pbi: Buffer): boolean {
  if (pbi.length < pbiHeader.size) return false;
  const { rowSize, format, bounds } = pbiFields(pbi, 0);
  const length = pbiHeader.size + rowSize * bounds.h + paletteLength(format);
  if (length !== pbi.length || bounds.w * depthOf(format) > 8 * rowSize) return false;
  // Only a frame buffer is circular, and no format comes after that one.
  if (format >= FORMAT.circular) return false;
  const data = app.heap.allocate(length, 'bitmap');
  if (data === 0) return false;
  app.memory.write(data, pbi.subarray(pbiHeader.size));
  bitmap.update({ ...pbiFields(pbi, data), ownsData: true });
  return true;
}

/** Reads bytes of the app's with one of the codecs. What the codec refuses is logged, and gives undefined. */
export function decoded<T>(app: App, bytes: Buffer, read: (bytes: Buffer) => T): T | undefined {
  try {
    return read(bytes);
  } catch (error) {
    if (!(error instanceof PebbleError)) throw error;
    app.diagnostics.warn(error.message.replace(/\.$/, ','));
    return undefined;
  }
}

function storePng(app: App, bitmap: GBitmap, image: Bitmap): boolean {
  const { format, rowSize, bounds } = pixmapOf(image);
  // The pixels stay in the buffer that they were inflated into, which has a filter byte for each row.
  const data = app.heap.allocate((rowSize + 1) * bounds.h, 'bitmap');
  const inflated = data !== 0 && withScratch(app, INFLATE_SIZES, () => true);
  const palette = inflated ? app.heap.allocate(image.palette.length, 'palette') : 0;
  if (!inflated || (palette === 0 && image.palette.length > 0)) {
    app.heap.free(data);
    return false;
  }
  app.memory.write(data, image.data);
  app.memory.write(palette, Uint8Array.from(image.palette));
  bitmap.update({ data, rowSize, format, bounds, palette, ownsData: true, ownsPalette: palette !== 0 });
  return true;
}

/** Decodes into `bitmap`, which is left as it was when that fails. */
export function loadPng(app: App, bitmap: GBitmap, png: Buffer): boolean {
  const image = decoded(app, png, readWatchPng);
  if (!image) return false;
  if (withScratch(app, [PNG_DECODER_SIZE], () => storePng(app, bitmap, image))) return true;
  app.diagnostics.warn(`The heap has no room to decode a ${image.width}x${image.height} PNG`);
  return false;
}

export function bitmapFromResource(app: App, id: number): GBitmap | undefined {
  const bytes = resourceData(app, id);
  const bitmap = bytes && GBitmap.create(app);
  if (!bitmap) return undefined;
  const loaded = PNG_SIGNATURE.equals(bytes.subarray(0, PNG_SIGNATURE.length))
    ? withScratch(app, [bytes.length], () => loadPng(app, bitmap, bytes))
    : loadPbi(app, bitmap, bytes);
  if (!loaded) bitmap.destroy();
  return loaded ? bitmap : undefined;
}
