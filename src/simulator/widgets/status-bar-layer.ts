import type { GraphicsContext } from '../api/graphics/context.js';
import { systemFont } from '../api/graphics/fonts.js';
import { clockText } from '../api/time.js';
import { MINUTE_UNIT, Ticker } from '../api/timers.js';
import { BLACK, WHITE } from '../graphics/color.js';
import { type Rect, rect } from '../graphics/geometry.js';
import { drawPixel } from '../graphics/lines.js';
import type { App } from '../runtime/app.js';
import { drawText, OVERFLOW, TEXT_ALIGN } from '../text/layout.js';
import { Layer } from './layer.js';
import { themeOf } from './theme.js';
import { fillBackground } from './window.js';

const SEPARATOR_LIFT = 2;

/** The time, in a bar whose height cannot be changed. */
export class StatusBarLayer extends Layer {
  background = BLACK;
  foreground = WHITE;
  separatorMode = 0;
  private readonly ticker: Ticker;

  constructor(app: App, address: number) {
    super(app, address, rect(0, 0, app.platform.width, themeOf(app.platform).statusBarHeight));
    this.ticker = new Ticker(app);
    this.ticker.subscribe(MINUTE_UNIT, () => this.markDirty());
  }

  override setFrame(frame: Rect): void {
    super.setFrame({ ...frame, h: this.frame.h });
  }

  override destroy(): void {
    this.ticker.unsubscribe();
    super.destroy();
  }

  protected override draw(context: GraphicsContext): void {
    const { app, foreground } = this;
    const { x, y, w, h } = this.bounds;
    const { font } = systemFont(app, themeOf(app.platform).statusFont);
    fillBackground(context, this, this.background);
    context.set({ textColor: foreground, strokeColor: foreground });
    const box = rect(x, y + h - 2 * SEPARATOR_LIFT - font.height, w, font.height);
    drawText(context, clockText(app.device), box, { font, overflow: OVERFLOW.ellipsis, alignment: TEXT_ALIGN.center });
    if (this.separatorMode === 0) return;
    for (let dot = 0; dot < Math.min(w, app.platform.width); dot += 2)
      drawPixel(context, { x: x + dot, y: y + h - SEPARATOR_LIFT });
  }
}
