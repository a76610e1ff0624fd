import { cosLookup, sinLookup, TRIG_MAX_RATIO } from '../trigonometry.js';
import { drawBitmap } from './blit.js';
import { type Canvas, COMPOSITING } from './canvas.js';
import { CLEAR, OPAQUE, opacityOf } from './color.js';
import { oneBitPainter } from './compositing.js';
import { roughRoot } from './eighths.js';
import { addPoints, clipRect, containsPoint, divide, type Point, type Rect, rect } from './geometry.js';
import { FORMAT, type Pixmap, rowOf, valueReader } from './pixmap.js';

/** Paints screen pixel (x, y) from the source's pixel (u, v). The rests, in 65535ths, point towards its neighbours. */
type Sampler = (x: number, y: number, u: number, v: number, restU: number, restV: number) => void;

function colorSampler({ frame, state: { compositing, tintColor } }: Canvas, source: Pixmap): Sampler {
  // The watch reads a one-bit bitmap as if it had a palette, and takes the index for a colour.
  const read = valueReader(source.format === FORMAT.oneBit ? { ...source, format: FORMAT.palette1 } : source);
  const tinted = compositing === COMPOSITING.or && tintColor !== CLEAR;
  const blended = tinted || compositing === COMPOSITING.set;
  return (x, y, u, v) => {
    const value = read(rowOf(source, v).offset, u);
    const color = source.palette?.[value] ?? value;
    frame.blend(x, y, tinted ? tintColor : color, blended ? opacityOf(color) : OPAQUE);
  };
}

/** Takes a vote among the four nearest bits, each weighted by how near it is. */
function bitSampler(canvas: Canvas, source: Pixmap): Sampler {
  const paint = oneBitPainter(canvas);
  const read = valueReader({ ...source, format: FORMAT.oneBit });
  const { w, h } = source.bounds;
  const vote = (u: number, v: number): number =>
    u < 0 || u >= w || v < 0 || v >= h ? 0 : 2 * read(v * source.rowSize, u) - 1;
  const weighted = (own: number, neighbour: number, rest: number): number =>
    own * ((TRIG_MAX_RATIO - Math.abs(rest)) >> 3) + neighbour * (Math.abs(rest) >> 3);
  return (x, y, u, v, restU, restV) => {
    const [nextU, nextV] = [u + Math.sign(restU), v + Math.sign(restV)];
    const ownRow = weighted(vote(u, v), vote(nextU, v), restU);
    const nextRow = weighted(vote(u, nextV), vote(nextU, nextV), restU);
    paint(x, y, Number(weighted(ownRow, nextRow, restV) > 0));
  };
}

/** The square of the screen that the watch looks at. It is generous, but centred `pivot` away from the target. */
function searchArea(bounds: Rect, pivot: Point, target: Point): Rect {
  const extent = (start: number, length: number, at: number): number =>
    2 * (Math.max(start + length - at, at - start) + 1);
  const reach = roughRoot(extent(bounds.x, bounds.w, pivot.x) ** 2 + extent(bounds.y, bounds.h, pivot.y) ** 2) + 2;
  return rect(target.x + pivot.x - reach, target.y + pivot.y - reach, 2 * reach, 2 * reach);
}

/** Draws a bitmap turned clockwise about its pixel `pivot`, which lands on `target`. */
export function drawRotatedBitmap(canvas: Canvas, source: Pixmap, pivot: Point, angle: number, target: Point): void {
  const { bounds } = source;
  if (angle === 0) {
    drawBitmap(canvas, source, rect(target.x - pivot.x, target.y - pivot.y, bounds.w, bounds.h));
    return;
  }
  const center = addPoints(target, canvas.state.box);
  const { drawable } = canvas;
  const area = containsPoint(bounds, pivot) ? clipRect(drawable, searchArea(bounds, pivot, center)) : drawable;
  const sample = canvas.frame.color ? colorSampler(canvas, source) : bitSampler(canvas, source);
  const [sine, cosine] = [sinLookup(-angle), cosLookup(-angle)];
  for (let y = area.y; y < area.y + area.h; y++) {
    for (let x = area.x; x < area.x + area.w; x++) {
      const across = cosine * (x - center.x) - sine * (y - center.y);
      const down = cosine * (y - center.y) + sine * (x - center.x);
      const u = pivot.x + divide(across, TRIG_MAX_RATIO);
      const v = pivot.y + divide(down, TRIG_MAX_RATIO);
      if (u < 0 || u >= bounds.w || v < 0 || v >= bounds.h) continue;
      const { minX, maxX } = rowOf(source, v);
      if (u >= minX && u <= maxX) sample(x, y, u, v, across % TRIG_MAX_RATIO, down % TRIG_MAX_RATIO);
    }
  }
}
