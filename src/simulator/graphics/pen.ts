import type { Canvas } from './canvas.js';
import { CLEAR, OPAQUE, WHITE } from './color.js';
import { HALF_PIXEL, PIXEL } from './eighths.js';
import type { FrameBuffer } from './frame-buffer.js';
import { divide } from './geometry.js';

/** Whether a run of pixels lies in a row or in a column. */
export type Axis = 'row' | 'column';

/** The opacity of a pixel that a shape covers so many eighths of. */
export function opacityForCover(eighths: number): number {
  return divide(eighths * OPAQUE, PIXEL - 1);
}

/**
 * Puts one shape's pixels on a canvas, in one colour: it takes the shape's coordinates, and clips. The watch's ways
 * of marking disagree on what a clear colour does, and so do these.
 */
export class Pen {
  readonly smooth: boolean;
  /** The first and last columns and rows that can be drawn on. */
  readonly left: number;
  readonly right: number;
  readonly top: number;
  readonly bottom: number;
  private readonly frame: FrameBuffer;
  private readonly originX: number;
  private readonly originY: number;

  constructor(
    canvas: Canvas,
    readonly color: number,
  ) {
    const { drawable, state } = canvas;
    this.frame = canvas.frame;
    this.smooth = state.antialiased;
    this.originX = state.box.x;
    this.originY = state.box.y;
    this.left = drawable.x - this.originX;
    this.top = drawable.y - this.originY;
    this.right = this.left + drawable.w - 1;
    this.bottom = this.top + drawable.h - 1;
  }

  reachesRow(y: number): boolean {
    return y >= this.top && y <= this.bottom;
  }

  /** The first and last pixels of a reachable row, which on a round screen depend on the row. */
  rowLimits(y: number): [first: number, last: number] {
    const { minX, maxX } = this.frame.row(y + this.originY);
    return [Math.max(this.left, minX - this.originX), Math.min(this.right, maxX - this.originX)];
  }

  dot(x: number, y: number): void {
    if (this.reaches(x, y) && !this.invisible) this.frame.set(x + this.originX, y + this.originY, this.color);
  }

  /** For antialiased shapes. */
  shade(x: number, y: number, opacity: number): void {
    if (this.reaches(x, y)) this.frame.blend(x + this.originX, y + this.originY, this.color, opacity);
  }

  /** A row of a plain area, for which clear means white. */
  bar(y: number, first: number, last: number): void {
    this.fill(y, first, last, this.color === CLEAR ? WHITE : this.color);
  }

  fill(y: number, first: number, last: number, color: number = this.color): void {
    if (!this.reachesRow(y)) return;
    const { originX } = this;
    this.frame.fill(
      y + this.originY,
      Math.max(first, this.left) + originX,
      Math.min(last, this.right) + originX,
      color,
    );
  }

  /** A run whose first and last pixels are placed in eighths. Antialiasing shades the pixels that it partly covers. */
  run(axis: Axis, line: number, from: number, to: number): void {
    if (this.invisible) return;
    if (!this.smooth) {
      this.wholeRun(axis, line, divide(from + HALF_PIXEL - 1, PIXEL), divide(to + HALF_PIXEL, PIXEL));
      return;
    }
    if (axis === 'row' && !this.reachesRow(line)) return;
    const [least, most] = axis === 'row' ? this.rowLimits(line) : [this.top, this.bottom];
    const start = Math.max(from, least * PIXEL);
    const end = Math.min(to, most * PIXEL);
    if (start >> 3 > end >> 3) return;
    if (start & 7) this.shadeOn(axis, line, start >> 3, opacityForCover(PIXEL - (start & 7)));
    this.wholeRun(axis, line, (start + 7) >> 3, end >> 3);
    if (end & 7) this.shadeOn(axis, line, (end >> 3) + 1, opacityForCover(end & 7));
  }

  /** As `run`, for a line that a shape only grazes. */
  faintRun(axis: Axis, line: number, from: number, to: number, opacity: number): void {
    const [start, end] = [from + HALF_PIXEL, to + HALF_PIXEL];
    if (this.smooth) {
      const last = (end >> 3) + Number((end & 7) > 2 * (OPAQUE - opacity)) - Number(axis === 'column');
      for (let at = start >> 3; at <= last; at++) this.shadeOn(axis, line, at, opacity);
    } else if (opacity > OPAQUE / 2 && !this.invisible) {
      this.wholeRun(axis, line, divide(start, PIXEL), divide(end, PIXEL));
    }
  }

  private get invisible(): boolean {
    return this.color === CLEAR && this.frame.color;
  }

  private reaches(x: number, y: number): boolean {
    return x >= this.left && x <= this.right && y >= this.top && y <= this.bottom;
  }

  private shadeOn(axis: Axis, line: number, at: number, opacity: number): void {
    if (axis === 'row') this.shade(at, line, opacity);
    else this.shade(line, at, opacity);
  }

  private wholeRun(axis: Axis, line: number, first: number, last: number): void {
    if (axis === 'row') this.fill(line, first, last);
    else for (let y = Math.max(first, this.top); y <= Math.min(last, this.bottom); y++) this.dot(line, y);
  }
}

export function strokePen(canvas: Canvas): Pen {
  return new Pen(canvas, canvas.state.strokeColor);
}

export function fillPen(canvas: Canvas): Pen {
  return new Pen(canvas, canvas.state.fillColor);
}
