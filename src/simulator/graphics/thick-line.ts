import { fillDisc } from './circles.js';
import { OPAQUE } from './color.js';
import { type FinePoint, HALF_PIXEL, PIXEL, pixelOf, roughRoot } from './eighths.js';
import { clamp, divide, samePoint } from './geometry.js';
import type { Axis, Pen } from './pen.js';

/** Keeps the length of a line shorter than a pixel from rounding away. */
const EXTRA_PRECISION = 4;

/** A fine point, as its distances along the direction of the sweep and across it. */
interface Place {
  along: number;
  across: number;
}

/** The corners of the rectangle between the round ends, each named for the way that it points. */
function bodyCorners(
  from: FinePoint,
  to: FinePoint,
  radius: number,
): Record<'top' | 'bottom' | 'left' | 'right', FinePoint> {
  const [dx, dy] = [(to.x - from.x) * EXTRA_PRECISION, (to.y - from.y) * EXTRA_PRECISION];
  const length = roughRoot(dx * dx + dy * dy);
  const normal = { x: divide(dy * radius, length), y: divide(-dx * radius, length) };
  const beside = ({ x, y }: FinePoint, sign: number): FinePoint => ({ x: x + sign * normal.x, y: y + sign * normal.y });
  const [upwards, leftwards] = [dx < 0 ? -1 : 1, dy > 0 ? -1 : 1];
  return {
    top: beside(dy > 0 ? from : to, upwards),
    bottom: beside(dy > 0 ? to : from, -upwards),
    left: beside(dx < 0 ? to : from, leftwards),
    right: beside(dx < 0 ? from : to, -leftwards),
  };
}

/** Where the outline that runs from `first` round `corner` to `last` crosses a line of the sweep. */
function sideAt(first: Place, corner: Place, last: Place, line: number, bias: number): number {
  const [from, to] = line > corner.along >> 3 ? [corner, last] : [first, corner];
  const steps = line - divide(from.along + bias, PIXEL);
  return from.across + divide((to.across - from.across) * steps * PIXEL, to.along - from.along);
}

/** How far a round end reaches to each side at `along`, or -Infinity where it is absent. */
function capReach(center: Place, radius: number, along: number): number {
  const distance = Math.abs(along - center.along);
  return distance > radius ? -Infinity : roughRoot((radius + PIXEL) ** 2 - (distance + HALF_PIXEL) ** 2) - PIXEL;
}

/** Draws a line with round ends, 2 or more pixels wide, as runs across its longer direction. */
export function drawThickLine(pen: Pen, from: FinePoint, to: FinePoint, width: number): void {
  const radius = (width - 1) * HALF_PIXEL;
  if (samePoint(from, to) && ((from.x | from.y) & 7) === 0) {
    fillDisc(pen, pixelOf(from), radius >> 3);
    return;
  }
  const steep = Math.abs(to.y - from.y) > Math.abs(to.x - from.x);
  const axis: Axis = steep ? 'row' : 'column';
  const place = ({ x, y }: FinePoint): Place => (steep ? { along: y, across: x } : { along: x, across: y });
  const { top, bottom, left, right } = bodyCorners(from, to, radius);
  const corners = steep ? [top, left, right, bottom] : [left, top, bottom, right];
  const [first, low, high, last] = corners.map(place) as [Place, Place, Place, Place];
  const [a, b] = [place(from), place(to)];
  const lowBias = to.x >= from.x === to.y >= from.y ? HALF_PIXEL : 0;

  const [start, end] = [Math.min(a.along, b.along) - radius, Math.max(a.along, b.along) + radius];
  const [least, most] = steep ? [pen.top, pen.bottom + 1] : [pen.left, pen.right + 1];
  const [firstLine, lastLine] = [clamp(start >> 3, least, most), clamp(end >> 3, least, most)];
  const graze = (cap: Place, line: number, along: number, fraction: number): void => {
    const reach = capReach(cap, radius, along);
    if (reach >= 0) pen.faintRun(axis, line, cap.across - reach, cap.across + reach, OPAQUE - (fraction >> 1));
  };

  // The watch takes the upper end for the first even when it sweeps from the left.
  if (start & 7) graze(from.y < to.y ? a : b, firstLine, firstLine * PIXEL + HALF_PIXEL, start & 7);
  for (let line = start & 7 ? firstLine + 1 : firstLine; line <= lastLine; line++) {
    const [reachA, reachB] = [capReach(a, radius, line * PIXEL), capReach(b, radius, line * PIXEL)];
    let near = Math.min(a.across - reachA, b.across - reachB);
    let far = Math.max(a.across + reachA, b.across + reachB);
    if (line >= first.along >> 3 && line <= last.along >> 3) {
      near = Math.min(near, sideAt(first, low, last, line, lowBias));
      far = Math.max(far, sideAt(first, high, last, line, HALF_PIXEL - lowBias));
    }
    if (near <= far) pen.run(axis, line, near, far);
  }
  if (end & 7) graze(a.along > b.along ? a : b, lastLine + 1, lastLine * PIXEL + HALF_PIXEL, end & 7);
}
