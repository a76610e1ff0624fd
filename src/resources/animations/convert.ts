import { type ApngFrame, writeApng } from '../../formats/apng.js';
import { type Gif, type GifFrame, readGif } from '../../formats/gif.js';
import { blankImage, boundsOf, CLEAR, cropImage, type Region, type WatchImage, WHITE } from '../../formats/image.js';
import { inWatchColors } from '../bitmaps/colors.js';
import type { AnimationSettings } from './plan.js';

/** What browsers give a frame that states no delay. */
const DEFAULT_DELAY_MS = 100;

function watchPalette({ palette }: GifFrame, color: boolean): Uint8Array {
  const rgba = new Uint8Array(4 * 256).map((_, at) => (at % 4 === 3 ? 0xff : (palette[3 * (at >> 2) + (at % 4)] ?? 0)));
  return inWatchColors({ width: 256, height: 1, rgba }, color).pixels;
}

/** Sets each pixel of the frame's region for which `colorOf` gives a colour. */
function paint(canvas: WatchImage, frame: GifFrame, colorOf: (index: number) => number | undefined): void {
  const [columns, rows] = [
    Math.min(frame.width, canvas.width - frame.x),
    Math.min(frame.height, canvas.height - frame.y),
  ];
  for (let y = 0; y < rows; y++) {
    for (let x = 0; x < columns; x++) {
      const color = colorOf(frame.indices[y * frame.width + x] as number);
      if (color !== undefined) canvas.pixels[(frame.y + y) * canvas.width + frame.x + x] = color;
    }
  }
}

/** The whole picture at each frame, as a browser shows it. */
function* pictures(gif: Gif, color: boolean): Generator<{ picture: WatchImage; delayMs: number }> {
  // A 1Bit bitmap has no transparency: the watch would leave the frame before showing through.
  const background = color ? CLEAR : WHITE;
  const canvas = blankImage(gif, background);
  for (const frame of gif.frames) {
    const palette = watchPalette(frame, color);
    const picture = { ...canvas, pixels: canvas.pixels.slice() };
    paint(picture, frame, (index) => (index === frame.transparentIndex ? undefined : palette[index]));
    yield { picture, delayMs: frame.delayMs || DEFAULT_DELAY_MS };
    if (frame.dispose !== 'previous') canvas.pixels.set(picture.pixels);
    if (frame.dispose === 'background') paint(canvas, frame, () => background);
  }
}

function changedRegion(picture: WatchImage, before: WatchImage | undefined): Region {
  if (!before) return { x: 0, y: 0, width: picture.width, height: picture.height };
  const changed = boundsOf(picture, (pixel) => picture.pixels[pixel] !== before.pixels[pixel]);
  return changed ?? { x: 0, y: 0, width: 1, height: 1 };
}

/** Each frame replaces the rectangle that changed. That needs no disposal, which the watch only half supports. */
export function convertGif(bytes: Buffer, { color, playCount }: AnimationSettings): Buffer {
  const gif = readGif(bytes);
  const frames: ApngFrame[] = [];
  let before: WatchImage | undefined;
  for (const { picture, delayMs } of pictures(gif, color)) {
    const region = changedRegion(picture, before);
    frames.push({ ...region, ...cropImage(picture, region), delayMs, dispose: 'none', blend: 'source' });
    before = picture;
  }
  return writeApng({ width: gif.width, height: gif.height, playCount: playCount ?? gif.playCount, frames });
}
