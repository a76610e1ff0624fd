import { GraphicsContext } from '../api/graphics/context.js';
import { BUTTONS } from '../device/device.js';
import type { App } from '../runtime/app.js';
import { type Animation, Animator } from './animation.js';
import { Clicks } from './clicks.js';
import { linear, SNAP_MS, snap } from './curves.js';
import type { Window } from './window.js';

const ENTRY_SIZE = 32;
/** The screen takes this long to accept a frame, and the next one waits for it. */
const SCREEN_BUSY_MS = 16;

interface Entry {
  window: Window;
  /** Whether it slid in, and so slides out on the back button. */
  animated: boolean;
  block: number;
}

/** An app's windows: which is on top, gets the buttons and is drawn. The app ends when none is left. */
export class WindowStack {
  /** Bottom first. */
  private readonly entries: Entry[] = [];
  private closing = false;
  private slide: { animation: Animation; offset: number } | undefined;
  private screenBusy = false;

  constructor(private readonly app: App) {
    app.on('eventHandled', () => this.refresh());
    app.on('loopStarted', () => {
      if (!this.top) app.diagnostics.advise('No window has been pushed, so the app ends. Call window_stack_push().');
    });
    app.on('cleanUp', () => {
      if (this.top && !this.closing)
        app.diagnostics.advise('main() has returned with a window open. Call app_event_loop().');
    });
    app.on('loopEnding', () => {
      this.closing = true;
      this.removeAll();
    });
    app.subscribe('button', (button, down) => this.button(button, down));
    app.subscribe('focus', () => app.use(Clicks).reset());
  }

  get top(): Window | undefined {
    return this.entries.at(-1)?.window;
  }

  contains(window: Window | undefined): boolean {
    return this.entries.some((entry) => entry.window === window);
  }

  push(window: Window, animated: boolean): void {
    const previous = this.top;
    if (this.closing || previous === window) return;
    this.entries.push(this.entryFor(window, animated && previous !== undefined));
    previous?.hide();
    this.reveal(animated && previous ? 1 : 0);
  }

  /** Puts a window just under the top one, to be seen when that is removed. */
  insertUnderTop(window: Window): void {
    if (window !== this.top) this.entries.splice(-1, 0, this.entryFor(window, true));
  }

  remove(window: Window | undefined, animated: boolean): boolean {
    const wasOnTop = window === this.top;
    const entry = this.take(window);
    if (!entry) return false;
    this.retire([entry]);
    if (wasOnTop) this.reveal(animated ? -1 : 0);
    return true;
  }

  pop(animated: boolean): Window | undefined {
    const { top } = this;
    this.remove(top, animated && Boolean(this.entries.at(-1)?.animated));
    return top;
  }

  /** The top window is unloaded first, then the others from the bottom up. */
  removeAll(): void {
    const entries = this.entries.splice(0);
    this.retire([...entries.splice(-1), ...entries]);
  }

  private take(window: Window | undefined): Entry | undefined {
    const entry = this.entries.find((other) => other.window === window);
    if (entry) this.entries.splice(this.entries.indexOf(entry), 1);
    return entry;
  }

  private entryFor(window: Window, animated: boolean): Entry {
    return (
      this.take(window) ?? {
        window,
        animated,
        block: this.app.heap.allocateForFirmware(ENTRY_SIZE, 'window stack entry'),
      }
    );
  }

  private retire(entries: readonly Entry[]): void {
    for (const { window, block } of entries) {
      window.hide();
      if (!this.contains(window)) window.unload();
      this.app.heap.free(block);
    }
  }

  /** Shows the top window, sliding in from the right (1) or the left (-1). */
  private reveal(side: number): void {
    const { top } = this;
    this.slide?.animation.unschedule();
    top?.show();
    if (!top || top !== this.top || side === 0) return;
    const from = side * this.app.platform.width;
    const move = (progress: number): void => {
      if (this.slide) this.slide.offset = snap(progress, from, 0);
      top.dirty = true;
    };
    const destroyed = (): void => {
      this.slide = undefined;
      top.dirty = true;
    };
    this.slide = { offset: from, animation: this.app.use(Animator).play(SNAP_MS, linear, { update: move, destroyed }) };
  }

  private button(button: number, down: boolean): void {
    const { top } = this;
    const recognizer = this.app.use(Clicks).recognizers[button];
    if (!top || this.slide) return;
    if (!down) recognizer?.release();
    else if (button === BUTTONS.back && !top.takesBackButton) this.pop(true);
    else recognizer?.press();
  }

  private refresh(): void {
    const { app, top } = this;
    if (!top) app.exit();
    if (!top?.dirty || this.screenBusy) return;
    const context = app.use(GraphicsContext);
    context.reset();
    context.translate({ x: this.slide?.offset ?? 0, y: 0 });
    top.render(context);
    top.dirty = false;
    app.device.display.show(context.toScreen());
    this.screenBusy = true;
    app.after(SCREEN_BUSY_MS, () => {
      this.screenBusy = false;
    });
  }
}
