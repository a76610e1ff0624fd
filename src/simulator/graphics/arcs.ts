import { TRIG_MAX_ANGLE } from '../trigonometry.js';
import type { Canvas } from './canvas.js';
import { type FinePoint, HALF_PIXEL, PIXEL, pixelOf, pointOnCircle } from './eighths.js';
import { int16, type Point, type Rect, rect, type Size, standardRect } from './geometry.js';
import { fillPen, strokePen } from './pen.js';
import { fillSector } from './sector.js';

/** GOvalScaleMode. */
export const OVAL_SCALE = { fit: 0, fill: 1 } as const;

/** In eighths of a pixel, where a whole number of pixels is the middle of a pixel. */
export interface Circle {
  center: FinePoint;
  radius: number;
}

/** The circle through the middles of the outermost pixels of `box`. */
export function circleIn(box: Rect, scaleMode: number): Circle {
  const { x, y, w, h } = standardRect(box);
  const middle = (start: number, length: number): number => int16(start * PIXEL + Math.max(0, length - 1) * HALF_PIXEL);
  const diameter = scaleMode === OVAL_SCALE.fit ? Math.min(w, h) : Math.max(w, h);
  return { center: { x: middle(x, w), y: middle(y, h) }, radius: Math.max(0, int16((diameter - 1) * HALF_PIXEL)) };
}

export function polarPoint({ center, radius }: Circle, angle: number): Point {
  return pixelOf(pointOnCircle(center, radius, angle));
}

/** A rectangle centred on a point of the circle. */
export function polarRect({ center, radius }: Circle, angle: number, size: Size): Rect {
  const { x, y } = pointOnCircle(center, radius, angle);
  const [w, h] = [Math.abs(size.w), Math.abs(size.h)];
  return rect((x - (w - 1) * HALF_PIXEL) >> 3, (y - (h - 1) * HALF_PIXEL) >> 3, w, h);
}

/** Rounds to half pixels, and measures from a pixel's corner instead of its middle. */
function fromCorner(eighths: number): number {
  return eighths - (eighths % HALF_PIXEL) + HALF_PIXEL;
}

function fromCorners({ center, radius }: Circle): Circle {
  return { center: { x: fromCorner(center.x), y: fromCorner(center.y) }, radius: fromCorner(radius) };
}

export function drawArc(canvas: Canvas, circle: Circle, start: number, end: number): void {
  if (start > end) return;
  const { center, radius } = fromCorners(circle);
  const pen = strokePen(canvas);
  const halfWidth = canvas.state.strokeWidth * HALF_PIXEL;
  fillSector(pen, { center, outer: radius + halfWidth, inner: radius - halfWidth, start, end });
  if (halfWidth < PIXEL) return;
  for (const angle of [start, end]) {
    const tip = pointOnCircle(center, radius, angle);
    fillSector(pen, { center: tip, outer: halfWidth, inner: 0, start: 0, end: TRIG_MAX_ANGLE });
  }
}

/** Fills `thickness` pixels inwards from the circle, between two angles. */
export function fillRadial(canvas: Canvas, circle: Circle, thickness: number, start: number, end: number): void {
  const { center, radius: outer } = fromCorners(circle);
  const inner = fromCorner(int16(circle.radius - thickness * PIXEL));
  if (start <= end && outer - inner >= PIXEL) fillSector(fillPen(canvas), { center, outer, inner, start, end });
}
