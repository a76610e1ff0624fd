import type { Canvas } from './canvas.js';
import { fillDisc, outlineDisc, QUADRANTS, type Quadrant } from './circles.js';
import { type Point, type Rect, rect, standardRect } from './geometry.js';
import { drawLine } from './lines.js';
import { fillPen, type Pen, strokePen } from './pen.js';

/** GCornerMask. */
const CORNERS = {
  none: 0,
  topLeft: 1,
  topRight: 2,
  bottomLeft: 4,
  bottomRight: 8,
  top: 3,
  bottom: 12,
  all: 15,
} as const;

/** For each small radius, the pixels that a corner without antialiasing cuts from its outermost rows. */
const CORNER_CUTS: readonly (readonly number[])[] = [
  [],
  [1],
  [1],
  [2, 1],
  [3, 1, 1],
  [3, 2, 1],
  [4, 3, 2, 1],
  [5, 3, 2, 1, 1],
  [6, 4, 3, 2, 1, 1],
];

function fittingRadius({ w, h }: Rect, radius: number): number {
  return Math.max(0, Math.min(radius, w >> 1, h >> 1));
}

function cornerCenter({ x, y, w, h }: Rect, radius: number, quadrant: Quadrant): Point {
  return { x: quadrant.x < 0 ? x + radius : x + w - 1 - radius, y: quadrant.y < 0 ? y + radius : y + h - 1 - radius };
}

/** Fills a rectangle, less the pixels that `cuts` takes from the rows of each corner in `corners`. */
function fillRows(pen: Pen, box: Rect, cuts: readonly number[] = [], corners: number = CORNERS.none): void {
  const { x, y, w, h } = standardRect(box);
  for (let row = Math.max(y, pen.top); row <= Math.min(y + h - 1, pen.bottom); row++) {
    const inUpperHalf = 2 * (row - y) < h;
    const cut = cuts[inUpperHalf ? row - y : y + h - 1 - row] ?? 0;
    const sides = inUpperHalf ? corners : corners >> 2;
    pen.bar(row, sides & CORNERS.topLeft ? x + cut : x, x + w - 1 - (sides & CORNERS.topRight ? cut : 0));
  }
}

export function fillRect(canvas: Canvas, box: Rect, cornerRadius = 0, corners: number = CORNERS.all): void {
  const pen = fillPen(canvas);
  const radius = corners === CORNERS.none ? 0 : fittingRadius(box, cornerRadius);
  const cuts = pen.smooth && radius > 0 ? undefined : CORNER_CUTS[radius];
  if (!cuts) {
    for (const [bit, quadrant] of QUADRANTS.entries())
      if (corners & (1 << bit)) fillDisc(pen, cornerCenter(box, radius, quadrant), radius, quadrant);
  }
  fillRows(pen, box, cuts ?? new Array(radius).fill(radius), corners);
}

/** Draws the four sides, each stopping `gap` short of the corners. */
function drawSides(canvas: Canvas, { x, y, w, h }: Rect, gap: number): void {
  const [right, bottom] = [x + w - 1, y + h - 1];
  const across = (row: number): void => drawLine(canvas, { x: x + gap, y: row }, { x: right - gap, y: row });
  // The order shows where antialiased ends overlap.
  across(y);
  if (gap > 0) across(bottom);
  for (const column of [x, right]) drawLine(canvas, { x: column, y: y + gap }, { x: column, y: bottom - gap });
  if (gap === 0) across(bottom);
}

export function drawRect(canvas: Canvas, box: Rect, cornerRadius = 0): void {
  const pen = strokePen(canvas);
  const { strokeWidth } = canvas.state;
  const radius = fittingRadius(box, cornerRadius);
  if (radius > 0) {
    drawSides(canvas, box, radius);
    for (const quadrant of QUADRANTS)
      outlineDisc(pen, strokeWidth, cornerCenter(box, radius, quadrant), radius, quadrant);
  } else if (strokeWidth > 2) {
    drawSides(canvas, box, 0);
  } else {
    const { x, y, w, h } = box;
    for (const row of [y, y + h - 1]) fillRows(pen, rect(x, row, w, 1));
    for (const column of [x, x + w - 1]) fillRows(pen, rect(column, y + 1, 1, h - 2));
  }
}
