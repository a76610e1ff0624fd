import { grect } from '../api/graphics/types.js';
import { type Rect, rect } from '../graphics/geometry.js';
import { AppManager } from '../os/app-manager.js';
import type { App } from '../runtime/app.js';
import { wordsOf } from '../runtime/c-types.js';
import { type Animation, Animator } from './animation.js';
import { easeInOut, interpolate } from './curves.js';
import { themeOf } from './theme.js';
import { WindowStack } from './window-stack.js';

const CHANGE_MS = 250;

/** The part of a watchface that the quick view leaves free. */
export class UnobstructedArea {
  handlers = { willChange: 0, change: 0, didChange: 0, context: 0 };
  private height: number;
  private animation: Animation | undefined;

  constructor(private readonly app: App) {
    this.height = this.finalHeight();
    app.subscribe('quickView', () => this.move());
  }

  get area(): Rect {
    return rect(0, 0, this.app.platform.width, this.height);
  }

  private finalHeight(): number {
    const { device, platform } = this.app;
    const covered = device.surroundings.quickView && device.use(AppManager).showsWatchface;
    return platform.height - (covered ? themeOf(platform).quickViewHeight : 0);
  }

  private move(): void {
    const { app } = this;
    const [from, to] = [this.height, this.finalHeight()];
    this.animation?.unschedule();
    if (from === to) return;
    app.notify(this.handlers.willChange, ...wordsOf(grect, { ...this.area, h: to }), this.handlers.context);
    this.animation = app.use(Animator).play(CHANGE_MS, easeInOut, {
      update: (progress) => {
        this.height = interpolate(progress, from, to);
        app.notify(this.handlers.change, progress, this.handlers.context);
        app.use(WindowStack).top?.markDirty();
      },
      stopped: () => app.notify(this.handlers.didChange, this.handlers.context),
    });
  }
}
