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

function wholeScreen({ platform }: App): Rect {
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
  /** SDK 2's status bar, which lies outside the layers and moves them all down. */
  statusBar: Layer | undefined;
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

  setStatusBar(statusBar: Layer | undefined): void {
    this.statusBar?.destroy();
    this.statusBar = statusBar;
    if (statusBar) statusBar.parent = this;
    this.setFrame(this.room());
    this.setBounds(this.room());
  }

  override render(context: GraphicsContext, level?: number): void {
    const outer = context.state;
    context.translate({ x: 0, y: this.statusBar?.frame.h ?? 0 });
    super.render(context, level);
    context.restore(outer);
    this.statusBar?.render(context);
  }

  setClickProvider(provider: ClickProvider | undefined): void {
    this.clickProvider = provider;
    this.awaitsClicks = !this.onScreen;
    if (this.onScreen) this.configureClicks();
  }

  /** As on the watch, a provider that was set in advance runs before `load` as well as after `appear`. */
  show(): void {
    this.setBounds(this.room());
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
    this.statusBar?.destroy();
    super.destroy();
  }

  protected override draw(context: GraphicsContext): void {
    fillBackground(context, this, this.background);
  }

  private room(): Rect {
    const screen = wholeScreen(this.app);
    return { ...screen, h: screen.h - (this.statusBar?.frame.h ?? 0) };
  }

  private configureClicks(): void {
    const provider = this.clickProvider;
    const context = provider?.context || this.address;
    this.awaitsClicks = false;
    this.app.use(Clicks).configure(context, provider && (() => provider.provide(context)));
  }
}
