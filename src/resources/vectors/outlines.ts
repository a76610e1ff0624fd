import svgpath from 'svgpath';
import { PebbleError } from '../../errors.js';
import type { Size } from '../../formats/image.js';
import type { Point } from '../../formats/pdc.js';
import { lengthOf, type Matrix, numbersIn, scaleOf, transformPoint } from './geometry.js';
import type { SvgElement } from './xml.js';

/** How far, in pixels, a flattened curve may stray from the true one. */
const TOLERANCE = 0.15;
const MAX_PIECES_PER_CURVE = 64;

/** One run of straight lines, in the picture's pixels. */
export interface Outline {
  points: Point[];
  closed: boolean;
}

export interface Circle {
  center: Point;
  radius: number;
}

type Measure = (attribute: string) => number | undefined;

function ellipsePath(measure: Measure, rx = 0, ry = 0): string {
  const [x, y] = [measure('cx') ?? 0, measure('cy') ?? 0];
  const half = `A${rx} ${ry} 0 0 1`;
  return rx > 0 && ry > 0 ? `M${x + rx} ${y}${half} ${x - rx} ${y}${half} ${x + rx} ${y}Z` : '';
}

function radii(measure: Measure): [number, number] {
  return [measure('rx') ?? measure('ry') ?? 0, measure('ry') ?? measure('rx') ?? 0];
}

function rectPath(measure: Measure): string {
  const [x = 0, y = 0, width = 0, height = 0] = ['x', 'y', 'width', 'height'].map(measure);
  if (width <= 0 || height <= 0) return '';
  const [rx, ry] = [Math.min(radii(measure)[0], width / 2), Math.min(radii(measure)[1], height / 2)];
  if (rx <= 0 || ry <= 0) return `M${x} ${y}h${width}v${height}h${-width}Z`;
  const [across, down, corner] = [width - 2 * rx, height - 2 * ry, `a${rx} ${ry} 0 0 1`];
  const rightHalf = `h${across}${corner} ${rx} ${ry}v${down}${corner} ${-rx} ${ry}`;
  return `M${x + rx} ${y}${rightHalf}h${-across}${corner} ${-rx} ${-ry}v${-down}${corner} ${rx} ${-ry}Z`;
}

function polylinePath({ attributes }: SvgElement, ending: string): string {
  const numbers = numbersIn(attributes.points);
  return numbers.length < 4 ? '' : `M${numbers.slice(0, numbers.length & ~1).join(' ')}${ending}`;
}

/** Each basic shape as path data. */
const PATH_DATA = new Map<string, (element: SvgElement, measure: Measure) => string>([
  ['path', ({ attributes }) => attributes.d ?? ''],
  ['rect', (_, measure) => rectPath(measure)],
  ['circle', (_, measure) => ellipsePath(measure, measure('r'), measure('r'))],
  ['ellipse', (_, measure) => ellipsePath(measure, ...radii(measure))],
  ['line', (_, measure) => `M${['x1', 'y1', 'x2', 'y2'].map((name) => measure(name) ?? 0).join(' ')}`],
  ['polyline', (element) => polylinePath(element, '')],
  ['polygon', (element) => polylinePath(element, 'Z')],
]);

export function isShape({ name }: SvgElement): boolean {
  return PATH_DATA.has(name);
}

function pointOnCurve(controls: readonly Point[], t: number): Point {
  const [first, ...rest] = controls as [Point, ...Point[]];
  if (rest.length === 0) return first;
  const between = rest.map(([x, y], index): Point => {
    const [fromX, fromY] = controls[index] as Point;
    return [fromX + t * (x - fromX), fromY + t * (y - fromY)];
  });
  return pointOnCurve(between, t);
}

/** The points after the first of a line or a Bézier curve. Wang's formula gives the number that keeps within tolerance. */
function flattenCurve(controls: readonly Point[]): Point[] {
  const degree = controls.length - 1;
  const bends = controls.slice(2).map(([x, y], index) => {
    const [[x0, y0], [x1, y1]] = controls.slice(index) as [Point, Point];
    return Math.hypot(x0 - 2 * x1 + x, y0 - 2 * y1 + y);
  });
  const needed = Math.ceil(Math.sqrt((degree * (degree - 1) * Math.max(0, ...bends)) / (8 * TOLERANCE)));
  const pieces = Math.min(needed || 1, MAX_PIECES_PER_CURVE);
  return Array.from({ length: pieces }, (_, piece) => pointOnCurve(controls, (piece + 1) / pieces));
}

/** A segment's points after its start, in absolute user units. */
function pointsOf(command: string, values: readonly number[], x: number, y: number): Point[] {
  if (command === 'H') return [[values[0] as number, y]];
  if (command === 'V') return [[x, values[0] as number]];
  return values.flatMap((value, index): Point[] => (index % 2 ? [[values[index - 1] as number, value]] : []));
}

/** Flattens a shape. `spend` is told of each batch of points, and may refuse them. */
export function outlinesOf(
  element: SvgElement,
  matrix: Matrix,
  viewport: Size,
  spend: (points: number) => void,
): Outline[] {
  const data = PATH_DATA.get(element.name)?.(element, (name) => lengthOf(element, name, viewport)) ?? '';
  const path = svgpath(data);
  if (path.err) {
    const message = `A <${element.name}> is not valid: ${path.err.replace('SvgPath: ', '')}.`;
    throw new PebbleError(message, { where: element.where, hint: 'Mend it there, or export the drawing again.' });
  }
  const outlines: Outline[] = [];
  let current: Outline | undefined;
  // Smooth curves are spelt out first: after an arc, one must not mirror the curve that stands in for the arc.
  path
    .abs()
    .unshort()
    .unarc()
    .iterate(([command, ...values], _, x, y) => {
      spend(1);
      if (current && command === 'Z') current.closed = true;
      if (command === 'M' || command === 'Z') {
        current = undefined;
        return;
      }
      const controls = [[x, y] as Point, ...pointsOf(command, values as number[], x, y)].map((point) =>
        transformPoint(matrix, point),
      );
      if (!current) {
        current = { points: controls.slice(0, 1), closed: false };
        outlines.push(current);
      }
      const points = flattenCurve(controls);
      spend(points.length - 1);
      current.points.push(...points);
    });
  return outlines;
}

/** The circle that an element makes in the picture, if it makes one. */
export function circleOf(element: SvgElement, matrix: Matrix, viewport: Size): Circle | undefined {
  const measure: Measure = (name) => lengthOf(element, name, viewport);
  const [rx, ry] = element.name === 'circle' ? [measure('r'), measure('r')] : radii(measure);
  if (!/^(circle|ellipse)$/.test(element.name) || !rx || rx < 0 || rx !== ry) return undefined;
  const [a, b, c, d] = matrix;
  const distortion = Math.min(Math.hypot(a - d, b + c), Math.hypot(a + d, b - c));
  if (rx * distortion > TOLERANCE) return undefined;
  return { center: transformPoint(matrix, [measure('cx') ?? 0, measure('cy') ?? 0]), radius: rx * scaleOf(matrix) };
}
