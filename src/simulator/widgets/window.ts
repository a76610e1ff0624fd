import type { GraphicsContext } from '../api/graphics/context.js';
import { opacityOf, WHITE } from '../graphics/color.js';
import { ORIGIN, type Point, type Rect, rect } from '../graphics/geometry.js';
import { fillRect } from '../graphics/rectangles.js';
import type { App } from '../runtime/app.js';
import { Handle } from '../runtime/handles.js';
import { Clicks } from './clicks.js';
import { Layer } from './layer.js';

export const WINDOW = new Handle<Window>('Window');

export type WindowHandlers = Partial<Record<'load' | 'appear' | 'disappear' | 'unload', () => void>>;

export interface ClickProvider {
  provide(context: number): void;
  /** What `window_get_click_config_provider` gives: the app's function, or 0 for one of the firmware's. */
  address: number;
  /** 0 stands for the window itself. */
  context: number;
}

export function wholeScreen({ platform }: App): Rect {
  return rect(0, 0, platform.width, platform.height);
}

/** Fills a layer's bounds, unless the colour is clear. */
export function fillBackground(context: GraphicsContext, layer: Layer, fillColor: number): void {
  if (opacityOf(fillColor) > 0) context.with({ fillColor }, () => fillRect(context, layer.bounds));
}

/** A window, which is also its own root layer. */
export class Window extends Layer {
  background = WHITE;
  handlers: WindowHandlers = {};
  userData = 0;
  loaded = false;
  onScreen = false;
  dirty = false;
  takesBackButton = false;
  clickProvider: ClickProvider | undefined;
  private awaitsClicks = false;

  constructor(app: App, address: number) {
    super(app, address, wholeScreen(app));
    WINDOW.attach(app, address, this);
  }

  override get window(): Window {
    return this;
  }

  override toScreen(point: Point = ORIGIN): Point {
    return point;
  }

  setClickProvider(provider: ClickProvider | undefined): void {
    this.clickProvider = provider;
    this.awaitsClicks = !this.onScreen;
    if (this.onScreen) this.configureClicks();
  }

  /** As on the watch, a provider that was set in advance runs before `load` as well as after `appear`. */
  show(): void {
    this.setBounds(wholeScreen(this.app));
    if (!this.onScreen) {
      [this.onScreen, this.dirty] = [true, true];
      if (this.awaitsClicks) this.configureClicks();
      if (!this.loaded) this.handlers.load?.();
      this.loaded = true;
      if (this.onScreen) this.handlers.appear?.();
    }
    if (this.onScreen) this.configureClicks();
  }

  hide(): void {
    if (!this.onScreen) return;
    [this.onScreen, this.awaitsClicks] = [false, false];
    if (this.loaded) this.handlers.disappear?.();
  }

  unload(): void {
    if (!this.loaded) return;
    this.loaded = false;
    this.handlers.unload?.();
  }

  override destroy(): void {
    this.hide();
    this.removeChildren();
    this.unload();
    super.destroy();
  }

  protected override draw(context: GraphicsContext): void {
    fillBackground(context, this, this.background);
  }

  private configureClicks(): void {
    const provider = this.clickProvider;
    const context = provider?.context || this.address;
    this.awaitsClicks = false;
    this.app.use(Clicks).configure(context, provider && (() => provider.provide(context)));
  }
}
