import { TRIG_MAX_ANGLE } from '../trigonometry.js';
import { type FinePoint, HALF_PIXEL, PIXEL, pointOnCircle, roughRoot } from './eighths.js';
import { divide } from './geometry.js';
import type { Pen } from './pen.js';

export const QUARTER_TURN = TRIG_MAX_ANGLE / 4;

/** A part of a ring or disc. Lengths are in eighths of a pixel, and angles run clockwise from the top. */
export interface Sector {
  center: FinePoint;
  outer: number;
  inner: number;
  start: number;
  end: number;
}

/** One of a sector's two straight sides. */
interface Side {
  inUpperHalf: boolean;
  top: FinePoint;
  bottom: FinePoint;
}

/** The part of a row that lies between the sides. When `from` is beyond `to`, it is the part outside them. */
interface Opening {
  from: number;
  to: number;
}

function quadrantOf(angle: number): number {
  return (angle & (TRIG_MAX_ANGLE - 1)) >> 14;
}

function isUpper(quadrant: number): boolean {
  return quadrant === 0 || quadrant === 3;
}

function sideAt({ center, outer, inner }: Sector, angle: number): Side {
  const inUpperHalf = isUpper(quadrantOf(angle));
  const [far, near] = [pointOnCircle(center, outer, angle), pointOnCircle(center, Math.max(0, inner), angle)];
  const farIsOnTop = far.y === near.y ? inUpperHalf : far.y < near.y;
  return { inUpperHalf, top: farIsOnTop ? far : near, bottom: farIsOnTop ? near : far };
}

/** Where a side crosses the row at `distance` from the centre in its own half, or else its nearest end. */
function crossing({ inUpperHalf, top, bottom }: Side, center: FinePoint, distance: number): number {
  const y = inUpperHalf ? center.y - distance : center.y + distance;
  if (y < top.y) return top.x;
  if (y >= bottom.y) return bottom.x;
  return top.x + divide((bottom.x - top.x) * (y - top.y), bottom.y - top.y);
}

function halvesCovered({ start, end }: Sector): { upper: boolean; lower: boolean } {
  const [first, last] = [quadrantOf(start), quadrantOf(end)];
  const steps = first === last && end - start > QUARTER_TURN ? 4 : (last - first) & 3;
  const passed = Array.from({ length: Math.max(1, steps) }, (_, step) => (first + step) & 3);
  return {
    upper: start !== end && [...passed, last].some(isUpper),
    lower: start !== end && (!passed.every(isUpper) || (!isUpper(last) && end % QUARTER_TURN !== 0)),
  };
}

function halfChord(radius: number, distance: number): number {
  return roughRoot(((radius * radius) & ~7) - distance * distance);
}

/** Fills a sector in pairs of rows, from its centre outwards. */
class SectorFill {
  private readonly sides: [start: Side, end: Side] | undefined;

  constructor(
    private readonly pen: Pen,
    private readonly sector: Sector,
  ) {
    const { start, end } = sector;
    this.sides = end - start < TRIG_MAX_ANGLE ? [sideAt(sector, start), sideAt(sector, end)] : undefined;
  }

  draw(): void {
    const { center, outer, inner } = this.sector;
    const { upper, lower } = this.sides ? halvesCovered(this.sector) : { upper: true, lower: true };
    const centerRow = center.y >> 3;
    const hasMiddleRow = (center.y & 7) === HALF_PIXEL;
    if (hasMiddleRow) this.drawRow(centerRow, 0, inner >= PIXEL, this.middleOpening());
    for (let step = 0; step < outer >> 3; step++) {
      const distance = step * PIXEL + (hasMiddleRow ? PIXEL : HALF_PIXEL);
      const hollow = step < inner >> 3;
      const [above, below] = [centerRow - step - 1, centerRow + step + Number(hasMiddleRow)];
      if (upper && this.pen.reachesRow(above)) this.drawRow(above, distance, hollow, this.opening(distance, true));
      if (lower && this.pen.reachesRow(below)) this.drawRow(below, distance, hollow, this.opening(distance, false));
    }
  }

  /** The opening that the sides in one half leave, or the sides in both when `upper` is undefined. */
  private opening(distance: number, upper?: boolean): Opening {
    const { center, outer } = this.sector;
    const opening = { from: center.x - outer, to: center.x + outer };
    for (const [index, side] of this.sides?.entries() ?? []) {
      if (side.inUpperHalf === !upper && upper !== undefined) continue;
      // Clockwise is rightwards above the centre, and leftwards below it.
      opening[side.inUpperHalf === (index === 0) ? 'from' : 'to'] = crossing(side, center, distance);
    }
    return opening;
  }

  private middleOpening(): Opening {
    const opening = this.opening(-HALF_PIXEL);
    return opening.from === opening.to ? this.opening(HALF_PIXEL) : opening;
  }

  private drawRow(y: number, distance: number, hollow: boolean, opening: Opening): void {
    const { center, outer, inner } = this.sector;
    const reach = halfChord(outer, distance);
    const hole = hollow ? halfChord(inner, distance) : 0;
    this.drawThrough(opening, y, center.x - reach, hollow ? center.x - hole : center.x + reach);
    if (hollow) this.drawThrough(opening, y, center.x + hole, center.x + reach);
  }

  private drawThrough({ from, to }: Opening, y: number, left: number, right: number): void {
    const [start, end] = [Math.max(from, left), Math.min(to, right)];
    const inverted = from > to || (from === to && this.sector.end - this.sector.start > TRIG_MAX_ANGLE / 2);
    if (inverted) this.drawRun(y, left, end);
    this.drawRun(y, start, inverted ? right : end);
  }

  private drawRun(y: number, left: number, right: number): void {
    if (left <= right) this.pen.run('row', y, left, right - PIXEL);
  }
}

export function fillSector(pen: Pen, sector: Sector): void {
  new SectorFill(pen, sector).draw();
}
