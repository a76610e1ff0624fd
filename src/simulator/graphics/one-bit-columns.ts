/**
 * The watch copies a one-bit bitmap a 32-bit word at a time. That is exact for a bitmap that is drawn once, but tiles
 * repeat by whole rows of words, padding and all, and go astray when the left of the area is clipped.
 * Apps show those pixels, so these functions give the bit of a source row that each pixel of the area takes.
 */
import type { Pixmap } from './pixmap.js';

const WORD = 32;

/** Some bits of one word, which may run round its end. */
interface Piece {
  bit: number;
  length: number;
}

/** Takes `first` from the word `base`, then the row's other words, then starts again, until it has `count` or more. */
function walkWords(
  { rowSize }: Pixmap,
  base: number,
  count: number,
  first: Piece,
  next: (previous: Piece, startsAgain: boolean) => Piece,
): number[] {
  const columns: number[] = [];
  const words = Math.max(1, rowSize >> 2);
  for (let index = 0, piece = first; columns.length < count; piece = next(piece, ++index % words === 0)) {
    const word = base + (index % words);
    for (let step = 0; step < piece.length; step++) columns.push(word * WORD + ((piece.bit + step) & (WORD - 1)));
  }
  return columns;
}

/** `clipped` pixels are cut from the left of the area, and `offRim` more of this row by a round screen. */
export function columnsOnColorScreen(source: Pixmap, clipped: number, offRim: number, count: number): number[] {
  const { x, w } = source.bounds;
  const start = x + clipped + offRim;
  const within = (bit: number, length: number): Piece => ({ bit, length: Math.min(WORD - bit, length) });
  const first = within(start % WORD, w - (clipped % WORD));
  const again = within((x + offRim) % WORD, w);
  if (first.length < 0) return [];
  return walkWords(source, start >> 5, count, first, (_, startsAgain) => (startsAgain ? again : within(0, WORD)));
}

export function columnsOnOneBitScreen(source: Pixmap, clipped: number, count: number): number[] {
  const { x, w } = source.bounds;
  const bit = (x + clipped) & (WORD - 1);
  const length = Math.min(WORD - bit, w);
  return walkWords(source, (x + (clipped % w)) >> 5, count, { bit, length }, (previous, startsAgain) => ({
    bit: previous.bit + previous.length - (startsAgain ? w : 0),
    length: startsAgain ? length : WORD,
  }));
}
