import type { Platform } from '../../platforms.js';

const OPAQUE_BLACK = 0xc0;

/** A picture with one byte a pixel, AARRGGBB, in rows from the top. Black-and-white screens use 0xC0 and 0xFF. */
export interface Screen {
  width: number;
  height: number;
  pixels: Uint8Array;
}

/** What the watch shows: the app's latest frame, unless something of the system's covers it. */
export class Display {
  private frame: Screen | (() => Screen);
  private cover: Screen | undefined;

  constructor(
    private readonly platform: Platform,
    private readonly changed: () => void,
  ) {
    this.frame = this.blank();
  }

  get screen(): Screen {
    if (this.cover) return this.cover;
    if (typeof this.frame === 'function') this.frame = this.frame();
    return this.frame;
  }

  /** Shows a finished frame, which the caller must not change afterwards. */
  show(frame: Screen): void {
    this.showLater(() => this.centred(frame));
  }

  /** Shows a frame that is drawn only if someone looks. */
  showLater(draw: () => Screen): void {
    this.frame = draw;
    if (!this.cover) this.changed();
  }

  setCover(cover: Screen | undefined): void {
    this.cover = cover;
    this.changed();
  }

  private blank(): Screen {
    const { width, height } = this.platform;
    return { width, height, pixels: new Uint8Array(width * height).fill(OPAQUE_BLACK) };
  }

  /** An app built for a smaller watch runs in the middle of the screen. */
  private centred(frame: Screen): Screen {
    if (frame.width === this.platform.width) return frame;
    const screen = this.blank();
    const [left, top] = [(screen.width - frame.width) >> 1, (screen.height - frame.height) >> 1];
    for (let y = 0; y < frame.height; y++) {
      screen.pixels.set(frame.pixels.subarray(y * frame.width, (y + 1) * frame.width), (top + y) * screen.width + left);
    }
    return screen;
  }
}
