import type { GraphicsContext } from '../api/graphics/context.js';
import { BUTTONS } from '../device/device.js';
import { circleIn, fillRadial, OVAL_SCALE } from '../graphics/arcs.js';
import { drawBitmap } from '../graphics/blit.js';
import { COMPOSITING } from '../graphics/canvas.js';
import { BLACK, opacityOf } from '../graphics/color.js';
import { ALIGN, alignRect, divide, EMPTY_RECT, movedRect, ORIGIN, type Point, rect } from '../graphics/geometry.js';
import { FORMAT, type Pixmap } from '../graphics/pixmap.js';
import type { App } from '../runtime/app.js';
import { TRIG_MAX_ANGLE } from '../trigonometry.js';
import { type Animation, Animator } from './animation.js';
import { Clicks } from './clicks.js';
import { easeOut, FULL_PROGRESS, interpolate } from './curves.js';
import { Layer } from './layer.js';
import { themeOf } from './theme.js';
import { fillBackground, type Window } from './window.js';

const ICON_HEIGHT = 18;
const SETTLE_MS = 144;
/** By ActionBarLayerIconPressAnimation: the way that a pressed icon moves. */
const PRESS_DIRECTIONS: readonly Point[] = [ORIGIN, { x: -1, y: 0 }, { x: 0, y: -1 }, { x: 1, y: 0 }, { x: 0, y: 1 }];
const MOVE_LEFT = 1;

interface Slot {
  /** Read at each draw, since the app may change its bitmap's pixels. */
  icon?: () => Pixmap;
  pressAnimation: number;
  displaced: Point;
  settling?: Animation;
}

export class ActionBarLayer extends Layer {
  background = BLACK;
  /** 0 stands for the bar itself. */
  context = 0;
  /** By button. */
  readonly slots = new Map<number, Slot>(
    [BUTTONS.up, BUTTONS.select, BUTTONS.down].map((button) => [
      button,
      { pressAnimation: MOVE_LEFT, displaced: ORIGIN },
    ]),
  );
  private provider: ((context: number) => void) | undefined;
  private host: Window | undefined;

  constructor(app: App, address: number) {
    super(app, address, EMPTY_RECT);
  }

  setIcon(button: number, icon: Slot['icon'], animated = false): void {
    const slot = this.slots.get(button);
    if (!slot) return;
    slot.icon = icon;
    this.displace(slot, animated ? { x: 0, y: 5 * (button - BUTTONS.select) } : ORIGIN, true);
  }

  setClickProvider(provider: ActionBarLayer['provider']): void {
    this.provider = provider;
    this.host?.setClickProvider({ address: 0, context: this.address, provide: () => this.configureClicks() });
  }

  addTo(window: Window): void {
    const width = themeOf(this.app.platform).actionBarWidth;
    this.setFrame(rect(window.bounds.w - width, 0, width, window.bounds.h));
    window.addChild(this);
    this.host = window;
    this.setClickProvider(this.provider);
  }

  removeFromWindow(): void {
    if (!this.host) return;
    this.removeFromParent();
    this.host.setClickProvider(undefined);
    this.host = undefined;
  }

  protected override draw(context: GraphicsContext): void {
    const { bounds } = this;
    const { round, height } = this.app.platform;
    const { actionBarWidth, actionBarMargin } = themeOf(this.app.platform);
    if (round) this.drawCurvedBackground(context, divide(height * 19, 9));
    else fillBackground(context, this, this.background);

    const tops = [actionBarMargin, (bounds.h >> 1) - ICON_HEIGHT / 2, bounds.h - actionBarMargin - ICON_HEIGHT];
    [...this.slots.values()].forEach(({ icon, displaced }, index) => {
      const pixmap = icon?.();
      if (!pixmap) return;
      const place = rect(round ? -1 : 1, tops[index] as number, actionBarWidth, ICON_HEIGHT);
      context.set({ compositing: pixmap.format === FORMAT.oneBit ? COMPOSITING.assign : COMPOSITING.set });
      drawBitmap(context, pixmap, movedRect(alignRect(pixmap.bounds, place, ALIGN.center, true), displaced));
    });
  }

  private drawCurvedBackground(context: GraphicsContext, diameter: number): void {
    if (opacityOf(this.background) === 0) return;
    const circle = circleIn(alignRect(rect(0, 0, diameter, diameter), this.bounds, ALIGN.left), OVAL_SCALE.fit);
    context.with({ fillColor: this.background }, () => fillRadial(context, circle, diameter, 0, TRIG_MAX_ANGLE));
  }

  private configureClicks(): void {
    const clicks = this.app.use(Clicks);
    const context = this.context || this.address;
    const distance = this.app.platform.round ? 4 : 5;
    for (const [button, slot] of this.slots) {
      const push = (settle: boolean) => (): void => {
        const { x, y } = PRESS_DIRECTIONS[slot.pressAnimation] ?? ORIGIN;
        this.displace(slot, { x: x * distance, y: y * distance }, settle);
      };
      Object.assign(clicks.config(button), { context, raw: { pressed: push(false), released: push(true) } });
      // A press that opened another window was never released here.
      this.displace(slot, ORIGIN, false);
    }
    if (this.host?.takesBackButton) clicks.config(BUTTONS.back).context = context;
    this.provider?.(context);
  }

  /** Moves an icon from its place, and with `settle` lets it slide back. */
  private displace(slot: Slot, by: Point, settle: boolean): void {
    const update = (progress: number): void => {
      slot.displaced = { x: interpolate(progress, by.x, 0), y: interpolate(progress, by.y, 0) };
      this.markDirty();
    };
    slot.settling?.unschedule();
    update(0);
    if (settle && by !== ORIGIN)
      slot.settling = this.app
        .use(Animator)
        .play(SETTLE_MS, easeOut, { update, destroyed: () => update(FULL_PROGRESS) });
  }
}
