import type { GraphicsContext } from '../api/graphics/context.js';
import { systemFont } from '../api/graphics/fonts.js';
import { drawBitmap } from '../graphics/blit.js';
import { COMPOSITING } from '../graphics/canvas.js';
import { ALIGN, alignRect, divide, insetRect, type Rect, rect } from '../graphics/geometry.js';
import { FORMAT, type Pixmap } from '../graphics/pixmap.js';
import { drawText, measureText, OVERFLOW, TEXT_ALIGN, type TextStyle } from '../text/layout.js';
import type { Layer } from './layer.js';
import { CellLayer } from './menu-layer.js';
import { themeOf } from './theme.js';

/** How far a round screen's cells keep from its sides, when they are in the middle and when they are not. */
export const [FOCUSED_INSET, UNFOCUSED_INSET] = [16, 34];
const TEXT_PADDING = 10;
const DESCENT = 4;

export interface CellContent {
  title: string;
  subtitle: string | undefined;
  icon: Pixmap | undefined;
}

export function sidesInset(box: Rect, inset: number): Rect {
  return insetRect(box, { top: 0, bottom: 0, left: inset, right: inset });
}

export function isHighlighted(cell: Layer): boolean {
  return cell instanceof CellLayer && cell.highlighted;
}

function styleOf({ app }: Layer, fontKey: string, alignment: number = TEXT_ALIGN.left): TextStyle {
  return { font: systemFont(app, fontKey).font, overflow: OVERFLOW.fill, alignment };
}

/** A one-bit icon takes the colour of the text. */
function drawIcon(context: GraphicsContext, icon: Pixmap, box: Rect): void {
  const { compositing } = context.state;
  const usual = compositing === COMPOSITING.assign ? COMPOSITING.set : compositing;
  context.set({ compositing: icon.format === FORMAT.oneBit ? COMPOSITING.tint : usual });
  drawBitmap(context, icon, box);
}

/** The icon on the left, and the title over the subtitle beside it. */
function drawAcross(context: GraphicsContext, cell: Layer, { title, subtitle, icon }: CellContent): void {
  const { titleFont, subtitleFont, cellInset, iconColumn } = themeOf(cell.app.platform);
  const [large, small] = [styleOf(cell, titleFont), styleOf(cell, subtitleFont)];
  const { bounds } = cell;
  const margin = divide(
    bounds.h - large.font.height - (subtitle === undefined ? 0 : small.font.height) - TEXT_PADDING,
    2,
  );
  if (icon) {
    const inside = insetRect(bounds, { top: margin, bottom: margin, left: cellInset, right: cellInset });
    drawIcon(context, icon, alignRect(icon.bounds, inside, ALIGN.left, true));
  }
  const indent = cellInset + (icon ? iconColumn : 0);
  const line = (y: number, { font }: TextStyle): Rect =>
    rect(bounds.x + indent, bounds.y + margin + y, bounds.w - indent, font.height + DESCENT);
  drawText(context, title, line(0, large), large);
  drawText(context, subtitle ?? '', line(large.font.height, small), small);
}

/** Icon, title and subtitle in a centred column. The icon is left out first when they do not fit, then the subtitle. */
function drawStacked(context: GraphicsContext, cell: Layer, { title, subtitle, icon }: CellContent): void {
  const { titleFont, subtitleFont } = themeOf(cell.app.platform);
  const [large, small] = [styleOf(cell, titleFont, TEXT_ALIGN.center), styleOf(cell, subtitleFont, TEXT_ALIGN.center)];
  const focused = isHighlighted(cell);
  const box = sidesInset(cell.bounds, focused ? FOCUSED_INSET : UNFOCUSED_INSET);
  const line = large.font.height;
  if (line > box.h) return;

  const [wantedIcon, wantedSubtitle] = [icon?.bounds.h ?? 0, focused && subtitle !== undefined ? small.font.height : 0];
  const choices: [icon: number, subtitle: number][] = [
    [wantedIcon, wantedSubtitle],
    [0, wantedSubtitle],
    [wantedIcon, 0],
  ];
  const fits = choices.find(([above, below]) => above + line + below <= box.h);
  const [iconHeight, subtitleHeight] = fits ?? [0, 0];
  const twoLines = (!fits || wantedIcon + wantedSubtitle === 0) && 2 * line <= box.h;
  const titleHeight = measureText(title, { ...box, h: twoLines ? 2 * line : line }, large).h;

  const column = alignRect({ ...box, h: iconHeight + titleHeight + subtitleHeight }, box, ALIGN.center, true);
  const top = column.y + iconHeight;
  if (icon && iconHeight > 0 && icon.bounds.w <= column.w)
    drawIcon(context, icon, alignRect(icon.bounds, column, ALIGN.top));
  if (subtitleHeight > 0)
    drawText(
      context,
      subtitle ?? '',
      rect(box.x, top + titleHeight - small.font.capOffset, box.w, subtitleHeight),
      small,
    );
  drawText(context, title, rect(box.x, top - large.font.capOffset, box.w, titleHeight), large);
}

export function drawBasicCell(context: GraphicsContext, cell: Layer, content: CellContent): void {
  (cell.app.platform.round ? drawStacked : drawAcross)(context, cell, content);
}

export function drawTitleCell(context: GraphicsContext, cell: Layer, title: string): void {
  const { y, w, h } = cell.bounds;
  drawText(context, title, rect(3, y - 4, w - 3, h), styleOf(cell, 'GOTHIC_28'));
}

export function drawHeaderCell(context: GraphicsContext, cell: Layer, title: string): void {
  const { x, y, w, h } = cell.bounds;
  drawText(context, title, rect(x + 2, y - 1, w, h), styleOf(cell, 'GOTHIC_14_BOLD'));
}
