import { GifWriter } from 'omggif';
import type { WatchImage } from '../formats/image.js';
import { type PictureOptions, screenshotToRgba } from './screenshot-png.js';

/** The screen's 64 colours, and one for the corners of a round screen, rounded up to a size that GIF has. */
const PALETTE_SIZE = 128;
const TRANSPARENT = 0;
/** GIF counts in hundredths of a second, and browsers slow down anything shorter than this. */
const SHORTEST_DELAY = 2;

/** A looping GIF of frames taken `framesPerSecond` apart. */
export function screenshotsToGif(
  frames: readonly WatchImage[],
  framesPerSecond: number,
  options: PictureOptions,
): Buffer {
  const indexes = new Map<number, number>();
  const shots = frames.flatMap((frame, at) => {
    if (at > 0 && Buffer.compare(frame.pixels, frames[at - 1]?.pixels ?? frame.pixels) === 0) return [];
    const { rgba, width, height } = screenshotToRgba(frame, options);
    const colors = Buffer.from(rgba.buffer, rgba.byteOffset, rgba.length);
    const pixels = Uint8Array.from({ length: width * height }, (_, pixel) => {
      const color = colors.readUIntBE(4 * pixel, 3);
      if (!indexes.has(color)) indexes.set(color, indexes.size + 1);
      return colors[4 * pixel + 3] === 0 ? TRANSPARENT : (indexes.get(color) as number);
    });
    return { pixels, width, height, at };
  });

  const { width = 1, height = 1 } = shots[0] ?? {};
  const palette = [0, ...indexes.keys(), ...Array<number>(PALETTE_SIZE - 1 - indexes.size).fill(0)];
  const output = Buffer.alloc(1024 + shots.length * (64 + 2 * width * height));
  const writer = new GifWriter(output, width, height, { palette, loop: 0 });
  const hundredths = (frame: number): number => Math.round((100 * frame) / framesPerSecond);
  shots.forEach(({ pixels, at }, index) => {
    const delay = Math.max(SHORTEST_DELAY, hundredths(shots[index + 1]?.at ?? frames.length) - hundredths(at));
    writer.addFrame(0, 0, width, height, pixels as unknown as number[], { delay, transparent: TRANSPARENT });
  });
  return output.subarray(0, writer.end());
}
