export interface Point {
  readonly x: number;
  readonly y: number;
}

export interface Size {
  readonly w: number;
  readonly h: number;
}

export interface Rect extends Point, Size {}

export interface Insets {
  readonly top: number;
  readonly right: number;
  readonly bottom: number;
  readonly left: number;
}

/** GAlign. */
export const ALIGN = {
  center: 0,
  topLeft: 1,
  topRight: 2,
  top: 3,
  left: 4,
  bottom: 5,
  right: 6,
  bottomRight: 7,
  bottomLeft: 8,
} as const;

/** For each GAlign, the share of the spare width and of the spare height that goes before the rectangle. */
const SPARE_BEFORE: readonly (readonly [number, number])[] = [
  [0.5, 0.5],
  [0, 0],
  [1, 0],
  [0.5, 0],
  [0, 0.5],
  [0.5, 1],
  [1, 0.5],
  [1, 1],
  [0, 1],
];

export const ORIGIN: Point = { x: 0, y: 0 };
export const EMPTY_RECT: Rect = { x: 0, y: 0, w: 0, h: 0 };

export function rect(x: number, y: number, w: number, h: number): Rect {
  return { x, y, w, h };
}

/** Division as C does it, towards zero. */
export function divide(dividend: number, divisor: number): number {
  return (dividend / divisor) | 0;
}

export function clamp(value: number, least: number, most: number): number {
  return value < least ? least : Math.min(value, most);
}

/** What a 16-bit coordinate holds after it is given `value`. */
export function int16(value: number): number {
  return (value << 16) >> 16;
}

export function addPoints(a: Point, b: Point): Point {
  return { x: int16(a.x + b.x), y: int16(a.y + b.y) };
}

export function movedRect(box: Rect, by: Point): Rect {
  return rect(int16(box.x + by.x), int16(box.y + by.y), box.w, box.h);
}

export function samePoint(a: Point, b: Point): boolean {
  return a.x === b.x && a.y === b.y;
}

export function sameSize(a: Size, b: Size): boolean {
  return a.w === b.w && a.h === b.h;
}

export function sameRect(a: Rect, b: Rect): boolean {
  return samePoint(a, b) && sameSize(a, b);
}

export function isEmpty({ w, h }: Size): boolean {
  return w === 0 || h === 0;
}

/** The same area, with no negative size. */
export function standardRect({ x, y, w, h }: Rect): Rect {
  return rect(Math.min(x, x + w), Math.min(y, y + h), Math.abs(w), Math.abs(h));
}

function clipRange(start: number, length: number, least: number, most: number): [start: number, length: number] {
  if (start >= least && start > most) return [most, 0];
  const from = Math.max(start, least);
  const rest = start < least ? Math.max(0, start + length - least) : length;
  return [from, Math.min(rest, most - from)];
}

/** The part of `box` inside `limit`. When there is none, an empty rectangle on the edge of `limit`. */
export function clipRect(box: Rect, limit: Rect): Rect {
  const [x, w] = clipRange(box.x, box.w, limit.x, limit.x + limit.w);
  const [y, h] = clipRange(box.y, box.h, limit.y, limit.y + limit.h);
  return rect(x, y, w, h);
}

export function containsPoint(box: Rect, point: Point): boolean {
  const { x, y, w, h } = standardRect(box);
  return point.x >= x && point.x < x + w && point.y >= y && point.y < y + h;
}

export function centerOf({ x, y, w, h }: Rect): Point {
  return { x: x + divide(w, 2), y: y + divide(h, 2) };
}

export function insetRect(box: Rect, { top, right, bottom, left }: Insets): Rect {
  const { x, y, w, h } = standardRect(box);
  const inner = rect(x + left, y + top, w - left - right, h - top - bottom);
  return inner.w < 0 || inner.h < 0 ? EMPTY_RECT : inner;
}

/** `box` placed in `outer` by a GAlign. With `shrink` it is first cut down to fit. */
export function alignRect(box: Rect, outer: Rect, alignment: number, shrink = false): Rect {
  const [w, h] = shrink ? [Math.min(box.w, outer.w), Math.min(box.h, outer.h)] : [box.w, box.h];
  const spare = SPARE_BEFORE[alignment];
  if (!spare) return rect(box.x, box.y, w, h);
  return rect(outer.x + Math.trunc((outer.w - w) * spare[0]), outer.y + Math.trunc((outer.h - h) * spare[1]), w, h);
}
