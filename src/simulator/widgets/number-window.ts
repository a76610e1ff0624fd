import { packBitmap } from '../../formats/bitmap.js';
import type { GraphicsContext } from '../api/graphics/context.js';
import { systemFont } from '../api/graphics/fonts.js';
import { drawnTextAt } from '../api/graphics/types.js';
import { BUTTONS } from '../device/device.js';
import { BLACK } from '../graphics/color.js';
import { rect } from '../graphics/geometry.js';
import { type Pixmap, pixmapOf } from '../graphics/pixmap.js';
import type { App } from '../runtime/app.js';
import { drawText, measureText, OVERFLOW, TEXT_ALIGN, type TextStyle } from '../text/layout.js';
import { ActionBarLayer } from './action-bar-layer.js';
import { Clicks } from './clicks.js';
import { themeOf } from './theme.js';
import { Window } from './window.js';

const [MARGIN, REPEAT_MS] = [5, 50];

function icon(width: number, height: number, isLit: (x: number, y: number) => boolean): () => Pixmap {
  const pixels = Uint8Array.from({ length: width * height }, (_, at) =>
    Number(isLit(at % width, Math.floor(at / width))),
  );
  return () => pixmapOf(packBitmap({ width, height, pixels }, '1Bit'));
}

const ICONS = new Map<number, () => Pixmap>([
  [BUTTONS.up, icon(13, 7, (x, y) => Math.abs(x - 6) <= y)],
  [BUTTONS.select, icon(14, 11, (x, y) => Math.abs(9 - Math.abs(x - 4) - y) <= 1)],
  [BUTTONS.down, icon(13, 7, (x, y) => Math.abs(x - 6) <= 6 - y)],
]);

/** A window in which the wearer picks a number. */
export class NumberWindow extends Window {
  label = 0;
  value = 0;
  least = -(2 ** 31);
  most = 2 ** 31 - 1;
  step = 1;

  constructor(
    app: App,
    address: number,
    private readonly callbacks: { incremented: number; decremented: number; selected: number; context: number },
  ) {
    super(app, address);
    const bar = this.addPart(new ActionBarLayer(app, app.heap.lend(4, 'ActionBarLayer')));
    for (const [button, pixmap] of ICONS) bar.setIcon(button, pixmap);
    bar.setClickProvider(() => this.subscribe());
    bar.addTo(this);
  }

  protected override draw(context: GraphicsContext): void {
    const { app } = this;
    const { round, width } = app.platform;
    const style = (key: string): TextStyle => ({
      font: systemFont(app, key).font,
      overflow: OVERFLOW.ellipsis,
      alignment: TEXT_ALIGN.center,
    });
    const right = themeOf(app.platform).actionBarWidth + MARGIN;
    const left = round ? right : MARGIN;
    const box = rect(left, round ? 40 : 16, width - left - right, 54);
    const [label, labelStyle] = [drawnTextAt(app, this.label), style('GOTHIC_24_BOLD')];
    super.draw(context);
    context.set({ textColor: BLACK });
    drawText(context, label, box, labelStyle);
    const below = box.y + measureText(label, box, labelStyle).h + (round ? 0 : 15);
    drawText(context, String(this.value), { ...box, y: below, h: 48 }, style('BITHAM_34_MEDIUM_NUMBERS'));
  }

  private subscribe(): void {
    const clicks = this.app.use(Clicks);
    const { incremented, decremented, selected, context } = this.callbacks;
    const move = (direction: number, callback: number) => (): void => {
      const value = this.value + direction * this.step;
      if (this.step <= 0 || value < this.least || value > this.most) return;
      this.change<NumberWindow>({ value });
      this.app.notify(callback, this.address, context);
    };
    clicks.config(BUTTONS.up).single = { handler: move(1, incremented), repeatEvery: REPEAT_MS };
    clicks.config(BUTTONS.down).single = { handler: move(-1, decremented), repeatEvery: REPEAT_MS };
    clicks.config(BUTTONS.select).single = {
      handler: () => this.app.notify(selected, this.address, context),
      repeatEvery: 0,
    };
  }
}
