import { isEmoji } from './characters.js';
import { FALLBACK_KEY, KEY_PREFIX } from './firmware-fonts.js';
import { Font, type GlyphSet } from './font.js';
import { type FontSource, standInFonts } from './font-sources.js';

/** One watch's system fonts, each read when it is first used. */
export class SystemFonts {
  /** Set it before the first font is used. */
  source: FontSource = standInFonts;
  private readonly fonts = new Map<string, Font>();
  private readonly glyphSets = new Map<string, GlyphSet | undefined>();

  /** By a key with or without its prefix: 'GOTHIC_14_BOLD'. */
  get(key: string): Font {
    // Bitham was once called Gotham.
    const name = key.replace(KEY_PREFIX, '').replace(/^GOTHAM/, 'BITHAM');
    const glyphs = this.glyphSet(name);
    if (!glyphs && name === FALLBACK_KEY) throw new Error(`the font ${name} is missing from this installation`);
    if (!glyphs) return this.get(FALLBACK_KEY);
    const font = this.fonts.get(name) ?? new Font(this.withEmoji(glyphs));
    this.fonts.set(name, font);
    return font;
  }

  private glyphSet(name: string): GlyphSet | undefined {
    if (!this.glyphSets.has(name)) this.glyphSets.set(name, this.source(name));
    return this.glyphSets.get(name);
  }

  private withEmoji(glyphs: GlyphSet): GlyphSet {
    const setFor = (codepoint: number): GlyphSet =>
      (isEmoji(codepoint) && this.glyphSet(`GOTHIC_${glyphs.height}_EMOJI`)) || glyphs;
    return { ...glyphs, find: (codepoint) => setFor(codepoint).find(codepoint) };
  }
}
