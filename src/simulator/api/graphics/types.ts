import { isUtf8 } from 'node:buffer';
import type { Insets, Point, Rect, Size } from '../../graphics/geometry.js';
import type { App } from '../../runtime/app.js';
import { type CType, i16, type Param, struct, u8 } from '../../runtime/c-types.js';

export const gpoint: CType<Point> = struct({ x: i16, y: i16 });
export const gsize: CType<Size> = struct({ w: i16, h: i16 });
export const grect: CType<Rect> = struct({ x: i16, y: i16, w: i16, h: i16 });
export const gedgeInsets: CType<Insets> = struct({ top: i16, right: i16, bottom: i16, left: i16 });
export const gcolor: CType<number> = u8;

export function pointsAt(app: App, address: number, count: number): Point[] {
  const bytes = app.memory.readable(address, count * gpoint.size);
  return Array.from({ length: count }, (_, index) => gpoint.read(bytes, index * gpoint.size));
}

/** A C string as the watch would draw it: nothing at all when it is NULL or not valid UTF-8. */
export function drawnTextAt(app: App, address: number): string {
  const bytes = address === 0 ? undefined : app.memory.stringBytes(address);
  return bytes && isUtf8(bytes) ? bytes.toString() : '';
}

export const drawnText: Param<string> = { take: (args, app) => drawnTextAt(app, args.word() >>> 0) };
