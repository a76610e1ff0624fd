import {
  BLACK,
  nearestColor,
  type Rgba,
  type RgbaImage,
  reduceColors,
  type WatchImage,
  WHITE,
} from '../../formats/image.js';
import type { MaskColor } from '../ids.js';

const OPACITY_BITS = BLACK;
const MASK_THRESHOLD = 127;

// These are the official converter's weights, though they add up to more than 1.
// A transparent pixel keeps its shade, as it does there.
function blackOrWhite(...[red, green, blue, alpha]: Rgba): number {
  const shade = red * 0.2126 + green * 0.7152 + blue * 0.11 > 127.5 ? WHITE : BLACK;
  return alpha > 127 ? shade : shade & ~OPACITY_BITS;
}

/** The image in a colour watch's 64 colours, or in black and white. There is no dithering. */
export function inWatchColors(image: RgbaImage, color: boolean): WatchImage {
  return reduceColors(image, color ? nearestColor : blackOrWhite);
}

/** Gives all transparent pixels one colour. */
export function withPlainTransparency(image: WatchImage): WatchImage {
  return { ...image, pixels: image.pixels.map((color) => (color & OPACITY_BITS ? color : 0)) };
}

/** 1 for each opaque pixel of that colour. */
export function maskOf(image: RgbaImage, mask: MaskColor): WatchImage {
  return reduceColors(image, (red, green, blue, alpha) => {
    const isWhite = red + green + blue >= 3 * MASK_THRESHOLD;
    return Number(alpha >= MASK_THRESHOLD && isWhite === (mask === 'white'));
  });
}
