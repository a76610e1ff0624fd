import { readFont } from '../../formats/font.js';
import type { Glyph } from '../../formats/font-glyph.js';
import { SPACE } from './characters.js';

const NO_GLYPH: Glyph = { width: 0, height: 0, left: 0, top: 0, advance: 0, pixels: new Uint8Array(0) };

/** The glyphs of one size of one typeface. */
export interface GlyphSet {
  /** The height of a line. */
  height: number;
  /** The character that is drawn for those that the set lacks. */
  wildcard: number;
  find(codepoint: number): Glyph | undefined;
}

/** Reads the watch's font format. */
export function readGlyphSet(pbf: Buffer): GlyphSet {
  const { height, wildcard, glyphs } = readFont(pbf);
  const byCodepoint = new Map(glyphs);
  return { height, wildcard, find: (codepoint) => byCodepoint.get(codepoint) };
}

export class Font {
  readonly height: number;
  private readonly known = new Map<number, Glyph>();

  constructor(private readonly glyphs: GlyphSet) {
    this.height = glyphs.height;
  }

  /** The distance from the top of a line to the top of its capitals, as the firmware estimates it. */
  get capOffset(): number {
    return Math.floor((this.height * 22) / 100);
  }

  /** What is drawn for a character: its own glyph, or else the wildcard, or else a space. */
  glyph(codepoint: number): Glyph {
    const { glyphs, known } = this;
    const glyph = known.get(codepoint) ?? glyphs.find(codepoint) ?? glyphs.find(glyphs.wildcard) ?? glyphs.find(SPACE);
    known.set(codepoint, glyph ?? NO_GLYPH);
    return glyph ?? NO_GLYPH;
  }
}
