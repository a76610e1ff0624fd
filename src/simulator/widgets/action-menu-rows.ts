import type { GraphicsContext } from '../api/graphics/context.js';
import { systemFont } from '../api/graphics/fonts.js';
import { BLACK, DARK_GRAY, WHITE } from '../graphics/color.js';
import { ALIGN, alignRect, divide, insetRect, type Rect, rect } from '../graphics/geometry.js';
import { fillRect } from '../graphics/rectangles.js';
import { stopsAtFirmware3 } from '../os/identity.js';
import type { App } from '../runtime/app.js';
import { drawText, measureText, OVERFLOW, TEXT_ALIGN, type TextStyle } from '../text/layout.js';
import type { Layer } from './layer.js';
import { FOCUSED_INSET, sidesInset, UNFOCUSED_INSET } from './menu-cells.js';
import type { MenuSource } from './menu-layout.js';
import { type Theme, themeOf } from './theme.js';

export const THIN_COLUMNS = 3;
const MORE = '»';
const [ROUND_FOCUSED_HEIGHT, ROUND_UNFOCUSED_HEIGHT] = [68, 32];
const CORNER_RADIUS = 4;

/** What an action menu shows now. */
export interface ActionList {
  items: readonly { label: string; opensLevel: boolean }[];
  selected: number;
  /** Whether the items are in a grid, three to a row. */
  thin: boolean;
  centered: boolean;
  box: Rect;
}

/** Draws the items of an action menu's level as the rows of a menu. */
export class ActionRows implements MenuSource {
  private readonly theme: Theme;
  private readonly style: TextStyle;
  private readonly color: boolean;

  constructor(
    private readonly app: App,
    private readonly list: ActionList,
  ) {
    this.theme = themeOf(app.platform);
    this.style = {
      font: systemFont(app, stopsAtFirmware3(app.platform) ? this.theme.smallTitleFont : this.theme.titleFont).font,
    };
    this.color = app.device.platform.color;
  }

  rows(): number {
    return Math.ceil(this.list.items.length / (this.list.thin ? THIN_COLUMNS : 1));
  }

  cellHeight({ row }: { row: number }): number {
    const { selected, thin } = this.list;
    if (thin) return this.style.font.height;
    if (this.app.platform.round) return row === selected ? ROUND_FOCUSED_HEIGHT : ROUND_UNFOCUSED_HEIGHT;
    return this.textHeight(row) + (this.color ? 4 : 8);
  }

  separatorHeight(): number {
    if (this.app.platform.round) return this.list.thin ? 10 : 1;
    return this.color ? Math.max(10, this.theme.smallCellHeight - this.style.font.height) + 1 : 10;
  }

  /** The room above the first row, which is what centres a short list. */
  headerHeight(): number {
    const { items, centered, thin, box } = this.list;
    if (thin && this.app.platform.round) {
      const step = this.style.font.height + this.separatorHeight();
      return Math.max(0, divide(box.h - this.rows() * step - this.separatorHeight(), 2));
    }
    if (thin || !(centered || items.length === 1)) return 0;
    const text = items.reduce((sum, _, row) => sum + this.textHeight(row), 0);
    return Math.max(0, divide(box.h - text, 2) - this.separatorHeight() - 6 * items.length);
  }

  drawSeparator(): void {}

  drawRow(context: GraphicsContext, cell: Layer, { row }: { row: number }): void {
    const { items, thin } = this.list;
    if (!thin) {
      (this.app.platform.round ? this.drawRound : this.drawWide).call(this, context, cell.bounds, row);
      return;
    }
    const strip = this.app.platform.round ? sidesInset(cell.bounds, 25) : cell.bounds;
    const width = divide(strip.w, this.app.platform.round ? Math.min(THIN_COLUMNS, items.length) : THIN_COLUMNS);
    items.slice(THIN_COLUMNS * row, THIN_COLUMNS * (row + 1)).forEach(({ label }, column) => {
      const box = rect(strip.x + column * width, strip.y, width, strip.h);
      const margin = divide(width, 6);
      this.prepare(
        context,
        THIN_COLUMNS * row + column,
        insetRect(box, { top: 1, bottom: 1, left: margin, right: margin }),
      );
      drawText(
        context,
        label,
        { ...box, y: box.y - 4 },
        { ...this.style, overflow: OVERFLOW.ellipsis, alignment: TEXT_ALIGN.center },
      );
    });
  }

  /** Sets the text's colour. Without greys, the selected item is black on a white patch. */
  private prepare(context: GraphicsContext, index: number, patch: Rect): void {
    const selected = index === this.list.selected;
    if (selected && !this.color) context.with({ fillColor: WHITE }, () => fillRect(context, patch, CORNER_RADIUS));
    const [chosen, other] = this.color ? [WHITE, DARK_GRAY] : [BLACK, WHITE];
    context.set({ textColor: selected ? chosen : other });
  }

  /** A label gets two lines at most. */
  private textHeight(row: number): number {
    const { label = '', opensLevel = false } = this.list.items[row] ?? {};
    const box = { ...this.labelBox(rect(0, 0, this.list.box.w, 0), opensLevel), h: 2 * this.style.font.height };
    return measureText(label, box, { ...this.style, overflow: OVERFLOW.ellipsis }).h;
  }

  private labelBox(bounds: Rect, opensLevel: boolean): Rect {
    const { cellInset } = this.theme;
    const box = sidesInset(bounds, this.color ? cellInset : 2 * cellInset);
    return opensLevel
      ? { ...box, w: box.w - cellInset - measureText(MORE, { ...box, h: this.style.font.height }, this.style).w }
      : box;
  }

  private drawWide(context: GraphicsContext, bounds: Rect, index: number): void {
    const { label = '', opensLevel = false } = this.list.items[index] ?? {};
    const selected = index === this.list.selected;
    const lift = selected && !this.color ? 2 : 0;
    const lines = { ...bounds, y: bounds.y - lift, h: bounds.h - (this.color ? 4 : 8) };
    this.prepare(context, index, { ...sidesInset(bounds, this.theme.cellInset), h: bounds.h - 2 });
    drawText(context, label, this.labelBox(lines, opensLevel), { ...this.style, overflow: OVERFLOW.ellipsis });
    if (!opensLevel || !selected) return;
    const y = lines.y + (this.color ? -3 : 0);
    drawText(context, MORE, { ...this.labelBox(lines, false), y }, { ...this.style, alignment: TEXT_ALIGN.right });
  }

  private drawRound(context: GraphicsContext, bounds: Rect, index: number): void {
    const { label = '', opensLevel = false } = this.list.items[index] ?? {};
    const selected = index === this.list.selected;
    const font = selected ? this.style.font : systemFont(this.app, this.theme.smallTitleFont).font;
    const style = { font, overflow: OVERFLOW.ellipsis, alignment: TEXT_ALIGN.center };
    const showsMore = selected && opensLevel;
    const box = {
      ...sidesInset(bounds, selected ? FOCUSED_INSET : UNFOCUSED_INSET),
      h: bounds.h - (showsMore ? divide(font.height * 2, 5) + 7 : 0),
    };
    const text = alignRect({ ...box, ...measureText(label, box, style) }, box, ALIGN.center, true);
    this.prepare(context, index, bounds);
    drawText(context, label, { ...text, y: text.y - font.capOffset }, style);
    if (!showsMore) return;
    const both = alignRect({ ...bounds, h: text.h + font.height }, bounds, ALIGN.center, true);
    drawText(context, MORE, alignRect({ ...bounds, h: font.height }, both, ALIGN.bottom), style);
  }
}
