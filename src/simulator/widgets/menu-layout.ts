import type { GraphicsContext } from '../api/graphics/context.js';
import type { Layer } from './layer.js';

export interface MenuIndex {
  section: number;
  row: number;
}

/** Where a menu gets its rows, and what it tells of the wearer's choices. */
export interface MenuSource {
  sections?(): number;
  rows(section: number): number;
  cellHeight?(index: MenuIndex): number;
  headerHeight?(section: number): number;
  separatorHeight?(index: MenuIndex): number;
  drawRow(context: GraphicsContext, cell: Layer, index: MenuIndex): void;
  drawHeader?(context: GraphicsContext, cell: Layer, section: number): void;
  drawSeparator?(context: GraphicsContext, cell: Layer, index: MenuIndex): void;
  drawBackground?(context: GraphicsContext, menu: Layer): void;
  clicked?(index: MenuIndex): void;
  longClicked?(index: MenuIndex): void;
  /** May name another row to select instead. */
  willSelect?(next: MenuIndex, previous: MenuIndex): MenuIndex;
  selected?(index: MenuIndex, previous: MenuIndex): void;
}

/** A row or a section's header, placed in the menu's content. */
export interface Cell extends MenuIndex {
  isHeader: boolean;
  y: number;
  height: number;
  /** The height of the separator above it. */
  gap: number;
}

/** Coordinates are 16 bits, so no more than this can be scrolled to. */
const TALLEST_CONTENT = 0x7fff;

export function compareIndexes(a: MenuIndex, b: MenuIndex): number {
  return Math.sign(a.section - b.section || a.row - b.row);
}

/** Asks the source for everything. Apps change their rows without saying so, and heights may follow the selection. */
export function layOut(source: MenuSource, usualHeight: number): Cell[] {
  const cells: Cell[] = [];
  let [y, gap] = [0, 0];
  const add = (index: MenuIndex, isHeader: boolean, height: number): void => {
    cells.push({ ...index, isHeader, y: y + gap, height, gap });
    y += gap + height;
    gap = source.separatorHeight?.(index) ?? 0;
  };
  const sections = source.sections?.() ?? 1;
  for (let section = 0; section < sections && y < TALLEST_CONTENT; section++) {
    const header = source.headerHeight?.(section) ?? 0;
    if (header > 0) add({ section, row: 0 }, true, header);
    const rows = source.rows(section);
    for (let row = 0; row < rows && y < TALLEST_CONTENT; row++)
      add({ section, row }, false, source.cellHeight?.({ section, row }) ?? usualHeight);
  }
  return cells;
}
