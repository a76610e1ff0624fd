import type { Point } from '../../formats/pdc.js';

/** A closed polygon. Its last point joins its first. */
export type Ring = readonly Point[];

/** A filled area. Its holes run the other way round from its outer ring. */
export interface Area {
  outer: Ring;
  holes: Ring[];
}

export interface Crossing {
  /** The edge runs from this point of the ring to the next. */
  edge: number;
  x: number;
  downward: boolean;
}

/** Where a ring's edges cross the level `y`. */
function crossingsAt(ring: Ring, y: number): Crossing[] {
  const crossings: Crossing[] = [];
  for (let edge = 0; edge < ring.length; edge++) {
    const from = ring[edge] as Point;
    const to = ring[(edge + 1) % ring.length] as Point;
    if (from[1] <= y === to[1] <= y) continue;
    const x = from[0] + ((y - from[1]) * (to[0] - from[0])) / (to[1] - from[1]);
    crossings.push({ edge, x, downward: to[1] > from[1] });
  }
  return crossings;
}

/** Positive for a ring that runs clockwise on the screen. */
export function signedArea(ring: Ring): number {
  return ring.reduce((sum, [x1, y1], index) => {
    const [x2, y2] = ring[(index + 1) % ring.length] as Point;
    return sum + (x1 * y2 - x2 * y1) / 2;
  }, 0);
}

export function encloses(ring: Ring, [x, y]: Point): boolean {
  return crossingsAt(ring, y).reduce((turns, at) => (at.x < x ? turns + (at.downward ? 1 : -1) : turns), 0) !== 0;
}

// A few points decide, since a hole may touch the edge around it.
function liesWithin(inner: Ring, outer: Ring): boolean {
  const samples = [0, 1, 2].map((third) => inner[Math.floor((third * inner.length) / 3)] as Point);
  return samples.filter((point) => encloses(outer, point)).length >= 2;
}

/** Sorts a path's rings into areas and their holes, by SVG's even-odd or nonzero rule. */
export function areasOf(rings: readonly Ring[], evenOdd: boolean): Area[] {
  const placed: { ring: Ring; clockwise: boolean; area?: Area }[] = [];
  const measured = rings.map((ring) => ({ ring, size: signedArea(ring) }));
  for (const { ring, size } of measured.sort((a, b) => Math.abs(b.size) - Math.abs(a.size))) {
    const clockwise = size > 0;
    const around = placed.findLast((larger) => liesWithin(ring, larger.ring));
    const isHole = around?.area && (evenOdd || clockwise !== around.clockwise);
    if (isHole) around.area?.holes.push(clockwise === around.clockwise ? ring.toReversed() : ring);
    placed.push({ ring, clockwise, area: isHole ? undefined : { outer: ring, holes: [] } });
  }
  return placed.flatMap(({ area }) => area ?? []);
}

function fromLeftmost(ring: Ring): [Point, ...Point[]] {
  const start = ring.reduce((best, [x], index) => (x < (ring[best] as Point)[0] ? index : best), 0);
  return [...ring.slice(start), ...ring.slice(0, start + 1)] as [Point, ...Point[]];
}

/**
 * One outline for an area with holes, which is all that a PDC path has. It goes into each hole and back along a level
 * line from the left. Taking the holes from left to right keeps those lines within the filled part, where none shows.
 */
export function singleOutline({ outer, holes }: Area): Ring {
  let outline = outer;
  for (const hole of holes.map(fromLeftmost).sort((a, b) => a[0][0] - b[0][0])) {
    const [x, y] = hole[0];
    const distance = (crossing: Crossing) => (crossing.x <= x ? x - crossing.x : Number.MAX_VALUE);
    const [nearest] = crossingsAt(outline, y).sort((a, b) => distance(a) - distance(b));
    if (!nearest) continue;
    const foot: Point = [nearest.x, y];
    outline = outline.slice(0, nearest.edge + 1).concat([foot], hole, [foot], outline.slice(nearest.edge + 1));
  }
  return outline;
}
