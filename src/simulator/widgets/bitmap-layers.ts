import type { GraphicsContext } from '../api/graphics/context.js';
import { GBitmap } from '../api/graphics/gbitmap.js';
import { drawBitmap } from '../graphics/blit.js';
import { COMPOSITING } from '../graphics/canvas.js';
import { CLEAR } from '../graphics/color.js';
import { roughRoot } from '../graphics/eighths.js';
import { ALIGN, alignRect, centerOf, movedRect, type Point, rect } from '../graphics/geometry.js';
import { drawRotatedBitmap } from '../graphics/rotation.js';
import type { App } from '../runtime/app.js';
import { Layer } from './layer.js';
import { fillBackground } from './window.js';

export class BitmapLayer extends Layer {
  bitmap = 0;
  background = CLEAR;
  alignment: number = ALIGN.center;
  compositing: number = COMPOSITING.assign;

  protected override draw(context: GraphicsContext): void {
    const { bounds } = this;
    fillBackground(context, this, this.background);
    if (this.bitmap === 0) return;
    const pixmap = new GBitmap(this.app, this.bitmap).pixmap();
    const placed = alignRect(pixmap.bounds, bounds, this.alignment, true);
    context.set({ compositing: this.compositing });
    drawBitmap(context, pixmap, movedRect(placed, { x: -bounds.x, y: -bounds.y }));
  }
}

/** A square that is just large enough for its bitmap at any angle. */
export class RotBitmapLayer extends Layer {
  background = CLEAR;
  compositing: number = COMPOSITING.assign;
  angle = 0;
  private pivot: Point;
  private target: Point;

  constructor(
    app: App,
    address: number,
    private readonly bitmap: GBitmap,
  ) {
    const { w, h } = bitmap.bounds;
    const side = roughRoot(w ** 2 + h ** 2);
    super(app, address, rect(0, 0, side, side));
    this.pivot = centerOf(rect(0, 0, w, h));
    this.target = centerOf(this.frame);
  }

  setPivot(pivot: Point): void {
    const { w, h } = this.bitmap.bounds;
    const side =
      2 * roughRoot(Math.max(pivot.x, Math.abs(w - pivot.x)) ** 2 + Math.max(pivot.y, Math.abs(h - pivot.y)) ** 2);
    this.frame = { ...this.frame, w: side, h: side };
    this.bounds = rect(0, 0, side, side);
    [this.pivot, this.target] = [pivot, centerOf(this.bounds)];
    this.markDirty();
  }

  protected override draw(context: GraphicsContext): void {
    fillBackground(context, this, this.background);
    context.set({ compositing: this.compositing });
    drawRotatedBitmap(context, this.bitmap.pixmap(), this.pivot, this.angle, this.target);
  }
}
