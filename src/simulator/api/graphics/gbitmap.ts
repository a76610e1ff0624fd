import { type FrameLayout, frameLayout } from '../../graphics/frame-buffer.js';
import { EMPTY_RECT, int16, type Rect, rect, type Size } from '../../graphics/geometry.js';
import { depthOf, FORMAT, type Pixmap, paletteLength, type Row, rowOf, rowSizeFor } from '../../graphics/pixmap.js';
import type { App } from '../../runtime/app.js';
import { type Param, pointer, struct, u16 } from '../../runtime/c-types.js';
import { grect } from './types.js';

const LABEL = 'GBitmap';
const HEAP_SIZE = 32;
const OWNS_DATA = 1;
const OWNS_PALETTE = 0x10;
const VERSION_SHIFT = 12;

const stored = struct({ data: pointer, rowSize: u16, flags: u16, bounds: grect, palette: pointer });

export interface BitmapFields {
  data: number;
  rowSize: number;
  format: number;
  bounds: Rect;
  palette: number;
  /** Whether destroying the bitmap frees its data, and its palette. */
  ownsData: boolean;
  ownsPalette: boolean;
}

/** The format in a bitmap's flags. Version 0 is from before colour, when those bits meant nothing. */
export function formatInFlags(flags: number): number {
  return flags >> VERSION_SHIFT === 0 ? FORMAT.oneBit : (flags >> 1) & 7;
}

/** The rows of this watch's circular bitmaps. */
class CircularLayout {
  readonly layout: FrameLayout;

  constructor(app: App) {
    this.layout = frameLayout(app.platform);
  }
}

/** A GBitmap. It is all in the app's memory, laid out as on the watch, because old apps reach into it. */
export class GBitmap {
  constructor(
    private readonly app: App,
    readonly address: number,
  ) {}

  /** Undefined when the heap is full. */
  static create(app: App, fields: Partial<BitmapFields> = {}): GBitmap | undefined {
    const address = app.heap.allocate(HEAP_SIZE, LABEL);
    return address ? new GBitmap(app, address).update(fields) : undefined;
  }

  /** One that costs the app no heap. */
  static lend(app: App, fields: Partial<BitmapFields>): GBitmap {
    return new GBitmap(app, app.heap.lend(HEAP_SIZE, LABEL)).update(fields);
  }

  /** Read word by word, which is much faster than `app.read`: some apps ask for a field at every pixel. */
  get fields(): BitmapFields {
    const { address } = this;
    const { memory } = this.app;
    const [info, origin, size] = [memory.load32(address + 4), memory.load32(address + 8), memory.load32(address + 12)];
    const flags = info >>> 16;
    return {
      data: memory.load32(address) >>> 0,
      rowSize: info & 0xffff,
      format: formatInFlags(flags),
      bounds: rect(int16(origin), origin >> 16, int16(size), size >> 16),
      palette: memory.load32(address + 16) >>> 0,
      ownsData: (flags & OWNS_DATA) !== 0,
      ownsPalette: (flags & OWNS_PALETTE) !== 0,
    };
  }

  get bounds(): Rect {
    return this.fields.bounds;
  }

  update(changes: Partial<BitmapFields>): this {
    const { data, rowSize, format, bounds, palette, ownsData, ownsPalette } = Object.assign(this.fields, changes);
    const ownership = (ownsData ? OWNS_DATA : 0) | (ownsPalette ? OWNS_PALETTE : 0);
    const flags = (1 << VERSION_SHIFT) | ((format & 7) << 1) | ownership;
    this.app.write(stored, this.address, { data, rowSize, flags, bounds, palette });
    return this;
  }

  /** Gives it zeroed pixels from the heap. False when there is no room. */
  allocatePixels({ w, h }: Size, format: number): boolean {
    const rowSize = rowSizeFor(format, w);
    const length = format === FORMAT.circular ? this.circular.byteLength : rowSize * h;
    const data = this.app.heap.allocate(length, 'bitmap');
    this.update({ data, rowSize, format, bounds: rect(0, 0, w, h), ownsData: data !== 0 });
    return data !== 0;
  }

  row(y: number): Row {
    const { format, rowSize, bounds } = this.fields;
    return rowOf({ format, rowSize, bounds, rows: this.rowsFor(format) }, y);
  }

  /** A live view of its pixels, to be used at once. It is empty when there are none. */
  pixmap(): Pixmap {
    const { data, rowSize, format, bounds, palette } = this.fields;
    const { memory, heap } = this.app;
    if (data === 0 || depthOf(format) === 0 || bounds.w <= 0 || bounds.h <= 0)
      return { format, rowSize, bounds: EMPTY_RECT, data: new Uint8Array(0) };
    const rows = this.rowsFor(format);
    // An app may allocate only the colours that it uses.
    const colors = Math.min(paletteLength(format), heap.blockAt(palette)?.size ?? Infinity);
    const end = (bounds.y + bounds.h - 1) * rowSize + Math.ceil(((bounds.x + bounds.w) * depthOf(format)) / 8);
    return {
      format,
      rowSize,
      bounds,
      rows,
      data: memory.readable(data, rows ? this.circular.byteLength : Math.max(end, heap.blockAt(data)?.size ?? 0)),
      palette: palette && colors ? memory.readable(palette, colors) : undefined,
    };
  }

  destroy(): void {
    const { heap } = this.app;
    heap.liveBlock(this.address);
    const { data, palette, ownsData, ownsPalette } = this.fields;
    if (ownsData) heap.free(data);
    if (ownsPalette) heap.free(palette);
    this.update({ data: 0, palette: 0 });
    heap.free(this.address);
  }

  private get circular(): FrameLayout {
    return this.app.use(CircularLayout).layout;
  }

  private rowsFor(format: number): readonly Row[] | undefined {
    return format === FORMAT.circular ? this.circular.rows : undefined;
  }
}

/** A `GBitmap *` that must not be NULL. An app may also pass one that it laid out itself. */
export const gbitmap: Param<GBitmap> = {
  take(args, app) {
    const address = args.word() >>> 0;
    const block = app.heap.blockAt(address);
    const isOtherObject = block?.objects !== undefined && block.label !== LABEL;
    return address === 0 || isOtherObject
      ? app.diagnostics.badHandle(LABEL, address, block)
      : new GBitmap(app, address);
  },
};
