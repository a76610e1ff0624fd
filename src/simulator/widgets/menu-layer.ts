import type { GraphicsContext } from '../api/graphics/context.js';
import { BUTTONS } from '../device/device.js';
import { BLACK, WHITE } from '../graphics/color.js';
import { clipRect, isEmpty, movedRect, type Rect, rect } from '../graphics/geometry.js';
import { fillRect } from '../graphics/rectangles.js';
import type { App } from '../runtime/app.js';
import { Handle } from '../runtime/handles.js';
import { type Animation, Animator } from './animation.js';
import { Clicks } from './clicks.js';
import { easeOut, FULL_PROGRESS, interpolate, SNAP_MS } from './curves.js';
import { Part } from './layer.js';
import { type Cell, compareIndexes, layOut, type MenuIndex, type MenuSource } from './menu-layout.js';
import { ScrollLayer } from './scroll-layer.js';
import { themeOf } from './theme.js';
import { fillBackground } from './window.js';

/** MenuRowAlign. */
export const ROW_ALIGN = { none: 0, center: 1, top: 2, bottom: 3 } as const;
export const MENU_LAYER = new Handle<MenuLayer>('MenuLayer');

const [BOTTOM_PADDING, REPEAT_MS, LONG_CLICK_MS] = [20, 100, 500];

export interface CellColors {
  background: number;
  foreground: number;
}

/** The layer that a menu's callbacks draw each cell in. */
export class CellLayer extends Part {
  highlighted = false;
}

export class MenuLayer extends ScrollLayer {
  override shadowHidden = true;
  source: MenuSource = { rows: () => 0, drawRow: () => {} };
  selection: MenuIndex = { section: 0, row: 0 };
  normal: CellColors = { background: WHITE, foreground: BLACK };
  highlight: CellColors = { background: BLACK, foreground: WHITE };
  padBottom = true;
  private readonly cell: CellLayer;
  private glide: Animation | undefined;
  /** How far the highlight still is from the selected row. */
  private lag = 0;

  constructor(app: App, address: number, frame: Rect) {
    super(app, address, frame);
    MENU_LAYER.attach(app, address, this);
    this.cell = new CellLayer(app, frame);
    this.cell.parent = this.content;
    this.content.clips = !app.platform.round;
  }

  /** Whether the selected row stays in the middle, with the others moving past it. */
  get centerFocused(): boolean {
    return !this.content.clips;
  }

  set centerFocused(centered: boolean) {
    this.content.clips = !centered;
    this.reload();
  }

  reload(): void {
    const last = this.layOut().at(-1);
    this.setContentSize({
      w: this.frame.w,
      h: (last ? last.y + last.height : 0) + (this.padBottom ? BOTTOM_PADDING : 0),
    });
    this.select(this.selection, ROW_ALIGN.none, false);
  }

  /** An index past the end selects the last section or row. */
  select(wanted: MenuIndex, alignment: number, animated: boolean): void {
    const previous = this.selection;
    const section = Math.max(0, Math.min(wanted.section, (this.source.sections?.() ?? 1) - 1));
    const before = this.selectedCell(this.layOut());
    const rows = this.source.rows(section);
    if (rows > 0) this.selection = { section, row: Math.min(wanted.row, rows - 1) };
    const after = this.selectedCell(this.layOut());
    if (after) this.reveal(after, before?.y ?? after.y, this.centerFocused ? ROW_ALIGN.center : alignment, animated);
    this.markDirty();
    if (compareIndexes(previous, this.selection) !== 0) this.source.selected?.(this.selection, previous);
  }

  selectNext(up: boolean, alignment: number, animated: boolean): void {
    const rows = this.layOut().filter((cell) => !cell.isHeader);
    const cell = up
      ? rows.findLast((row) => compareIndexes(row, this.selection) < 0)
      : rows.find((row) => compareIndexes(row, this.selection) > 0);
    const next = cell && { section: cell.section, row: cell.row };
    this.select(next ? (this.source.willSelect?.(next, this.selection) ?? next) : this.selection, alignment, animated);
  }

  override destroy(): void {
    this.glide?.unschedule();
    super.destroy();
    this.cell.destroy();
  }

  protected override configureClicks(): void {
    const clicks = this.app.use(Clicks);
    const { clicked, longClicked } = this.source;
    for (const button of [BUTTONS.up, BUTTONS.down]) {
      clicks.config(button).single = {
        handler: () => this.selectNext(button === BUTTONS.up, ROW_ALIGN.center, true),
        repeatEvery: REPEAT_MS,
      };
    }
    const click = (): void => {
      this.finishScrolling();
      this.source.clicked?.(this.selection);
    };
    const select = clicks.config(BUTTONS.select);
    if (clicked) select.single = { handler: click, repeatEvery: 0 };
    if (longClicked) select.long = { delay: LONG_CLICK_MS, pressed: () => this.source.longClicked?.(this.selection) };
  }

  protected override drawContent(context: GraphicsContext): void {
    const { source, frame, offset } = this;
    context.with({ box: movedRect(context.state.box, { x: 0, y: -offset.y }) }, () => {
      if (source.drawBackground) source.drawBackground(context, this);
      else context.with({ fillColor: this.normal.background }, () => fillRect(context, this.bounds));
    });
    const cells = this.layOut();
    const selected = this.selectedCell(cells);
    const lit = selected ? rect(0, selected.y + this.lag, frame.w, selected.height) : undefined;
    for (const cell of cells) {
      if (cell.y + cell.height < -offset.y || cell.y - cell.gap > frame.h - offset.y) continue;
      const box = rect(0, cell.y, frame.w, cell.height);
      const litPart = lit && !cell.isHeader ? clipRect(box, lit) : undefined;
      if (cell.gap > 0) this.drawSeparator(context, cell);
      if (litPart?.h !== cell.height) this.drawCell(context, cell, box, false);
      if (litPart && !isEmpty(litPart)) this.drawCell(context, cell, litPart, true);
    }
  }

  private layOut(): Cell[] {
    return layOut(this.source, themeOf(this.app.platform).cellHeight);
  }

  private selectedCell(cells: readonly Cell[]): Cell | undefined {
    return cells.find((cell) => !cell.isHeader && compareIndexes(cell, this.selection) === 0);
  }

  private reveal({ y, height }: Cell, previousY: number, alignment: number, animated: boolean): void {
    const room = this.frame.h;
    const top = { [ROW_ALIGN.top]: 0, [ROW_ALIGN.bottom]: room - height }[alignment] ?? (room >> 1) - (height >> 1);
    if (alignment !== ROW_ALIGN.none) this.scrollTo({ x: 0, y: top - y }, animated);
    this.glide?.unschedule();
    this.lag = animated ? previousY - y : 0;
    const from = this.lag;
    const update = (progress: number): void => {
      this.lag = interpolate(progress, from, 0);
      this.markDirty();
    };
    if (from !== 0)
      this.glide = this.app.use(Animator).play(SNAP_MS, easeOut, { update, destroyed: () => update(FULL_PROGRESS) });
  }

  /** Runs `draw` with the cell layer placed at `box`, and drawing kept to `visible`. */
  private inCell(context: GraphicsContext, box: Rect, visible: Rect, draw: () => void): void {
    const { state } = context;
    Object.assign(this.cell, { frame: box, bounds: rect(0, 0, box.w, box.h) });
    context.with({ box: movedRect(box, state.box), clip: clipRect(state.clip, movedRect(visible, state.box)) }, draw);
  }

  private drawCell(context: GraphicsContext, cell: Cell, visible: Rect, highlighted: boolean): void {
    const { background, foreground } = highlighted ? this.highlight : this.normal;
    const { source } = this;
    if (cell.height <= 0) return;
    this.cell.highlighted = highlighted;
    this.inCell(context, rect(0, cell.y, this.frame.w, cell.height), visible, () => {
      fillBackground(context, this.cell, background);
      context.set({ fillColor: background, textColor: foreground, tintColor: foreground });
      if (cell.isHeader) source.drawHeader?.(context, this.cell, cell.section);
      else source.drawRow(context, this.cell, cell);
    });
  }

  private drawSeparator(context: GraphicsContext, cell: Cell): void {
    const box = rect(0, cell.y - cell.gap, this.frame.w, cell.gap);
    const { drawSeparator } = this.source;
    this.inCell(context, box, box, () =>
      drawSeparator ? drawSeparator(context, this.cell, cell) : fillBackground(context, this.cell, BLACK),
    );
  }
}
