import type { Platform } from '../../platforms.js';
import type { Screen } from '../device/display.js';
import { BLACK, blackOrWhite, nearestGray, solidOrClear, WHITE } from './color.js';
import { FrameBuffer, frameLayout } from './frame-buffer.js';
import { clipRect, EMPTY_RECT, movedRect, type Point, type Rect } from './geometry.js';

/** GCompOp. `tint` is the firmware's own: it draws a bitmap's shape in the tint colour. */
export const COMPOSITING = { assign: 0, assignInverted: 1, or: 2, and: 3, clear: 4, set: 5, tint: 6 } as const;

export interface DrawState {
  /** On the screen. */
  clip: Rect;
  /** On the screen. Shapes are placed from its origin. */
  box: Rect;
  strokeColor: number;
  fillColor: number;
  textColor: number;
  tintColor: number;
  compositing: number;
  antialiased: boolean;
  strokeWidth: number;
}

/** A frame buffer and the settings that shapes, bitmaps and text are drawn with. */
export class Canvas {
  /** While an app holds the frame buffer, nothing is drawn and no setting changes. */
  captured = false;
  private current: Readonly<DrawState>;

  constructor(
    readonly platform: Platform,
    readonly frame: FrameBuffer = new FrameBuffer(frameLayout(platform)),
  ) {
    this.current = this.defaultState();
  }

  /** Never changed in place, so keep it to `restore` it later. */
  get state(): Readonly<DrawState> {
    return this.current;
  }

  /** The part of the screen that can be drawn on now. */
  get drawable(): Rect {
    return this.captured ? EMPTY_RECT : clipRect(this.current.clip, this.frame.bounds);
  }

  restore(state: Readonly<DrawState>): void {
    this.current = state;
  }

  reset(): void {
    this.current = this.defaultState();
  }

  /** Changes settings. Each colour becomes the nearest that this screen can draw with. */
  set(changes: Partial<DrawState>): void {
    if (this.captured) return;
    const { color } = this.frame;
    const state = { ...this.current, ...changes };
    const lineColor = color ? solidOrClear : blackOrWhite;
    state.strokeColor = lineColor(state.strokeColor);
    state.textColor = lineColor(state.textColor);
    state.fillColor = color ? solidOrClear(state.fillColor) : nearestGray(state.fillColor);
    state.tintColor = solidOrClear(state.tintColor);
    state.antialiased &&= color;
    state.strokeWidth ||= this.current.strokeWidth;
    this.current = state;
  }

  /** Draws with some settings changed, and then puts every setting back. */
  with<T>(changes: Partial<DrawState>, draw: () => T): T {
    const saved = this.current;
    this.set(changes);
    try {
      return draw();
    } finally {
      this.current = saved;
    }
  }

  /** Moves the origin that shapes are placed from. */
  translate(by: Point): void {
    this.current = { ...this.current, box: movedRect(this.current.box, by) };
  }

  toScreen(): Screen {
    return this.frame.toScreen();
  }

  private defaultState(): DrawState {
    const { bounds, color } = this.frame;
    return {
      clip: bounds,
      box: bounds,
      strokeColor: BLACK,
      fillColor: BLACK,
      textColor: WHITE,
      tintColor: WHITE,
      compositing: COMPOSITING.assign,
      antialiased: color,
      strokeWidth: 1,
    };
  }
}
