import type { Canvas } from './canvas.js';
import { painterFor } from './compositing.js';
import { clipRect, movedRect, type Rect, standardRect } from './geometry.js';
import { columnsOnColorScreen, columnsOnOneBitScreen } from './one-bit-columns.js';
import { FORMAT, type Pixmap, rowOf, valueReader } from './pixmap.js';

/** The source column for each of `count` pixels, after `clipped` and then `offRim` pixels that are not drawn. */
function sourceColumns(source: Pixmap, color: boolean, clipped: number, offRim: number, count: number): number[] {
  const { x, w } = source.bounds;
  if (source.format === FORMAT.oneBit)
    return color ? columnsOnColorScreen(source, clipped, offRim, count) : columnsOnOneBitScreen(source, clipped, count);
  const first = color || clipped < w ? clipped + offRim : 0;
  const columns: number[] = [];
  for (let step = 0; step < count; step++) columns.push(x + ((first + step) % w));
  return columns;
}

/** Draws a bitmap from the top left of `box`, cut off or repeated to fill it. */
export function drawBitmap(canvas: Canvas, source: Pixmap, box: Rect): void {
  const { frame } = canvas;
  const placed = movedRect(box, canvas.state.box);
  const area = clipRect(standardRect(placed), canvas.drawable);
  const paint = painterFor(canvas, source);
  const { bounds } = source;
  if (!paint || bounds.w <= 0 || bounds.h <= 0) return;

  const read = valueReader(source);
  // When more than a whole tile is clipped away, the watch starts again from the tile's edge.
  const firstRow = area.y - placed.y < bounds.h ? area.y - placed.y : 0;
  let [left, right, columns] = [-1, -1, [] as number[]];
  for (let y = area.y; y < area.y + area.h; y++) {
    const { minX, maxX } = frame.row(y);
    if (left !== Math.max(area.x, minX) || right !== Math.min(area.x + area.w, maxX + 1)) {
      [left, right] = [Math.max(area.x, minX), Math.min(area.x + area.w, maxX + 1)];
      columns = sourceColumns(source, frame.color, area.x - placed.x, left - area.x, right - left);
    }
    const from = rowOf(source, bounds.y + ((firstRow + y - area.y) % bounds.h));
    // On a round screen a one-bit bitmap's last word may run past `right`, even into the next row, as on the watch.
    const count = Math.min(columns.length, area.w);
    for (let step = 0; step < count; step++) {
      const column = columns[step] as number;
      if (!source.rows || (column >= from.minX && column <= from.maxX))
        paint(left + step, y, read(from.offset, column));
    }
  }
}
