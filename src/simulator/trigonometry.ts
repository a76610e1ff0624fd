/** A full turn. */
export const TRIG_MAX_ANGLE = 0x1_0000;
/** A sine of 1. */
export const TRIG_MAX_RATIO = 0xffff;

const QUARTER = TRIG_MAX_ANGLE / 4;
const EIGHTH = TRIG_MAX_ANGLE / 8;
/** The watch samples a quarter wave, and the tangents of an eighth of a turn, in this many steps. */
const STEPS = 257;
const STEP_SIZE = 255;
/** It interpolates only over the first half of the samples, and apps' pixels depend on that. */
const INTERPOLATED_STEPS = 128;

function sineSample(step: number): number {
  return Math.round(TRIG_MAX_RATIO * Math.sin((step / STEPS) * (Math.PI / 2)));
}

export function sinLookup(angle: number): number {
  const withinHalf = Math.abs(angle) % (2 * QUARTER);
  const negative = angle < 0 !== Math.abs(angle) % TRIG_MAX_ANGLE >= 2 * QUARTER;
  const position = 4 * Math.min(withinHalf, 2 * QUARTER - withinHalf);
  const step = Math.floor(position / STEP_SIZE);
  const rise = step < INTERPOLATED_STEPS ? sineSample(step + 1) - sineSample(step) : 0;
  const sine = sineSample(step) + Math.floor(((position % STEP_SIZE) * rise) / STEP_SIZE);
  return negative ? -sine | 0 : sine;
}

export function cosLookup(angle: number): number {
  return sinLookup((angle + QUARTER) | 0);
}

/** The angle of a vector, from 0 to a full turn. */
export function atan2Lookup(y: number, x: number): number {
  if (y === 0) return x < 0 ? 2 * QUARTER : 0;
  if (y < 0) return 2 * QUARTER + atan2Lookup(-y, -x);
  if (x <= 0) return QUARTER + firstQuadrantAngle(-x, y);
  return firstQuadrantAngle(y, x);
}

function firstQuadrantAngle(y: number, x: number): number {
  if (y >= x) return EIGHTH + firstQuadrantAngle(y - x, x + y);
  const step = Math.floor(Math.floor((y * 0x1_0000) / x) / STEP_SIZE);
  return Math.min(EIGHTH - 1, Math.round((Math.atan(step / STEPS) * EIGHTH * 4) / Math.PI));
}
