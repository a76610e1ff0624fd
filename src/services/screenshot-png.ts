import { type RgbaImage, rgbaOf, type WatchImage } from '../formats/image.js';
import { writePng } from '../formats/png.js';

/** How each of the 64 colours looks on the display, as 0xRRGGBB, in the order of their RRGGBB bits. */
const DISPLAY_COLORS = [
  0x000000, 0x001e41, 0x004387, 0x0068ca, 0x2b4a2c, 0x27514f, 0x16638d, 0x007dce, 0x5e9860, 0x5c9b72, 0x57a5a2,
  0x4cb4db, 0x8ee391, 0x8ee69e, 0x8aebc0, 0x84f5f1, 0x4a161b, 0x482748, 0x40488a, 0x2f6bcc, 0x564e36, 0x545454,
  0x4f6790, 0x4180d0, 0x759a64, 0x759d76, 0x71a6a4, 0x69b5dd, 0x9ee594, 0x9de7a0, 0x9becc2, 0x95f6f2, 0x99353f,
  0x983e5a, 0x955694, 0x8f74d2, 0x9d5b4d, 0x9d6064, 0x9a7099, 0x9587d5, 0xafa072, 0xaea382, 0xababab, 0xa7bae2,
  0xc9e89d, 0xc9eaa7, 0xc7f0c8, 0xc3f9f7, 0xe35462, 0xe25874, 0xe16aa3, 0xde83dc, 0xe66e6b, 0xe6727c, 0xe37fa7,
  0xe194df, 0xf1aa86, 0xf1ad93, 0xefb5b8, 0xecc3eb, 0xffeeab, 0xfff1b5, 0xfff6d3, 0xffffff,
];

export interface PictureOptions {
  /** Makes what lies outside a round display transparent. */
  round?: boolean;
  /** Shows colours as the display does, rather than at full strength. On by default. */
  correction?: boolean;
  /** Each pixel becomes a square with this side. */
  scale?: number;
}

/** The opaque RGBA bytes of every colour: the display ignores a pixel's alpha bits. */
function paletteFor(correction: boolean): Uint32Array {
  const bytes = DISPLAY_COLORS.flatMap((shown, color) => {
    const channels = correction ? [shown >> 16, (shown >> 8) & 0xff, shown & 0xff] : rgbaOf(color).slice(0, 3);
    return [...channels, 0xff];
  });
  return new Uint32Array(Uint8Array.from(bytes).buffer);
}

/** A round display is not quite a circle. At its rim the watch tells us, by sending 0 for a pixel that it lacks. */
function isOffDisplay({ width, height }: WatchImage, x: number, y: number, color: number): boolean {
  const beyondRim = Math.hypot(x + 0.5 - width / 2, y + 0.5 - height / 2) - width / 2;
  return beyondRim > (color === 0 ? -1 : 2);
}

export function screenshotToRgba(screen: WatchImage, options: PictureOptions = {}): RgbaImage {
  const { round = false, correction = true, scale = 1 } = options;
  const palette = paletteFor(correction);
  const [width, height] = [screen.width * scale, screen.height * scale];
  const words = new Uint32Array(width * height);
  screen.pixels.forEach((color, index) => {
    const [x, y] = [index % screen.width, Math.floor(index / screen.width)];
    if (round && isOffDisplay(screen, x, y, color)) return;
    for (let row = y * scale; row < (y + 1) * scale; row++) {
      words.fill(palette[color & 0x3f] as number, row * width + x * scale, row * width + (x + 1) * scale);
    }
  });
  return { width, height, rgba: new Uint8Array(words.buffer) };
}

export function screenshotToPng(screen: WatchImage, options: PictureOptions = {}): Buffer {
  return writePng(screenshotToRgba(screen, options));
}
