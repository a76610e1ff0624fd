/** The watch places edges to an eighth of a pixel. A `FinePoint` is in those units. */
import { cosLookup, sinLookup, TRIG_MAX_RATIO } from '../trigonometry.js';
import { divide, int16, type Point } from './geometry.js';

export type FinePoint = Point;

export const PIXEL = 8;
export const HALF_PIXEL = 4;

const FIRST_GUESS = 0x3fff;
const NEWTON_STEPS = 15;

export function finePoint({ x, y }: Point): FinePoint {
  return { x: int16(x * PIXEL), y: int16(y * PIXEL) };
}

/** The pixel that a fine point is in. */
export function pixelOf({ x, y }: FinePoint): Point {
  return { x: x >> 3, y: y >> 3 };
}

/** The point at `radius` from `center`, at an angle clockwise from the top. */
export function pointOnCircle(center: FinePoint, radius: number, angle: number): FinePoint {
  return {
    x: center.x + divide(radius * sinLookup(angle), TRIG_MAX_RATIO),
    y: center.y - divide(radius * cosLookup(angle), TRIG_MAX_RATIO),
  };
}

/**
 * The watch's square root: Newton's method for a fixed number of steps. Just below a square it swings between two
 * answers, so Math.sqrt would move some edges.
 */
export function roughRoot(square: number): number {
  if (square <= 0) return 0;
  const exact = Math.floor(Math.sqrt(square));
  if (exact > 16 && (exact + 1) ** 2 - 1 !== square) return exact;
  let root = FIRST_GUESS;
  for (let step = 0; step < NEWTON_STEPS; step++) root = Math.floor((Math.floor(square / root) + root) / 2);
  return root;
}
