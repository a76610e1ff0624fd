import type { Point } from '../../formats/pdc.js';
import { type Area, type Ring, signedArea } from './rings.js';

const HALF_PIXEL = 0.5;
const TINY = 1e-6;

function withoutRepeats(ring: Ring): Ring {
  return ring.filter(([x, y], index) => {
    const [nextX, nextY] = ring[(index + 1) % ring.length] as Point;
    return Math.hypot(nextX - x, nextY - y) > TINY;
  });
}

/** For the edge that ends at each point: 1 if it goes down, -1 if up, 0 if it is level. */
function descents(ring: Ring): number[] {
  return ring.map(([, y], index) => {
    const drop = y - (ring.at(index - 1) as Point)[1];
    return Math.abs(drop) < TINY ? 0 : Math.sign(drop);
  });
}

/** The watch gives a level edge's row to the edge that leads into it: the row above when that comes down. */
function fittedRows(ring: Ring, going: readonly number[]): number[] {
  const rows = ring.map(([, y]) => y + HALF_PIXEL);
  const first = Math.max(0, going.findIndex(Boolean));
  for (let step = 0; step < ring.length; step++) {
    const index = (first + step) % ring.length;
    const [arriving = 0, before] = [going[index], rows.at(index - 1) as number];
    if (arriving === 0) rows[index] = before;
    else if (going[(index + 1) % ring.length] === 0) {
      const row = (ring[index] as Point)[1] - arriving * HALF_PIXEL;
      // With its top and bottom on one row, an arm one pixel thick would vanish.
      const collapses = going.at(index - 1) === 0 && Math.abs(row - before) < HALF_PIXEL;
      rows[index] = collapses ? row + arriving : row;
    }
  }
  return rows;
}

function fitRing(source: Ring, turn: number): Ring {
  const ring = withoutRepeats(source);
  if (ring.length < 3) return source;
  const going = descents(ring);
  const rows = fittedRows(ring, going);
  return ring.map(([x], index): Point => {
    const side = Math.sign((going[index] as number) + (going[(index + 1) % ring.length] as number));
    return [x + turn * side * HALF_PIXEL, rows[index] as number];
  });
}

/**
 * The watch fills a path expecting a stroke around it: it leaves out the columns of its left and right edges, and takes
 * in the rows of its top and bottom. So an area without a stroke has its edges moved by half a pixel to make up for that.
 */
export function fitBareFill({ outer, holes }: Area): Area {
  const turn = Math.sign(signedArea(outer));
  return { outer: fitRing(outer, turn), holes: holes.map((hole) => fitRing(hole, turn)) };
}
