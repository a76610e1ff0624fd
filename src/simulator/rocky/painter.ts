import { colord, extend, type Plugin } from 'colord';
import names from 'colord/plugins/names';
import { namedColors } from '../../sdk/color-names.js';
import { GraphicsContext } from '../api/graphics/context.js';
import { systemFont } from '../api/graphics/fonts.js';
import { drawArc, fillRadial } from '../graphics/arcs.js';
import type { Canvas } from '../graphics/canvas.js';
import { CLEAR, DARK_GRAY, LIGHT_GRAY } from '../graphics/color.js';
import { type FinePoint, HALF_PIXEL, PIXEL, pixelOf, pointOnCircle } from '../graphics/eighths.js';
import { divide, int16, type Point, rect } from '../graphics/geometry.js';
import { drawFineLine } from '../graphics/lines.js';
import { fillPolygon } from '../graphics/polygons.js';
import { fillRect } from '../graphics/rectangles.js';
import type { App } from '../runtime/app.js';
import { drawText, measureText, TEXT_ALIGN, type TextStyle } from '../text/layout.js';
import { TRIG_MAX_ANGLE } from '../trigonometry.js';
import type { Box, Brush, Painter, PathStep } from './guest/contract.js';

extend([names as unknown as Plugin]);

const TALL = 10_000;
const GOTHIC_SIZES = [14, 18, 24, 28];

const FONTS = new Map<string, string>([
  ...GOTHIC_SIZES.map((size) => [`${size}px Gothic`, `GOTHIC_${size}`] as const),
  ...GOTHIC_SIZES.map((size) => [`${size}px bold Gothic`, `GOTHIC_${size}_BOLD`] as const),
  ['30px bolder Bitham', 'BITHAM_30_BLACK'],
  ['42px bold Bitham', 'BITHAM_42_BOLD'],
  ['42px light Bitham', 'BITHAM_42_LIGHT'],
  ['34px Bitham-numeric', 'BITHAM_34_MEDIUM_NUMBERS'],
  ['42px Bitham-numeric', 'BITHAM_42_MEDIUM_NUMBERS'],
  ['21px Roboto', 'ROBOTO_CONDENSED_21'],
  ['49px Roboto-subset', 'ROBOTO_BOLD_SUBSET_49'],
  ['28px bold Droid-serif', 'DROID_SERIF_28_BOLD'],
  ['20px bold Leco-numbers', 'LECO_20_BOLD_NUMBERS'],
  ['26px bold Leco-numbers-am-pm', 'LECO_26_BOLD_NUMBERS_AM_PM'],
  ['28px light numbers Leco-numbers', 'LECO_28_LIGHT_NUMBERS'],
  ...[32, 36, 38].map((size) => [`${size}px bold numbers Leco-numbers`, `LECO_${size}_BOLD_NUMBERS`] as const),
  ['42px bold numbers Leco-numbers', 'LECO_42_NUMBERS'],
]);

function eighths(value: number): number {
  return int16(Math.round(PIXEL * value));
}

/** On a canvas a whole number is the edge of a pixel, and on the watch it is the middle of one. */
function finePoint(x: number, y: number): FinePoint {
  return { x: int16(Math.trunc(PIXEL * x - HALF_PIXEL)), y: int16(Math.trunc(PIXEL * y - HALF_PIXEL)) };
}

function angleOf(radians: number): number {
  return (Math.trunc((radians * TRIG_MAX_ANGLE) / (2 * Math.PI)) + TRIG_MAX_ANGLE / 4) | 0;
}

/** Clockwise from the top left. */
function cornersOf([x, y, w, h]: Box): FinePoint[] {
  const [left, right, top, bottom] = [Math.min(x, x + w), Math.max(x, x + w), Math.min(y, y + h), Math.max(y, y + h)];
  const corner = (across: number, down: number): FinePoint => ({
    x: eighths(across) - HALF_PIXEL,
    y: eighths(down) - HALF_PIXEL,
  });
  return [corner(left, top), corner(right, top), corner(right, bottom), corner(left, bottom)];
}

/** Moves a rectangle's corners so that a polygon's fill covers what `fillRect` would. */
const FILL_NUDGES: readonly Point[] = [
  { x: 0, y: PIXEL },
  { x: PIXEL, y: PIXEL },
  { x: PIXEL, y: 0 },
  { x: 0, y: 0 },
];

function strokePath(canvas: Canvas, path: readonly PathStep[]): void {
  let pen: FinePoint | undefined;
  const lineTo = (point: FinePoint): void => {
    if (pen) drawFineLine(canvas, pen, point);
    pen = point;
  };
  for (const step of path) {
    if (step[0] === 'moveTo' || step[0] === 'rect') pen = undefined;
    if (step[0] === 'rect') {
      const corners = cornersOf(step.slice(1) as Box);
      [...corners, ...corners.slice(0, 1)].forEach(lineTo);
    } else if (step[0] === 'arc') {
      const [, x, y, size, first, last, anticlockwise] = step;
      const circle = { center: { x: eighths(x) - HALF_PIXEL, y: eighths(y) - HALF_PIXEL }, radius: eighths(size) };
      const [start, end] = anticlockwise ? [angleOf(last), angleOf(first)] : [angleOf(first), angleOf(last)];
      lineTo(pointOnCircle(circle.center, circle.radius, angleOf(first)));
      drawArc(canvas, circle, start, end + TRIG_MAX_ANGLE * Math.max(0, Math.ceil((start - end) / TRIG_MAX_ANGLE)));
      pen = pointOnCircle(circle.center, circle.radius, angleOf(last));
    } else lineTo(finePoint(step[1], step[2]));
  }
}

function fillPath(canvas: Canvas, path: readonly PathStep[]): void {
  const shapes: FinePoint[][] = [[]];
  for (const step of path) {
    if (step[0] === 'moveTo') shapes.push([]);
    if (step[0] !== 'rect') shapes.at(-1)?.push(finePoint(step[1], step[2]));
    else
      shapes.push(
        cornersOf(step.slice(1) as Box).map(({ x, y }, at) => ({
          x: x + (FILL_NUDGES[at]?.x ?? 0),
          y: y + (FILL_NUDGES[at]?.y ?? 0),
        })),
      );
  }
  for (const shape of shapes) if (shape.length >= 3) fillPolygon(canvas, shape.map(pixelOf));
}

/** The watch keeps the top two bits of each channel. */
function cssColor(text: string): number | null {
  const color = colord(text);
  const { r, g, b, a } = color.toRgb();
  return /^#?\w+$/.test(text) && color.isValid()
    ? (((255 * a) >> 6) << 6) | ((r >> 6) << 4) | ((g >> 6) << 2) | (b >> 6)
    : null;
}

/** Draws what a script asks for, on its app's frame buffer. */
export function painterFor(app: App): Painter {
  const canvas = app.use(GraphicsContext);
  const ownColors = new Map([...namedColors(), ['clear', CLEAR]]);
  const greys = new Map([
    ['darkgrey', DARK_GRAY],
    ['lightgrey', LIGHT_GRAY],
  ]);
  const using = (brush: Brush, draw: () => void): void =>
    canvas.with(
      { fillColor: brush.fill, textColor: brush.fill, strokeColor: brush.stroke, strokeWidth: brush.lineWidth },
      draw,
    );
  const styleOf = ({ font, textAlign }: Brush): TextStyle => ({
    font: systemFont(app, FONTS.get(font) ?? '').font,
    alignment: TEXT_ALIGN[textAlign],
  });
  const whole = (value: number): number => int16(Math.round(eighths(value) / PIXEL));

  return {
    parseColor: (text) => greys.get(text) ?? cssColor(text) ?? ownColors.get(text) ?? null,
    hasFont: (name) => FONTS.has(name),
    fillRect: (brush, [x, y, w, h]) =>
      using(brush, () => fillRect(canvas, rect(whole(x), whole(y), whole(x + w) - whole(x), whole(y + h) - whole(y)))),
    fill: (brush, path) => using(brush, () => fillPath(canvas, path)),
    stroke: (brush, path) => using(brush, () => strokePath(canvas, path)),
    fillRadial(brush, x, y, radius, otherRadius, start, end) {
      const [inner, outer] = [Math.min(radius, otherRadius), Math.max(radius, otherRadius)].map((size) =>
        Math.max(0, eighths(size)),
      ) as [number, number];
      const circle = { center: { x: eighths(x) - HALF_PIXEL, y: eighths(y) - HALF_PIXEL }, radius: outer };
      using(brush, () => fillRadial(canvas, circle, (outer - inner) / PIXEL, angleOf(start), angleOf(end)));
    },
    fillText(brush, text, x, y, width) {
      const before = { left: 0, center: divide(width, 2), right: int16(width) }[brush.textAlign];
      using(brush, () => drawText(canvas, text, rect(int16(x) - before, int16(y), int16(width), TALL), styleOf(brush)));
    },
    measureText(brush, text, width) {
      const { w, h } = measureText(text, rect(0, 0, int16(width), TALL), styleOf(brush));
      return { width: w, height: h };
    },
  };
}
