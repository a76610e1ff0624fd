import type { Point } from '../../formats/pdc.js';

type Ring = readonly Point[];

interface Crossing {
  /** The edge runs from this point of the ring to the next. */
  edge: number;
  x: number;
  downward: boolean;
}

/** Where a ring's edges cross the level `y`. */
export function crossingsAt(ring: Ring, y: number): Crossing[] {
  const crossings: Crossing[] = [];
  for (const [edge, [x1, y1]] of ring.entries()) {
    const [x2, y2] = ring[(edge + 1) % ring.length] as Point;
    if (y1 <= y !== y2 <= y) crossings.push({ edge, x: x1 + ((y - y1) * (x2 - x1)) / (y2 - y1), downward: y2 > y1 });
  }
  return crossings;
}

function signedArea(ring: Ring): number {
  return ring.reduce((sum, [x1, y1], index) => {
    const [x2, y2] = ring[(index + 1) % ring.length] as Point;
    return sum + (x1 * y2 - x2 * y1) / 2;
  }, 0);
}

function encloses(ring: Ring, [x, y]: Point): boolean {
  return crossingsAt(ring, y).filter((crossing) => crossing.x < x).length % 2 === 1;
}

/** The position in a ring of a point that another ring encloses, or -1. A few points tell, as a hole may touch its edge. */
function pointInside(inner: Ring, outer: Ring): number {
  const samples = [0, 1, 2].map((third) => Math.floor((third * inner.length) / 3));
  const inside = samples.filter((index) => encloses(outer, inner[index] as Point));
  return inside.length >= 2 ? (inside[0] as number) : -1;
}

/** Walks into the inner ring and back along one level line. The watch fills row by row, so that line never shows. */
function bridged(outer: Ring, inner: Ring, start: number): Ring {
  const [x, y] = inner[start] as Point;
  const [nearest] = crossingsAt(outer, y).sort((a, b) => Math.abs(a.x - x) - Math.abs(b.x - x));
  if (!nearest) return outer;
  const foot: Point = [nearest.x, y];
  const loop = [...inner.slice(start), ...inner.slice(0, start + 1)];
  return [...outer.slice(0, nearest.edge + 1), foot, ...loop, foot, ...outer.slice(nearest.edge + 1)];
}

/**
 * Makes one polygon of each outermost ring and the rings within it, since a PDC path has a single outline.
 * The watch fills by the nonzero rule, so for even-odd each level is made to run against the one around it.
 */
export function joinHoles(rings: readonly Ring[], evenOdd: boolean): Ring[] {
  const placed: { ring: Ring; clockwise: boolean; group: { polygon: Ring } }[] = [];
  const groups: { polygon: Ring }[] = [];
  const measured = rings.map((ring) => ({ ring, area: signedArea(ring) }));
  for (const { ring, area } of measured.sort((a, b) => Math.abs(b.area) - Math.abs(a.area))) {
    const around = placed.findLast((larger) => pointInside(ring, larger.ring) >= 0);
    const clockwise = evenOdd && around ? !around.clockwise : area > 0;
    const directed = clockwise === area > 0 ? ring : ring.toReversed();
    const group = around?.group ?? { polygon: directed };
    if (around)
      group.polygon = bridged(group.polygon, directed, directed.indexOf(ring[pointInside(ring, around.ring)] as Point));
    else groups.push(group);
    placed.push({ ring, clockwise, group });
  }
  return groups.map(({ polygon }) => polygon);
}
