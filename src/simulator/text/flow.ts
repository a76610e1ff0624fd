import type { Platform } from '../../platforms.js';
import { roughRoot } from '../graphics/eighths.js';
import { clamp, type Point, type Rect } from '../graphics/geometry.js';

export type ScreenShape = Pick<Platform, 'width' | 'height' | 'round'>;

/** What GTextAttributes holds. */
export interface TextFlow {
  /** Keeps each line this far inside the edge of the screen. */
  perimeter?: { screen: ScreenShape; inset: number };
  /** Keeps lines from crossing the edges of pages. `origin` is where the text starts, and both are on the screen. */
  paging?: { origin: Point; page: Rect };
  /** Extra pixels between lines. */
  lineSpacing?: number;
}

/** The columns that the screen offers to text between two rows. */
export function widthInside(
  { screen, inset }: NonNullable<TextFlow['perimeter']>,
  top: number,
  bottom: number,
): [left: number, right: number] {
  if (!screen.round) return [inset, Math.max(inset, screen.width - inset)];
  const middle = screen.width >> 1;
  const radius = Math.max(0, middle - inset);
  if (bottom < middle - radius || top > middle + radius) return [0, 0];
  const halfChord = (y: number): number => roughRoot(radius ** 2 - clamp(y - middle, -radius, radius) ** 2);
  const reach = Math.min(halfChord(top), halfChord(bottom));
  return [middle - reach, middle + reach];
}

/** The row of the page that shows what would be at row `y` of an endless screen. */
export function rowOnPage(page: Rect, y: number): number {
  return y - page.h * Math.floor((y - page.y) / page.h);
}
