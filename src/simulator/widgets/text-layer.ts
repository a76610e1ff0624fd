import type { GraphicsContext } from '../api/graphics/context.js';
import { gfont, systemFont } from '../api/graphics/fonts.js';
import { TEXT_ATTRIBUTES_SIZE } from '../api/graphics/text.js';
import { drawnTextAt } from '../api/graphics/types.js';
import { BLACK, WHITE } from '../graphics/color.js';
import type { Rect, Size } from '../graphics/geometry.js';
import type { TextFlow } from '../text/flow.js';
import { drawText, measureText, OVERFLOW, TEXT_ALIGN, type TextStyle } from '../text/layout.js';
import { Layer } from './layer.js';
import { themeOf } from './theme.js';
import { fillBackground } from './window.js';

const ENDLESS_PAGE = 0x3fff;

export class TextLayer extends Layer {
  /** The addresses of the app's string and font, which are read each time the layer is drawn. */
  text = 0;
  font = 0;
  textColor = BLACK;
  background = WHITE;
  alignment: number = TEXT_ALIGN.left;
  overflow: number = OVERFLOW.ellipsis;
  flow: TextFlow | undefined;
  private layoutBlock = 0;

  contentSize(): Size {
    this.keepLayout();
    return measureText(drawnTextAt(this.app, this.text), { ...this.bounds, ...this.toScreen() }, this.style());
  }

  /** Text is paged by the scroll layer around it, if there is one. */
  enableFlow(inset: number): void {
    const { platform } = this.app;
    this.keepLayout();
    let container = this.parent;
    while (container && !container.isPage) container = container.parent;
    const page: Rect = container
      ? { ...container.frame, ...container.toScreen() }
      : { ...this.frame, ...this.toScreen(), h: ENDLESS_PAGE };
    this.flow = {
      perimeter: platform.round || inset > 0 ? { screen: platform, inset } : undefined,
      paging: { origin: this.toScreen(), page },
    };
    this.markDirty();
  }

  override destroy(): void {
    super.destroy();
    this.app.heap.free(this.layoutBlock);
  }

  protected override draw(context: GraphicsContext): void {
    fillBackground(context, this, this.background);
    const text = drawnTextAt(this.app, this.text);
    if (text) context.with({ textColor: this.textColor }, () => drawText(context, text, this.bounds, this.style()));
  }

  private style(): TextStyle {
    const { app, overflow, alignment, flow } = this;
    const { font } = this.font ? gfont.at(app, this.font) : systemFont(app, themeOf(app.platform).textFont);
    return { font, overflow, alignment, flow };
  }

  /** The firmware takes some heap the first time that a layer's text is measured. */
  private keepLayout(): void {
    this.layoutBlock ||= this.app.heap.allocateForFirmware(TEXT_ATTRIBUTES_SIZE, 'text layout');
  }
}
