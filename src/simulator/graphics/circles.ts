import { TRIG_MAX_ANGLE } from '../trigonometry.js';
import type { Canvas } from './canvas.js';
import { OPAQUE } from './color.js';
import { finePoint, HALF_PIXEL, PIXEL, roughRoot } from './eighths.js';
import { divide, type Point } from './geometry.js';
import { fillPen, type Pen, strokePen } from './pen.js';
import { fillSector, QUARTER_TURN } from './sector.js';

/** A quarter of a circle: its directions from the centre, and the angle where it starts. */
export interface Quadrant extends Point {
  start: number;
}

/** In the order of the bits of GCornerMask. */
export const QUADRANTS: readonly Quadrant[] = [
  { x: -1, y: -1, start: 3 * QUARTER_TURN },
  { x: 1, y: -1, start: 0 },
  { x: -1, y: 1, start: 2 * QUARTER_TURN },
  { x: 1, y: 1, start: QUARTER_TURN },
];

/** Visits the pixels of a quarter circle by the midpoint algorithm, without the two on the axes. */
function traceQuarter(radius: number, visit: (x: number, y: number) => void): void {
  for (let x = 0, y = radius; x < y; ) {
    x++;
    if (x * x + y * (y - 1) >= radius * radius) y--;
    visit(x, y);
    visit(y, x);
  }
}

/** Visits the pixels of an antialiased quarter circle, each with its opacity. */
function shadeQuarter(radius: number, visit: (x: number, y: number, opacity: number) => void): void {
  // The watch traces a circle one pixel larger, and shades inwards from it.
  const outer = radius + 1;
  const diagonal = divide(outer * 707, 1000);
  const seamEnd = diagonal + (outer < 7 ? 2 : 3);
  for (let y = 0; y < seamEnd; y++) {
    const edge = roughRoot((outer * outer - y * y) * PIXEL * PIXEL);
    const outerShare = (edge & 7) >> 1;
    for (const [x, opacity] of [
      [(edge >> 3) - 1, OPAQUE - outerShare],
      [edge >> 3, outerShare],
    ] as const) {
      if (y < diagonal || x > outer - diagonal) visit(x, y, opacity);
      if (y < diagonal) visit(y, x, opacity);
    }
  }
  if (radius === 3) {
    visit(2, 2, OPAQUE);
    visit(2, 3, 1);
  }
}

/** Fills between two circles around the middle of a pixel. */
function fillRing(pen: Pen, center: Point, outer: number, inner: number, quadrant?: Quadrant): void {
  const { x, y } = finePoint(center);
  fillSector(pen, {
    center: { x: x + HALF_PIXEL, y: y + HALF_PIXEL },
    outer: ((outer * PIXEL) & 0x7fff) + HALF_PIXEL,
    inner: inner * PIXEL + HALF_PIXEL,
    start: quadrant?.start ?? 0,
    end: quadrant ? quadrant.start + QUARTER_TURN : TRIG_MAX_ANGLE,
  });
}

/** Fills a disc, or one quadrant of it. */
export function fillDisc(pen: Pen, center: Point, radius: number, quadrant?: Quadrant): void {
  if (radius === 0) {
    pen.dot(center.x, center.y);
  } else if (pen.smooth) {
    fillRing(pen, center, radius, 0, quadrant);
  } else {
    const { x: sideways = 0, y: vertical = 0 } = quadrant ?? {};
    const fillRow = (reach: number, y: number): void => {
      const [first, last] = [center.x - (sideways > 0 ? 0 : reach), center.x + (sideways < 0 ? 0 : reach)];
      if (vertical <= 0) pen.bar(center.y - y, first, last);
      if (vertical >= 0) pen.bar(center.y + y, first, last);
    };
    fillRow(radius, 0);
    traceQuarter(radius, fillRow);
  }
}

/** Outlines a circle, or one quadrant of it. An even width counts as the next odd one. */
export function outlineDisc(pen: Pen, width: number, center: Point, radius: number, quadrant?: Quadrant): void {
  if (width > 1) {
    // The watch keeps the outer radius in a byte.
    const [outer, inner] = [(radius + (width >> 1)) & 0xff, radius - (width >> 1)];
    if (inner < 1) fillDisc(pen, center, outer, quadrant);
    else fillRing(pen, center, outer, inner - 1, quadrant);
    return;
  }
  for (const side of quadrant ? [quadrant] : QUADRANTS) {
    const dot = (x: number, y: number): void => pen.dot(center.x + side.x * x, center.y + side.y * y);
    if (pen.smooth) {
      shadeQuarter(radius, (x, y, opacity) => pen.shade(center.x + side.x * x, center.y + side.y * y, opacity));
    } else {
      traceQuarter(radius, dot);
      dot(radius, 0);
      dot(0, radius);
    }
  }
}

export function fillCircle(canvas: Canvas, center: Point, radius: number): void {
  fillDisc(fillPen(canvas), center, radius);
}

export function drawCircle(canvas: Canvas, center: Point, radius: number): void {
  const { strokeWidth } = canvas.state;
  if (radius === 0) fillDisc(strokePen(canvas), center, strokeWidth >> 1);
  else outlineDisc(strokePen(canvas), strokeWidth, center, radius);
}
