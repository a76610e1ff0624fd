import { isEmoji } from './characters.js';
import { KEY_PREFIX } from './firmware-fonts.js';
import { Font, type GlyphSet, readGlyphSet } from './font.js';
import { type FontSource, standInFonts } from './font-sources.js';

/** Given for a key that the watch does not know. */
const FALLBACK = 'GOTHIC_14';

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
    if (!glyphs && name === FALLBACK) throw new Error(`the font ${name} is missing from this installation`);
    if (!glyphs) return this.get(FALLBACK);
    const font = this.fonts.get(name) ?? new Font(this.withEmoji(glyphs));
    this.fonts.set(name, font);
    return font;
  }

  private glyphSet(name: string): GlyphSet | undefined {
    if (!this.glyphSets.has(name)) {
      const pbf = this.source(name);
      this.glyphSets.set(name, pbf && readGlyphSet(pbf));
    }
    return this.glyphSets.get(name);
  }

  private withEmoji(glyphs: GlyphSet): GlyphSet {
    const setFor = (codepoint: number): GlyphSet =>
      (isEmoji(codepoint) && this.glyphSet(`GOTHIC_${glyphs.height}_EMOJI`)) || glyphs;
    return { ...glyphs, find: (codepoint) => setFor(codepoint).find(codepoint) };
  }
}
