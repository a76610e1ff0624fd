import type { Apng, ApngFrame } from '../../formats/apng.js';
import { BLACK, CLEAR, OPAQUE, opacityOf } from './color.js';
import { divide } from './geometry.js';
import { FORMAT, type Pixmap, rowOf } from './pixmap.js';

export const FOR_EVER = 0xffff_ffff;

/** Unlike drawing on the screen, this rounds down and keeps the upper colour's opacity. */
function over(color: number, ground: number): number {
  const opacity = opacityOf(color);
  if (opacity === 0) return ground;
  const channel = (shift: number): number =>
    divide(((color >> shift) & 3) * opacity + ((ground >> shift) & 3) * (OPAQUE - opacity), OPAQUE) << shift;
  return (opacity << 6) | channel(4) | channel(2) | channel(0);
}

function paintRegion(target: Pixmap, frame: ApngFrame, paint: (color: number, ground: number) => number): void {
  const { data, bounds } = target;
  const left = bounds.x + frame.x;
  for (let y = 0; y < frame.height; y++) {
    const { offset, minX, maxX } = rowOf(target, bounds.y + frame.y + y);
    for (let x = Math.max(left, minX); x <= Math.min(left + frame.width - 1, maxX); x++)
      data[offset + x] = paint(frame.pixels[y * frame.width + x - left] as number, data[offset + x] as number);
  }
}

/** A one-bit bitmap has no clear pixels, so those of a frame change nothing. */
function paintBits({ data, bounds, rowSize }: Pixmap, frame: ApngFrame): void {
  for (const [index, color] of frame.pixels.entries()) {
    const x = bounds.x + frame.x + (index % frame.width);
    const at = (bounds.y + frame.y + divide(index, frame.width)) * rowSize + (x >> 3);
    const [byte, bit] = [data[at] as number, 1 << (x & 7)];
    if (color !== CLEAR) data[at] = color === BLACK ? byte & ~bit : byte | bit;
  }
}

/** Steps through an animation, painting each frame over the last in a bitmap without a palette. */
export class ApngPlayer {
  playCount: number;
  /** How many frames of this play have been shown. */
  position = 0;
  /** How long the latest frame is to stay. */
  delay = 0;
  private plays = 0;
  /** When the latest frame was due. */
  private elapsed = 0;
  private latest: ApngFrame | undefined;

  constructor(readonly animation: Apng) {
    const isStill = animation.frames.every(({ delayMs }) => delayMs === Infinity);
    this.playCount = isStill ? 0 : animation.playCount || FOR_EVER;
  }

  restart(): void {
    [this.position, this.delay, this.plays, this.elapsed] = [0, 0, 0, 0];
  }

  /** False when the animation has ended. */
  showNext(target: Pixmap): boolean {
    if (this.playCount === 0 && this.position > 0) return false;
    const { frames } = this.animation;
    this.elapsed = (this.elapsed + this.delay) >>> 0;
    if (this.position >= frames.length) {
      if (++this.plays >= this.playCount && this.playCount !== FOR_EVER) return false;
      this.position = 0;
    }
    const frame = frames[this.position++] as ApngFrame;
    if (target.format === FORMAT.oneBit) {
      paintBits(target, frame);
    } else {
      if (this.latest?.dispose === 'background') paintRegion(target, this.latest, () => CLEAR);
      paintRegion(target, frame, frame.blend === 'over' ? over : (color) => color);
    }
    this.latest = frame;
    this.delay = Math.min(frame.delayMs, FOR_EVER);
    return true;
  }

  /** Whether a frame that has not been shown is due at `time`. */
  isBehind(time: number): boolean {
    return this.delay === 0 || time > this.elapsed;
  }
}
