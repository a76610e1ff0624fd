import { type Canvas, COMPOSITING } from '../graphics/canvas.js';
import { BLACK, CLEAR } from '../graphics/color.js';
import { clamp, clipRect, isEmpty, movedRect, type Point, type Rect, type Size } from '../graphics/geometry.js';
import { rowOnPage, type TextFlow, widthInside } from './flow.js';
import type { Font } from './font.js';
import { type Line, LineBreaker } from './line-breaker.js';

/** GTextOverflowMode. `fill` is `ellipsis` with newlines shown as spaces. */
export const OVERFLOW = { wordWrap: 0, ellipsis: 1, fill: 2 } as const;
/** GTextAlignment. */
export const TEXT_ALIGN = { left: 0, center: 1, right: 2 } as const;

export interface TextStyle {
  font: Font;
  /** By default, `wordWrap`. */
  overflow?: number;
  /** By default, `left`. */
  alignment?: number;
  flow?: TextFlow;
}

interface PlacedLine extends Point {
  line: Line;
}

function descent(font: Font): number {
  return Math.ceil(font.height / 5);
}

/** The columns that a line at `y` may use, or how far to move down when it does not fit on its page. */
function slotAt(box: Rect, y: number, { font, flow = {} }: TextStyle): { left: number; room: number } | number {
  const { perimeter } = flow;
  const paging = flow.paging && flow.paging.page.h > 0 ? flow.paging : undefined;
  const screenX = paging?.origin.x ?? box.x;
  const screenY = paging ? rowOnPage(paging.page, paging.origin.y + y - box.y) : y;
  const leftOnPage = paging ? paging.page.y + paging.page.h - screenY : Infinity;
  if (leftOnPage < font.height + descent(font)) return leftOnPage;
  if (!perimeter) return { left: box.x, room: box.w };

  // Only the lower half of a line, where the small letters are, has to be inside the screen.
  const edges = widthInside(perimeter, screenY + (font.height >> 1), screenY + font.height);
  const [left, right] = edges.map((edge) => clamp(edge, screenX, screenX + box.w)) as typeof edges;
  return { left: left - screenX + box.x, room: right - left };
}

function* placeLines(breaker: LineBreaker, box: Rect, style: TextStyle): Generator<PlacedLine> {
  const { font, overflow = OVERFLOW.wordWrap, alignment = TEXT_ALIGN.left, flow } = style;
  const pitch = Math.max(1, font.height + (flow?.lineSpacing ?? 0));
  const bottom = box.y + box.h;
  const truncates = overflow === OVERFLOW.ellipsis || overflow === OVERFLOW.fill;
  // Wrapped text, and the first line of any text, may hang out of the box.
  const fits = (y: number): boolean => (truncates && y !== box.y ? y + pitch : y) <= bottom;
  for (let y = box.y; !isEmpty(box) && !breaker.finished && fits(y); ) {
    const slot = slotAt(box, y, style);
    if (typeof slot === 'number') {
      y += slot;
      continue;
    }
    let line = breaker.takeLine(slot.room);
    if (truncates && !breaker.finished && y + 2 * pitch > bottom) line = breaker.withEllipsis(line, slot.room);
    const spare = slot.room - line.width;
    yield { line, x: slot.left + ([0, spare >> 1, spare][alignment] ?? 0), y };
    y += pitch;
  }
}

function breakerFor(text: string, { font, overflow }: TextStyle): LineBreaker {
  return new LineBreaker(text, font, overflow === OVERFLOW.fill);
}

/** The size that the text takes up in `box`. */
export function measureText(text: string, box: Rect, style: TextStyle): Size {
  const size = { w: 0, h: 0 };
  for (const { line, y } of placeLines(breakerFor(text, style), box, style)) {
    size.w = Math.max(size.w, line.width);
    size.h = y - box.y + style.font.height + (style.flow?.lineSpacing ?? 0);
  }
  return size;
}

/** Draws in the canvas's text colour. Only the canvas's clip cuts the text off, not `box`. */
export function drawText(canvas: Canvas, text: string, box: Rect, style: TextStyle): void {
  const { frame, drawable, state } = canvas;
  const onScreen = movedRect(box, state.box);
  const invisible = frame.color && state.textColor === CLEAR && state.compositing === COMPOSITING.set;
  if (invisible || clipRect(onScreen, drawable).h <= 0) return;

  const color = frame.color ? state.textColor | BLACK : state.textColor;
  const { font, flow } = style;
  const lineHeight = font.height + (flow?.lineSpacing ?? 0);
  const breaker = breakerFor(text, style);
  for (const { line, x, y } of placeLines(breaker, onScreen, style)) {
    const above = y + lineHeight + descent(font) <= drawable.y;
    for (const character of above ? [] : breaker.characters(line)) {
      const { left, top, width, height, pixels } = font.glyph(character.codepoint);
      const ink = { x: x + character.x + left, y: y + top, w: width, h: height };
      const shown = clipRect(ink, drawable);
      for (let row = shown.y; row < shown.y + shown.h; row++) {
        for (let column = shown.x; column < shown.x + shown.w; column++)
          if (pixels[(row - ink.y) * width + column - ink.x]) frame.set(column, row, color);
      }
    }
    if (y + lineHeight > drawable.y + drawable.h) return;
  }
}
