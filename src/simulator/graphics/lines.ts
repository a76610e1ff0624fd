import type { Canvas } from './canvas.js';
import { OPAQUE } from './color.js';
import { type FinePoint, finePoint, PIXEL, pixelOf } from './eighths.js';
import type { Point } from './geometry.js';
import { type Pen, strokePen } from './pen.js';
import { drawThickLine } from './thick-line.js';

/** Bresenham's line, walked from its top or left end. */
function drawJaggedLine(pen: Pen, from: Point, to: Point): void {
  const steep = Math.abs(to.y - from.y) > Math.abs(to.x - from.x);
  const [major, minor] = steep ? (['y', 'x'] as const) : (['x', 'y'] as const);
  const [start, end] = from[major] > to[major] ? [to, from] : [from, to];
  const [length, rise] = [end[major] - start[major], end[minor] - start[minor]];
  const [least, most] = steep ? [pen.top, pen.bottom] : [pen.left, pen.right];
  for (let at = Math.max(start[major], least); at <= Math.min(end[major], most); at++) {
    const error = (at - start[major]) * Math.abs(rise) - (length >> 1);
    const across = start[minor] + Math.sign(rise) * Math.ceil(error / Math.max(1, length));
    if (steep) pen.dot(across, at);
    else pen.dot(at, across);
  }
}

/** Wu's line, walked from its top end, with a slope of 16 bits and four levels of opacity. */
function drawSmoothLine(pen: Pen, from: Point, to: Point): void {
  const [start, end] = from.y > to.y ? [to, from] : [from, to];
  const [width, height, sideways] = [Math.abs(end.x - start.x), end.y - start.y, Math.sign(end.x - start.x)];
  pen.shade(start.x, start.y, OPAQUE);
  if (height === 0) {
    pen.run('row', start.y, Math.min(start.x, end.x) * PIXEL, Math.max(start.x, end.x) * PIXEL);
    return;
  }
  if (width === 0) {
    pen.run('column', start.x, start.y * PIXEL, end.y * PIXEL);
    return;
  }
  const steep = height > width;
  const length = Math.max(width, height);
  const slope = Math.floor((Math.min(width, height) * 0x1_0000) / length);
  for (let step = 1; step < length; step++) {
    const drift = (step * slope) >>> 16;
    const spill = ((step * slope) >>> 14) & 3;
    const x = start.x + sideways * (steep ? drift : step);
    const y = start.y + (steep ? step : drift);
    pen.shade(x, y, OPAQUE - spill);
    pen.shade(steep ? x + sideways : x, steep ? y : y + 1, spill);
  }
  pen.shade(end.x, end.y, OPAQUE);
}

export function drawPixel(canvas: Canvas, { x, y }: Point): void {
  strokePen(canvas).dot(x, y);
}

/** An even stroke width counts as the next odd one. */
export function drawLine(canvas: Canvas, from: Point, to: Point): void {
  const pen = strokePen(canvas);
  const { strokeWidth } = canvas.state;
  if (strokeWidth > 1) drawThickLine(pen, finePoint(from), finePoint(to), strokeWidth | 1);
  else if (pen.smooth) drawSmoothLine(pen, from, to);
  else drawJaggedLine(pen, from, to);
}

/** A line with ends between pixels, and any stroke width. One that is a pixel wide snaps to pixels. */
export function drawFineLine(canvas: Canvas, from: FinePoint, to: FinePoint): void {
  const { strokeWidth } = canvas.state;
  if (strokeWidth > 1) drawThickLine(strokePen(canvas), from, to, strokeWidth);
  else drawLine(canvas, pixelOf(from), pixelOf(to));
}
