import type { Point } from '../../formats/pdc.js';
import { type Area, encloses, type Ring, signedArea } from './rings.js';

const SHIFT = 0.5;
/** An arm that is thinner than this keeps its height: with its top and bottom on one row, the watch would drop it. */
const THINNEST_TRIMMED = 1.5;
/** The work grows with the square of this, and no watch has the memory for many such paths. */
const MAX_POINTS = 1000;

function withoutRepeats(ring: Ring): Ring {
  return ring.filter(([x, y], index) => {
    const [nextX, nextY] = ring[(index + 1) % ring.length] as Point;
    return Math.hypot(nextX - x, nextY - y) > 1e-6;
  });
}

/**
 * The watch fills a path expecting a stroke around it: it leaves out the columns of its left and right edges, and takes
 * in the rows of its top and bottom. So an area without a stroke is widened and flattened by half a pixel a side.
 */
export function fitBareFill(area: Area): Area {
  const { outer, holes } = area;
  if (outer.length + holes.flat().length > MAX_POINTS) return area;
  const turn = Math.sign(signedArea(outer));
  const isFilled = (point: Point) => encloses(outer, point) && !holes.some((hole) => encloses(hole, point));
  const edgeShift = ([x1, y1]: Point, [x2, y2]: Point): Point => {
    const length = Math.hypot(x2 - x1, y2 - y1);
    const [outwardX, inwardY] = [(turn * (y2 - y1)) / length, (turn * (x2 - x1)) / length];
    const isThick = isFilled([(x1 + x2) / 2, (y1 + y2) / 2 + Math.sign(inwardY) * THINNEST_TRIMMED]);
    return [outwardX, isThick ? inwardY : 0];
  };
  const fit = (ring: Ring): Ring => {
    const points = withoutRepeats(ring);
    const shifts = points.map((point, index) => edgeShift(point, points[(index + 1) % points.length] as Point));
    const moved = points.map((point, index): Point => {
      const [before, after] = [shifts.at(index - 1) as Point, shifts[index] as Point];
      const along = (axis: 0 | 1) => point[axis] + SHIFT * Math.max(-1, Math.min(1, before[axis] + after[axis]));
      return [along(0), along(1)];
    });
    return moved.length > 2 ? moved : ring;
  };
  return { outer: fit(outer), holes: holes.map(fit) };
}
