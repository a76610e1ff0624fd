import { cosLookup, sinLookup, TRIG_MAX_RATIO } from '../trigonometry.js';
import type { Canvas } from './canvas.js';
import { HALF_PIXEL, PIXEL } from './eighths.js';
import { divide, int16, type Point } from './geometry.js';
import { drawLine } from './lines.js';
import { fillPen, opacityForCover, type Pen } from './pen.js';

interface Edge {
  from: Point;
  to: Point;
  down: boolean;
  /** Whether the outline changes between up and down where this edge starts. */
  turns: boolean;
}

/** Where an edge crosses a row, in eighths of a pixel, and over how many pixels it fades. */
interface Crossing {
  x: number;
  fade: number;
}

/** Turns points about the origin, then moves them. */
export function placePoints(points: readonly Point[], angle: number, offset: Point): Point[] {
  const [sine, cosine] = [sinLookup(angle), cosLookup(angle)];
  const scaled = (length: number, ratio: number): number => divide(length * ratio, TRIG_MAX_RATIO);
  return points.map(({ x, y }) => ({
    x: int16(scaled(x, cosine) - scaled(y, sine) + offset.x),
    y: int16(scaled(y, cosine) + scaled(x, sine) + offset.y),
  }));
}

/** Joins the points with lines, and the last to the first unless `open`. */
export function drawOutline(canvas: Canvas, points: readonly Point[], open = false, join = drawLine): void {
  if (points.length < 2) return;
  for (const [index, from] of points.entries()) {
    const to = points[index + 1] ?? (open ? undefined : points[0]);
    if (to) join(canvas, from, to);
  }
}

function slopingEdges(points: readonly Point[]): Edge[] {
  const edges = points
    .map((from, index) => ({ from, to: points[(index + 1) % points.length] as Point }))
    .filter(({ from, to }) => from.y !== to.y)
    .map(({ from, to }) => ({ from, to, down: to.y > from.y }));
  return edges.map(({ from, to, down }, index) => ({ from, to, down, turns: down !== edges.at(index - 1)?.down }));
}

/** A corner between two edges that go the same way belongs to the first of them. */
function crossesRow({ from, to, turns }: Edge, y: number): boolean {
  return (from.y - y) * (to.y - y) <= 0 && (turns || from.y !== y);
}

function crossingOf({ from, to }: Edge, y: number, smooth: boolean): Crossing {
  const [dx, dy] = [to.x - from.x, to.y - from.y];
  if (!smooth) return { x: (from.x + divide(dx * (y - from.y), dy)) * PIXEL, fade: 0 };
  const x = from.x * PIXEL + divide(dx * PIXEL * (y - from.y), dy);
  // A shallow edge fades over the pixels that it passes in this row, but not beyond its own ends.
  const room = 2 * Math.min(x - Math.min(from.x, to.x) * PIXEL, Math.max(from.x, to.x) * PIXEL - x);
  const spread = Math.min(Math.abs(divide(dx, dy)) * PIXEL, room);
  return { x, fade: spread < 2 * PIXEL ? 1 : ((spread + HALF_PIXEL) >> 3) & 0xff };
}

function fillSmoothRow(pen: Pen, y: number, left: Crossing, right: Crossing): void {
  const [least, most] = pen.rowLimits(y);
  const start = (left.x >> 3) + 1 - (left.fade >> 1);
  const end = Math.min(most, (right.x >> 3) - 1 - (right.fade >> 1));
  if ((least - start > left.fade ? least : start) > end) return;

  for (let step = 0; step < left.fade; step++) {
    const cover = left.fade === 1 ? PIXEL - (left.x & 7) : divide(PIXEL * step, left.fade);
    pen.shade(start + step, y, opacityForCover(cover));
  }
  pen.fill(y, start + left.fade, end);
  const fadeStart = Math.max(start + left.fade, end + 1);
  for (let step = 0; step < right.fade; step++) {
    const cover = right.fade === 1 ? right.x & 7 : divide(PIXEL * (right.fade - step), right.fade);
    pen.shade(fadeStart + step, y, opacityForCover(cover));
  }
}

/** Fills between the first rising and first falling edges of each row, the second pair, and so on. */
export function fillPolygon(canvas: Canvas, points: readonly Point[]): void {
  const pen = fillPen(canvas);
  const edges = slopingEdges(points);
  const top = points.reduce((least, { y }) => Math.min(least, y), Infinity);
  const bottom = points.reduce((most, { y }) => Math.max(most, y), -Infinity);
  for (let y = Math.max(top, pen.top); y <= Math.min(bottom, pen.bottom); y++) {
    const [rising, falling]: [Crossing[], Crossing[]] = [[], []];
    for (const edge of edges)
      if (crossesRow(edge, y)) (edge.down ? falling : rising).push(crossingOf(edge, y, pen.smooth));
    for (const crossings of [rising, falling]) crossings.sort((a, b) => a.x - b.x);
    for (const [index, up] of rising.entries()) {
      const down = falling[index];
      if (!down || up.x >> 3 === down.x >> 3) continue;
      const [left, right] = up.x < down.x ? [up, down] : [down, up];
      if (pen.smooth) fillSmoothRow(pen, y, left, right);
      else pen.bar(y, (left.x >> 3) + 1, (right.x >> 3) - 1);
    }
  }
}
