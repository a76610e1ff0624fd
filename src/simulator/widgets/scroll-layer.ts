import type { GraphicsContext } from '../api/graphics/context.js';
import { BUTTONS } from '../device/device.js';
import { BLACK } from '../graphics/color.js';
import { clamp, type Point, type Rect, rect, type Size, samePoint } from '../graphics/geometry.js';
import { drawPixel } from '../graphics/lines.js';
import type { App } from '../runtime/app.js';
import { Handle } from '../runtime/handles.js';
import { type Animation, Animator } from './animation.js';
import { Clicks } from './clicks.js';
import { ContentIndicator, DIRECTION } from './content-indicator.js';
import { easeInOut, easeOut, interpolate, linear, SNAP_MS, snap } from './curves.js';
import { Layer, Part } from './layer.js';
import type { Window } from './window.js';

const [STEP, SCROLL_MS, REPEAT_MS] = [32, 250, 100];
const SHADOW_HEIGHT = 19;
/** The order in which a 4 by 4 tile's pixels darken. */
const DITHER = [0, 8, 2, 10, 12, 4, 14, 6, 3, 11, 1, 9, 15, 7, 13, 5];

export const SCROLL_LAYER = new Handle<ScrollLayer>('ScrollLayer');

/** Rounds an offset, which is zero or less, away from the top to a whole number of pages. */
function wholePages(offset: number, page: number): number {
  return page > 0 ? Math.floor(offset / page) * page : offset;
}

export class ScrollLayer extends Layer {
  override isPage = true;
  shadowHidden = false;
  paging = false;
  /** The app's functions and their context. A context of 0 stands for the layer itself. */
  callbacks = { clickProvider: 0, offsetChanged: 0 };
  context = 0;
  indicator: ContentIndicator | undefined;
  readonly content: Layer;
  private animation: Animation | undefined;

  constructor(app: App, address: number, frame: Rect) {
    super(app, address, frame);
    SCROLL_LAYER.attach(app, address, this);
    this.content = this.addPart(new Part(app, this.bounds, (context) => this.drawContent(context)));
    this.addPart(new Part(app, this.bounds, (context) => this.drawShadows(context)));
  }

  get offset(): Point {
    return { x: this.content.bounds.x, y: this.content.bounds.y };
  }

  override setFrame(frame: Rect): void {
    super.setFrame(frame);
    for (const part of this.parts) part.setFrame(rect(0, 0, frame.w, frame.h));
  }

  setContentSize({ w, h }: Size): void {
    this.content.setBounds({ ...this.content.bounds, w, h });
    this.moveTo(this.offset);
  }

  scrollTo(target: Point, animated: boolean): void {
    const [from, wasMoving] = [this.offset, this.animation?.scheduled];
    this.animation?.unschedule();
    if (!animated) {
      this.moveTo(target);
      return;
    }
    const between = this.paging ? snap : interpolate;
    const update = (progress: number): void =>
      this.moveTo({ x: between(progress, from.x, target.x), y: between(progress, from.y, target.y) });
    const curve = this.paging ? linear : wasMoving ? easeOut : easeInOut;
    this.animation = this.app.use(Animator).play(this.paging ? SNAP_MS : SCROLL_MS, curve, { update });
  }

  /** One click's worth: 1 is up and -1 is down. */
  step(direction: number): void {
    const { x, y } = this.offset;
    this.scrollTo({ x, y: wholePages(y, this.pageHeight) + direction * (this.pageHeight || STEP) }, true);
  }

  takeButtonsOf(window: Window): void {
    window.setClickProvider({ address: 0, context: this.address, provide: () => this.configureClicks() });
  }

  useIndicator(): ContentIndicator | undefined {
    this.indicator ??= ContentIndicator.create(this.app);
    return this.indicator;
  }

  override destroy(): void {
    this.animation?.unschedule();
    this.indicator?.destroy();
    super.destroy();
  }

  protected configureClicks(): void {
    const clicks = this.app.use(Clicks);
    const context = this.context || this.address;
    clicks.config(BUTTONS.up).single = { handler: () => this.step(1), repeatEvery: REPEAT_MS };
    clicks.config(BUTTONS.down).single = { handler: () => this.step(-1), repeatEvery: REPEAT_MS };
    clicks.config(BUTTONS.select).context = context;
    this.app.notify(this.callbacks.clickProvider, context);
  }

  protected drawContent(_context: GraphicsContext): void {}

  protected finishScrolling(): void {
    if (this.animation?.scheduled) this.animation.seek(this.animation.duration);
  }

  private get pageHeight(): number {
    return this.paging ? Math.max(0, this.frame.h) : 0;
  }

  /** Content that does not clip may be scrolled past its ends. */
  private moveTo(wanted: Point): void {
    const { content, frame } = this;
    const [leftmost, topmost] = [Math.min(0, frame.w - content.bounds.w), Math.min(0, frame.h - content.bounds.h)];
    const offset = content.clips
      ? { x: clamp(wanted.x, leftmost, 0), y: clamp(wanted.y, wholePages(topmost, this.pageHeight), 0) }
      : wanted;
    const moved = !samePoint(offset, this.offset);
    content.setBounds({ ...content.bounds, ...offset });
    this.indicator?.setAvailable(DIRECTION.up, offset.y < 0);
    this.indicator?.setAvailable(DIRECTION.down, frame.h - offset.y < content.bounds.h);
    if (moved) this.app.notify(this.callbacks.offsetChanged, this.address, this.context || this.address);
  }

  /** A shadow slides in from each edge that has content beyond it. */
  private drawShadows(context: GraphicsContext): void {
    if (this.shadowHidden) return;
    const { frame, content } = this;
    const shade = (hidden: number, rowAt: (depth: number) => number): void => {
      const height = clamp(hidden, 0, SHADOW_HEIGHT);
      for (let depth = 0; depth < height; depth++) {
        const [y, darkness] = [rowAt(depth), (12 * (height - depth)) / SHADOW_HEIGHT];
        for (let x = 0; x < Math.min(frame.w, context.platform.width); x++) {
          if ((DITHER[4 * (y & 3) + (x & 3)] as number) < darkness) drawPixel(context, { x, y });
        }
      }
    };
    context.set({ strokeColor: BLACK });
    shade(-content.bounds.y, (depth) => depth);
    shade(content.bounds.h + content.bounds.y - frame.h, (depth) => frame.h - 1 - depth);
  }
}
