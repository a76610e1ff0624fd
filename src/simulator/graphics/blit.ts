import type { Canvas } from './canvas.js';
import { painterFor } from './compositing.js';
import { clipRect, movedRect, type Rect, standardRect } from './geometry.js';
import { FORMAT, type Pixmap, rowOf, valueReader } from './pixmap.js';

/** A one-bit bitmap repeats by whole rows of its data, padding and all, unless a row is a single word. */
function tileWidth({ format, rowSize, bounds }: Pixmap): number {
  return format === FORMAT.oneBit && rowSize > 4 ? 8 * rowSize : bounds.w;
}

/** Draws a bitmap from the top left of `box`, cut off or repeated to fill it. */
export function drawBitmap(canvas: Canvas, source: Pixmap, box: Rect): void {
  const placed = movedRect(box, canvas.state.box);
  const area = clipRect(standardRect(placed), canvas.drawable);
  const paint = painterFor(canvas, source);
  const { bounds } = source;
  if (!paint || bounds.w <= 0 || bounds.h <= 0) return;

  const read = valueReader(source);
  const period = tileWidth(source);
  // When more than a whole tile is clipped away above, the watch starts again from the tile's first row.
  const firstRow = area.y - placed.y < bounds.h ? area.y - placed.y : 0;
  for (let y = area.y; y < area.y + area.h; y++) {
    const from = rowOf(source, bounds.y + ((firstRow + y - area.y) % bounds.h));
    const { minX, maxX } = canvas.frame.row(y);
    const last = Math.min(area.x + area.w - 1, maxX);
    for (let x = Math.max(area.x, minX); x <= last; x++) {
      const sourceX = bounds.x + ((x - placed.x) % period);
      if (!source.rows || (sourceX >= from.minX && sourceX <= from.maxX)) paint(x, y, read(from.offset, sourceX));
    }
  }
}
