import { PebbleError } from '../../errors.js';
import { CLEAR } from '../../formats/image.js';
import { type DrawCommand, type Point, PRECISE_STEPS } from '../../formats/pdc.js';
import { fitBareFill } from './bare-fill.js';
import type { Shape } from './drawing.js';
import type { Circle, Outline } from './outlines.js';
import { areasOf, singleOutline } from './rings.js';

/** SVG counts from a pixel's corner, and the watch from its centre. */
const PIXEL_CENTER = 0.5;
const MAX_STROKE_WIDTH = 255;
/** The reach of a precise coordinate. */
const MAX_DISTANCE = 4095;

type Paint = Pick<DrawCommand, 'fillColor' | 'strokeColor' | 'strokeWidth'>;

const UNPAINTED = { hidden: false, open: false, radius: 0, fillColor: CLEAR, strokeColor: CLEAR, strokeWidth: 0 };

/** Stands in an empty list of commands, which the watch refuses to load. */
export const PLACEHOLDER: DrawCommand = { ...UNPAINTED, type: 'circle', hidden: true, points: [[0, 0]] };

function toSteps(length: number): number {
  if (Math.abs(length) <= MAX_DISTANCE) return Math.round(length * PRECISE_STEPS);
  throw new PebbleError(`A shape reaches over ${MAX_DISTANCE} pixels from the corner, which PDC cannot hold.`, {
    hint: 'Remove what lies far outside the picture.',
  });
}

function isSamePoint(a: Point, b: Point | undefined): boolean {
  return a[0] === b?.[0] && a[1] === b[1];
}

/** In whole pixels where those are exact, and otherwise in eighths. */
function pathCommand({ points, closed }: Outline, paint: Partial<Paint>): DrawCommand {
  const steps = points.map(([x, y]): Point => [toSteps(x - PIXEL_CENTER), toSteps(y - PIXEL_CENTER)]);
  const kept = steps.filter((point, index) => !isSamePoint(point, steps[index - 1]));
  if (closed && kept.length > 1 && isSamePoint(kept[0] as Point, kept.at(-1))) kept.pop();
  // A dot is a line of no length.
  if (kept.length === 1) kept.push(...kept);
  const common = { ...UNPAINTED, ...paint, open: !closed };
  if (kept.flat().some((step) => step % PRECISE_STEPS !== 0)) return { ...common, type: 'precise-path', points: kept };
  return { ...common, type: 'path', points: kept.map(([x, y]) => [x / PRECISE_STEPS, y / PRECISE_STEPS]) };
}

/** The watch's own circle is smoother and smaller than a path, but has a whole radius and centre. */
function circleCommand({ center, radius }: Circle, paint: Paint): DrawCommand | undefined {
  const [x, y, steps] = [toSteps(center[0]), toSteps(center[1]), toSteps(radius)];
  const halfPixel = PRECISE_STEPS / 2;
  if (x % halfPixel !== 0 || y % halfPixel !== 0 || steps % PRECISE_STEPS !== 0 || steps === 0) return undefined;
  const pixel: Point = [Math.floor(x / PRECISE_STEPS), Math.floor(y / PRECISE_STEPS)];
  return { ...UNPAINTED, ...paint, type: 'circle', radius: steps / PRECISE_STEPS, points: [pixel] };
}

function hasArea({ points }: Outline): boolean {
  return points.length > 2;
}

/** Art drawn for the watch puts its points on pixel centres, and already allows for how the watch fills. */
function isOnPixelCenters({ points }: Outline): boolean {
  return points.flat().every((value) => toSteps(value - PIXEL_CENTER) % PRECISE_STEPS === 0);
}

function fillCommands({ outlines, fillColor, strokeColor, evenOdd }: Shape): DrawCommand[] {
  if (fillColor === CLEAR) return [];
  const isBare = strokeColor === CLEAR && !outlines.every(isOnPixelCenters);
  const rings = outlines.filter(hasArea).map(({ points }) => points);
  return areasOf(rings, evenOdd).map((area) =>
    pathCommand({ points: [...singleOutline(isBare ? fitBareFill(area) : area)], closed: true }, { fillColor }),
  );
}

export function drawCommandsFor(shape: Shape): DrawCommand[] {
  const { outlines, circle, fillColor, strokeColor, strokeFirst } = shape;
  const isStroked = strokeColor !== CLEAR;
  const strokeWidth = isStroked ? Math.min(MAX_STROKE_WIDTH, Math.max(1, Math.round(shape.strokeWidth))) : 0;
  const paint = { fillColor, strokeColor, strokeWidth };
  // One command can fill an outline and then stroke it.
  if (outlines.length === 1 && !(isStroked && strokeFirst)) {
    const [outline] = outlines as [Outline];
    const asCircle = circle && circleCommand(circle, paint);
    if (asCircle) return [asCircle];
    if (isStroked) return [pathCommand(outline, { ...paint, fillColor: hasArea(outline) ? fillColor : CLEAR })];
  }
  const fills = fillCommands(shape);
  const strokes = isStroked ? outlines.map((outline) => pathCommand(outline, { ...paint, fillColor: CLEAR })) : [];
  return strokeFirst ? [...strokes, ...fills] : [...fills, ...strokes];
}
