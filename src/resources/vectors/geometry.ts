import svgpath from 'svgpath';
import type { Size } from '../../formats/image.js';
import type { Point } from '../../formats/pdc.js';
import type { SvgElement } from './xml.js';

const PIXELS_PER_UNIT = new Map([
  ['', 1],
  ['px', 1],
  ['pt', 96 / 72],
  ['pc', 16],
  ['in', 96],
  ['cm', 96 / 2.54],
  ['mm', 96 / 25.4],
  ['em', 16],
  ['rem', 16],
  ['ex', 8],
]);
const NUMBER = /[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[-+]?\d+)?/gi;
const LENGTH = new RegExp(`^(${NUMBER.source})([a-z%]*)$`, 'i');

/** SVG's `matrix(a b c d e f)`. */
export type Matrix = readonly [number, number, number, number, number, number];

export const IDENTITY: Matrix = [1, 0, 0, 1, 0, 0];

export function transformPoint([a, b, c, d, e, f]: Matrix, [x, y]: Point): Point {
  return [a * x + c * y + e, b * x + d * y + f];
}

/** The transform that does `inner` and then `outer`. */
export function compose(outer: Matrix, inner: Matrix): Matrix {
  const linear: Matrix = [outer[0], outer[1], outer[2], outer[3], 0, 0];
  return [
    ...transformPoint(linear, [inner[0], inner[1]]),
    ...transformPoint(linear, [inner[2], inner[3]]),
    ...transformPoint(outer, [inner[4], inner[5]]),
  ];
}

export function translation(x: number, y: number): Matrix {
  return [1, 0, 0, 1, x, y];
}

/** How much a transform enlarges lengths, on average. */
export function scaleOf([a, b, c, d]: Matrix): number {
  return Math.sqrt(Math.abs(a * d - b * c));
}

/** Reads a list of transforms, by seeing where it takes the origin and the two unit points. */
export function parseTransform(text: string | undefined): Matrix {
  if (!text) return IDENTITY;
  const moved: number[] = [];
  svgpath('M0 0L1 0L0 1')
    .transform(text.replace(/(?<=[\d.])(px|deg)/g, ''))
    .iterate(([, ...point]) => moved.push(...(point as number[])));
  const [x = 0, y = 0, xx = 1, xy = 0, yx = 0, yy = 1] = moved;
  return [xx - x, xy - y, yx - x, yy - y, x, y];
}

export function numbersIn(text: string | undefined): number[] {
  return (text?.match(NUMBER) ?? []).map(Number);
}

/** A length in user units. A percentage is of `whole`. Undefined for anything else, such as "auto". */
export function parseLength(text: string | undefined, whole: number): number | undefined {
  const [, number, unit = ''] = text?.trim().match(LENGTH) ?? [];
  const length =
    Number(number) * (unit === '%' ? whole / 100 : (PIXELS_PER_UNIT.get(unit.toLowerCase()) ?? Number.NaN));
  return Number.isNaN(length) ? undefined : length;
}

/** A length attribute, whose name says which side of the viewport its percentages are of. */
export function lengthOf({ attributes }: SvgElement, name: string, { width, height }: Size): number | undefined {
  const whole = name === 'r' ? Math.hypot(width, height) / Math.SQRT2 : /y|height/.test(name) ? height : width;
  return parseLength(attributes[name], whole);
}

export function viewBoxOf({ attributes }: SvgElement): (Size & { x: number; y: number }) | undefined {
  const [x = 0, y = 0, width = 0, height = 0] = numbersIn(attributes.viewBox);
  return width > 0 && height > 0 ? { x, y, width, height } : undefined;
}

/** The transform that fits an element's viewBox into a viewport, as preserveAspectRatio asks. */
export function fitViewBox(element: SvgElement, viewport: Size): Matrix {
  const box = viewBoxOf(element);
  if (!box) return IDENTITY;
  const fit = element.attributes.preserveAspectRatio ?? '';
  const stretched = [viewport.width / box.width, viewport.height / box.height] as const;
  const uniform = fit.includes('slice') ? Math.max(...stretched) : Math.min(...stretched);
  const [across, down] = fit.includes('none') ? stretched : [uniform, uniform];
  const share = (axis: string) => (fit.includes(`${axis}Min`) ? 0 : fit.includes(`${axis}Max`) ? 1 : 0.5);
  const x = share('x') * (viewport.width - box.width * across) - box.x * across;
  const y = share('Y') * (viewport.height - box.height * down) - box.y * down;
  return [across, 0, 0, down, x, y];
}
