import { createRequire } from 'node:module';
import type * as FreeType from '@julusian/freetype2';
import { messageOf, PebbleError } from '../../errors.js';
import { wrongKindMessage } from '../../formats/file-kind.js';
import type { Glyph } from '../../formats/font-glyph.js';

/** FreeType measures in 64ths of a pixel. */
const SUBPIXELS = 64;
const MAX_BITMAP_SIZE = 255;
const MONO_TARGET = 2;
const MONO_PIXELS = 1;
const GREY_PIXELS = 2;

export interface RenderOptions {
  /** The size of the font's em. */
  pixelHeight: number;
  /** The baseline's distance from the top of a line. By default, `pixelHeight`. */
  baseline?: number;
  /** Added to each advance. */
  tracking?: number;
  /** Draw in grey and cut at half, as SDK 2.7 did, instead of hinting for black and white. */
  legacy?: boolean;
}

function loadFreeType(): typeof FreeType {
  try {
    return createRequire(import.meta.url)('@julusian/freetype2');
  } catch (cause) {
    throw new PebbleError(`FreeType, which draws fonts, does not load on ${process.platform} ${process.arch}.`, {
      hint: 'Run `npm rebuild @julusian/freetype2` where pebble is installed, or use a .pbf file made on another computer.',
      cause,
    });
  }
}

/** BDF is text, which editors save in ways that FreeType does not read. Only its comments are ever outside ASCII. */
function withPlainText(bytes: Buffer): Buffer {
  const plain = (text: string) => text.replaceAll('\0', '').replace(/^[\xef\xbb\xbf\xfe\xff\s]+/, '');
  const isBdf = plain(bytes.toString('latin1', 0, 64)).startsWith('STARTFONT');
  return isBdf ? Buffer.from(`${plain(bytes.toString('latin1'))}\n`, 'latin1') : bytes;
}

function openFace(bytes: Buffer): FreeType.FontFace {
  const freeType = loadFreeType();
  try {
    return freeType.NewMemoryFace(withPlainText(bytes));
  } catch (cause) {
    const hint = 'Use an undamaged TTF, OTF, BDF or PBF file.';
    throw new PebbleError(wrongKindMessage(bytes, 'a readable font'), { hint, cause });
  }
}

function inkOf({ width, height, pitch, buffer, pixelMode }: NonNullable<FreeType.Glyph['bitmap']>): Uint8Array {
  if (pixelMode !== MONO_PIXELS && pixelMode !== GREY_PIXELS) throw new Error('its pixels are not black and white');
  const pixels = new Uint8Array(width * height);
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      const byte =
        pixelMode === MONO_PIXELS ? (buffer[y * pitch + (x >> 3)] as number) << (x & 7) : buffer[y * pitch + x];
      pixels[y * width + x] = ((byte as number) >> 7) & 1;
    }
  }
  return pixels;
}

/** A TTF, OTF or BDF font at one size. */
export class Typeface {
  private readonly face: FreeType.FontFace;
  private readonly glyphs = new Map<number, Glyph>();

  constructor(
    bytes: Buffer,
    private readonly options: RenderOptions,
  ) {
    this.face = openFace(bytes);
    if (this.trySize(options.pixelHeight)) return;
    // The binding's own list of sizes throws for a font without a family name.
    const sizes = Array.from({ length: MAX_BITMAP_SIZE }, (_, index) => index + 1).filter((size) => this.trySize(size));
    const hint =
      sizes.length > 0 ? `It is a bitmap font. Use its own size: ${sizes.join(' or ')}.` : 'Use another font.';
    throw new PebbleError(`The font cannot be drawn at ${options.pixelHeight} pixels.`, { hint });
  }

  private trySize(pixelHeight: number): boolean {
    try {
      this.face.setPixelSizes(0, pixelHeight);
      return true;
    } catch {
      return false;
    }
  }

  /** The characters that the font has, in rising order, each with the index of its glyph. */
  *characters(): Generator<[codepoint: number, index: number]> {
    let previous = -1;
    for (let next = this.face.getFirstChar(); next; next = this.face.getNextChar(next.charCode)) {
      if (next.charCode <= previous || next.charCode > 0x10ffff) return;
      previous = next.charCode;
      yield [next.charCode, next.glyphIndex];
    }
  }

  /** Index 0 is the font's sign for a missing character. An index always gives the same object. */
  glyph(index: number): Glyph {
    try {
      const glyph = this.glyphs.get(index) ?? this.render(index);
      this.glyphs.set(index, glyph);
      return glyph;
    } catch (cause) {
      const hint = 'The font may be damaged. Leave that character out, or use another font.';
      throw new PebbleError(`Its glyph number ${index} cannot be drawn: ${messageOf(cause)}.`, { hint, cause });
    }
  }

  private render(index: number): Glyph {
    const { pixelHeight, baseline = pixelHeight, tracking = 0, legacy } = this.options;
    const flags = legacy ? { render: true } : { render: true, monochrome: true, loadTarget: MONO_TARGET };
    const { bitmap, bitmapLeft, bitmapTop, metrics } = this.face.loadGlyph(index, flags);
    const whole = (subpixels: number) => Math.floor(subpixels / SUBPIXELS);
    // An empty glyph comes without a bitmap, and so without the bitmap's measures.
    return {
      width: bitmap?.width ?? whole(metrics.width),
      height: bitmap?.height ?? whole(metrics.height),
      left: bitmapLeft ?? whole(metrics.horiBearingX),
      top: baseline - (bitmapTop ?? whole(metrics.horiBearingY)),
      advance: whole(metrics.horiAdvance) + tracking,
      pixels: bitmap ? inkOf(bitmap) : new Uint8Array(whole(metrics.width) * whole(metrics.height)),
    };
  }
}
