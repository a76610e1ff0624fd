import type { Canvas } from './canvas.js';
import { drawCircle, fillCircle } from './circles.js';
import { opacityOf } from './color.js';
import { pixelOf } from './eighths.js';
import type { Point } from './geometry.js';
import { drawFineLine, drawLine } from './lines.js';
import { drawOutline, fillPolygon } from './polygons.js';

/** GDrawCommandType. A precise path's points are in eighths of a pixel. */
export const COMMAND_TYPE = { path: 1, circle: 2, precisePath: 3 } as const;

export interface Command {
  type: number;
  strokeColor: number;
  strokeWidth: number;
  fillColor: number;
  open: boolean;
  radius: number;
  points: readonly Point[];
}

/** Fills and then outlines one shape. Its colours and width stay set on the canvas, as on the watch. */
export function drawCommand(canvas: Canvas, command: Command): void {
  const { type, strokeColor, strokeWidth, fillColor, open, radius, points } = command;
  const center = type === COMMAND_TYPE.circle ? points[0] : undefined;
  if (!center && points.length < 2) return;
  const precise = type === COMMAND_TYPE.precisePath;
  if (opacityOf(fillColor) > 0 && (!center || radius > 0)) {
    canvas.set({ fillColor });
    if (center) fillCircle(canvas, center, radius);
    else fillPolygon(canvas, precise ? points.map(pixelOf) : points);
  }
  if (opacityOf(strokeColor) > 0 && strokeWidth > 0) {
    canvas.set({ strokeColor, strokeWidth });
    if (center) drawCircle(canvas, center, radius);
    else drawOutline(canvas, points, open, precise ? drawFineLine : drawLine);
  }
}
