import { drawBitmap } from '../../graphics/blit.js';
import { BLACK, WHITE } from '../../graphics/color.js';
import { clipRect, EMPTY_RECT, type Size } from '../../graphics/geometry.js';
import { depthOf, FORMAT, paletteLength } from '../../graphics/pixmap.js';
import { drawRotatedBitmap } from '../../graphics/rotation.js';
import { type Api, fn, returning } from '../../runtime/api.js';
import type { App } from '../../runtime/app.js';
import { bool, i16, i32, optional, pointer, struct, u8, u16, u32 } from '../../runtime/c-types.js';
import { bitmapFromResource, bitmapOverPbi, loadPng } from './bitmap-loading.js';
import { gcontext } from './context.js';
import { GBitmap, gbitmap } from './gbitmap.js';
import { gpoint, grect, gsize } from './types.js';

const rowInfo = struct({ data: pointer, minX: i16, maxX: i16 });
const bitmapOrNull = optional(gbitmap);

function canCreate({ platform, device }: App, { w, h }: Size, format: number): boolean {
  if (format === FORMAT.circular) return platform.round && w === platform.width && h === platform.height;
  return depthOf(format) > 0 && depthOf(format) <= (device.platform.color ? 8 : 2);
}

function createWithPixels(app: App, size: Size, format: number): GBitmap | undefined {
  const bitmap = canCreate(app, size, format) ? GBitmap.create(app) : undefined;
  if (bitmap?.allocatePixels(size, format)) return bitmap;
  bitmap?.destroy();
  return undefined;
}

function createBlank(size: Size, format: number, app: App): GBitmap | undefined {
  const bitmap = createWithPixels(app, size, format);
  if (!bitmap || paletteLength(format) === 0) return bitmap;
  const palette = app.heap.allocate(paletteLength(format), 'palette');
  if (palette !== 0) return bitmap.update({ palette, ownsPalette: true });
  bitmap.destroy();
  return undefined;
}

function setPalette(bitmap: GBitmap | undefined, palette: number, ownsPalette: boolean, app: App): void {
  if (!bitmap || palette === 0) return;
  if (bitmap.fields.ownsPalette) app.heap.free(bitmap.fields.palette);
  bitmap.update({ palette, ownsPalette });
}

function reverseBits(byte: number): number {
  let reversed = 0;
  for (let bit = 0; bit < 8; bit++) reversed |= ((byte >> bit) & 1) << (7 - bit);
  return reversed;
}

function palettize(original: GBitmap | undefined, app: App): GBitmap | undefined {
  if (original?.fields.format !== FORMAT.oneBit) return undefined;
  const source = original.pixmap();
  const { bounds } = source;
  const bitmap = createBlank({ w: bounds.x + bounds.w, h: bounds.y + bounds.h }, FORMAT.palette1, app);
  if (!bitmap) return undefined;
  const { data, rowSize } = bitmap.pixmap();
  for (let at = 0; at < data.length; at++)
    data[at] = reverseBits(source.data[Math.floor(at / rowSize) * source.rowSize + (at % rowSize)] ?? 0);
  app.memory.write(bitmap.fields.palette, Uint8Array.of(BLACK, WHITE));
  return bitmap.update({ bounds });
}

export const bitmapsApi: Api = {
  gbitmap_create_with_resource: fn([u32], (id, app) => bitmapFromResource(app, id)),
  gbitmap_create_with_data: fn([pointer], (pbi, app) => bitmapOverPbi(app, pbi)),
  // The watch returns an empty bitmap, not NULL, for a PNG that it cannot decode.
  gbitmap_create_from_png_data: fn([pointer, u32], (png, size, app) => {
    const bitmap = GBitmap.create(app);
    if (bitmap) loadPng(app, bitmap, app.memory.readable(png, size));
    return bitmap;
  }),
  gbitmap_create_as_sub_bitmap: fn([gbitmap, grect], ({ fields }, part, app) =>
    GBitmap.create(app, { ...fields, bounds: clipRect(part, fields.bounds), ownsData: false, ownsPalette: false }),
  ),
  gbitmap_create_blank: fn([gsize, u8], createBlank),
  gbitmap_create_blank_2bit: fn([gsize], (size, app) => createBlank(size, FORMAT.oneBit, app)),
  gbitmap_create_blank_with_palette: fn([gsize, u8, pointer, bool], (size, format, palette, ownsPalette, app) => {
    const bitmap = paletteLength(format) > 0 ? createWithPixels(app, size, format) : undefined;
    setPalette(bitmap, palette, ownsPalette, app);
    return bitmap;
  }),
  gbitmap_create_palettized_from_1bit: fn([bitmapOrNull], palettize),
  gbitmap_destroy: fn([bitmapOrNull], (bitmap) => bitmap?.destroy()),

  gbitmap_get_bounds: returning(grect, [bitmapOrNull], (bitmap) => bitmap?.bounds ?? EMPTY_RECT),
  gbitmap_get_bytes_per_row: fn([bitmapOrNull], (bitmap) => bitmap?.fields.rowSize),
  gbitmap_get_data: fn([bitmapOrNull], (bitmap) => bitmap?.fields.data),
  gbitmap_get_format: fn([bitmapOrNull], (bitmap) => bitmap?.fields.format),
  gbitmap_get_palette: fn([bitmapOrNull], (bitmap) => bitmap?.fields.palette),
  gbitmap_get_data_row_info: returning(rowInfo, [gbitmap, u16], (bitmap, y) => {
    const { offset, minX, maxX } = bitmap.row(y);
    return { data: bitmap.fields.data + offset, minX, maxX };
  }),
  gbitmap_set_bounds: fn([bitmapOrNull, grect], (bitmap, bounds) => void bitmap?.update({ bounds })),
  gbitmap_set_data: fn(
    [bitmapOrNull, pointer, u8, u16, bool],
    (bitmap, data, format, rowSize, ownsData) => void bitmap?.update({ data, format, rowSize, ownsData }),
  ),
  gbitmap_set_palette: fn([bitmapOrNull, pointer, bool], setPalette),

  graphics_draw_bitmap_in_rect: fn([optional(gcontext), bitmapOrNull, grect], (context, bitmap, box) => {
    if (context && bitmap) drawBitmap(context, bitmap.pixmap(), box);
  }),
  graphics_draw_rotated_bitmap: fn([gcontext, gbitmap, gpoint, i32, gpoint], (context, bitmap, pivot, angle, target) =>
    drawRotatedBitmap(context, bitmap.pixmap(), pivot, angle, target),
  ),
};
