import { PebbleError } from '../errors.js';

/** 62 times the largest screen. */
const MAX_IMAGE_PIXELS = 2048 * 2048;
const MAX_IMAGE_SIDE = 0x7fff;
const MAX_FRAMES = 2000;
/** Of all frames together: 990 frames of the largest screen. */
const MAX_ANIMATION_PIXELS = 2 ** 26;
/** The distance between two of a channel's four levels. */
const LEVEL = 85;

export const CLEAR = 0x00;
export const BLACK = 0xc0;
export const WHITE = 0xff;

export interface Size {
  width: number;
  height: number;
}

/** An image in the watch's colours: a byte a pixel, AARRGGBB, row after row. */
export interface WatchImage extends Size {
  pixels: Uint8Array;
}

/** Four bytes a pixel: red, green, blue and alpha. */
export interface RgbaImage extends Size {
  rgba: Uint8Array;
}

export type Rgba = [red: number, green: number, blue: number, alpha: number];

/** Refuses an image by its stated size, before any memory is spent on it. */
export function checkImageSize({ width, height }: Size): void {
  if (width * height <= MAX_IMAGE_PIXELS && Math.max(width, height) <= MAX_IMAGE_SIDE) return;
  throw new PebbleError(
    `The image is ${width}x${height}, over the limit of ${MAX_IMAGE_PIXELS} pixels and ${MAX_IMAGE_SIDE} a side.`,
    { hint: 'Scale it to the size that it has on the watch.' },
  );
}

export function checkAnimationSize(frameCount: number, pixelsInAll: number): void {
  if (frameCount <= MAX_FRAMES && pixelsInAll <= MAX_ANIMATION_PIXELS) return;
  throw new PebbleError(
    `The animation is over the limit of ${MAX_FRAMES} frames and ${MAX_ANIMATION_PIXELS} pixels in all.`,
    {
      hint: 'Scale it to the size that it has on the watch, or drop frames.',
    },
  );
}

/** The nearest of the watch's 64 colours and 4 opacities. */
export function nearestColor(red: number, green: number, blue: number, alpha: number): number {
  const opacity = Math.round(alpha / LEVEL);
  if (opacity === 0) return CLEAR;
  return (opacity << 6) | (Math.round(red / LEVEL) << 4) | (Math.round(green / LEVEL) << 2) | Math.round(blue / LEVEL);
}

export function rgbaOf(color: number): Rgba {
  return [((color >> 4) & 3) * LEVEL, ((color >> 2) & 3) * LEVEL, (color & 3) * LEVEL, (color >> 6) * LEVEL];
}

export function toRgbaImage({ width, height, pixels }: WatchImage): RgbaImage {
  const table = new Uint32Array(
    Uint8Array.from(Array.from({ length: 256 }, (_, color) => rgbaOf(color)).flat()).buffer,
  );
  const words = new Uint32Array(pixels).map((color) => table[color] as number);
  return { width, height, rgba: new Uint8Array(words.buffer) };
}

/** Gives each pixel the byte that `reduce` chooses for it. */
export function reduceColors({ width, height, rgba }: RgbaImage, reduce: (...color: Rgba) => number): WatchImage {
  const pixels = new Uint8Array(width * height);
  for (let pixel = 0, at = 0; pixel < pixels.length; pixel++, at += 4) {
    pixels[pixel] = reduce(rgba[at] as number, rgba[at + 1] as number, rgba[at + 2] as number, rgba[at + 3] as number);
  }
  return { width, height, pixels };
}

export interface Region extends Size {
  x: number;
  y: number;
}

export function cropImage(image: WatchImage, { x, y, width, height }: Region): WatchImage {
  const pixels = new Uint8Array(width * height);
  for (let row = 0; row < height; row++) {
    const start = (y + row) * image.width + x;
    pixels.set(image.pixels.subarray(start, start + width), row * width);
  }
  return { width, height, pixels };
}

/** The smallest region that holds every pixel for which `counts` is true, if there is one. */
export function boundsOf({ width, height }: Size, counts: (pixel: number) => boolean): Region | undefined {
  let [left, top, right, bottom] = [width, height, -1, -1];
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      if (!counts(y * width + x)) continue;
      left = Math.min(left, x);
      right = Math.max(right, x);
      top = Math.min(top, y);
      bottom = y;
    }
  }
  return right < 0 ? undefined : { x: left, y: top, width: right - left + 1, height: bottom - top + 1 };
}

/** Copies `source` into `target`, with its top left corner at x, y. It must fit. */
export function pasteImage(target: WatchImage, source: WatchImage, x: number, y: number): void {
  for (let row = 0; row < source.height; row++) {
    const start = row * source.width;
    target.pixels.set(source.pixels.subarray(start, start + source.width), (y + row) * target.width + x);
  }
}

export function blankImage({ width, height }: Size, color: number = CLEAR): WatchImage {
  return { width, height, pixels: new Uint8Array(width * height).fill(color) };
}
