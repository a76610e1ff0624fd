import type { Timer } from '../device/clock.js';
import { BUTTONS } from '../device/device.js';
import type { App } from '../runtime/app.js';
import { Handle } from '../runtime/handles.js';

const REPEAT_DELAY_MS = 400;
const SHORTEST_REPEAT_MS = 30;

export type ClickHandler = (recognizer: Recognizer) => void;

export interface ClickConfig {
  /** What the app's handlers get as their context. */
  context: number;
  single?: { handler?: ClickHandler; repeatEvery: number };
  multi?: { handler: ClickHandler; least: number; most: number; timeout: number; lastOnly: boolean };
  long?: { delay: number; pressed?: ClickHandler; released?: ClickHandler };
  raw?: { pressed?: ClickHandler; released?: ClickHandler };
}

export const RECOGNIZER = new Handle<Recognizer>('ClickRecognizer');

/** Turns one button's presses into clicks. A single click waits for the release only if it might become another kind. */
export class Recognizer {
  config: ClickConfig = { context: 0 };
  count = 0;
  repeating = false;
  private phase: 'up' | 'down' | 'heldLong' = 'up';
  private timer: Timer | undefined;

  constructor(
    private readonly app: App,
    readonly address: number,
    readonly button: number,
  ) {}

  reset(): void {
    this.timer?.cancel();
    [this.count, this.repeating, this.phase] = [0, false, 'up'];
  }

  press(): void {
    this.timer?.cancel();
    this.phase = 'down';
    this.config.raw?.pressed?.(this);
    const { single, multi, long } = this.config;
    if (long) {
      this.wait(long.delay, () => {
        this.phase = 'heldLong';
        long.pressed?.(this);
      });
      return;
    }
    const repeats = single && single.repeatEvery >= SHORTEST_REPEAT_MS;
    if (repeats) this.wait(REPEAT_DELAY_MS, () => this.repeat(single.repeatEvery));
    if (multi) return;
    this.count++;
    single?.handler?.(this);
    if (!repeats) this.reset();
  }

  release(): void {
    this.config.raw?.released?.(this);
    const { phase } = this;
    const { multi, long } = this.config;
    if (phase === 'up') return;
    this.timer?.cancel();
    this.phase = 'up';
    this.count++;
    if (phase === 'heldLong') this.finish(long?.released);
    else if (this.repeating || !(multi || long)) this.reset();
    else if (multi) this.countTowards(multi);
    else this.finishAsSingles();
  }

  private countTowards({ handler, least, most, timeout, lastOnly }: NonNullable<ClickConfig['multi']>): void {
    const enough = this.count >= least && this.count <= most;
    const conclude = (asMulti: boolean): void => (asMulti ? this.finish(handler) : this.finishAsSingles());
    if (this.count >= most) {
      conclude(enough);
      return;
    }
    this.wait(timeout, () => conclude(enough && lastOnly));
    if (enough && !lastOnly) handler(this);
  }

  private repeat(interval: number): void {
    this.wait(interval, () => this.repeat(interval));
    this.count++;
    this.repeating = true;
    this.config.single?.handler?.(this);
  }

  private finishAsSingles(): void {
    for (let left = this.count; left > 0; left--) this.config.single?.handler?.(this);
    this.reset();
  }

  private finish(handler: ClickHandler | undefined): void {
    handler?.(this);
    this.reset();
  }

  private wait(delay: number, then: () => void): void {
    this.timer = this.app.after(delay, then);
  }
}

/** An app's four recognizers, configured for the window on top. */
export class Clicks {
  readonly recognizers: readonly Recognizer[];
  /** Buttons may be subscribed to only from a click config provider. */
  configuring = false;

  constructor(app: App) {
    this.recognizers = Object.values(BUTTONS).map((button) =>
      RECOGNIZER.lend(app, (address) => new Recognizer(app, address, button)),
    );
  }

  config(button: number): ClickConfig {
    return this.recognizers[button]?.config ?? { context: 0 };
  }

  /** Forgets all subscriptions, then lets `provide` make new ones. */
  configure(context: number, provide: (() => void) | undefined): void {
    for (const recognizer of this.recognizers) recognizer.config = { context };
    this.reset();
    const outer = this.configuring;
    this.configuring = true;
    provide?.();
    this.configuring = outer;
  }

  reset(): void {
    for (const recognizer of this.recognizers) recognizer.reset();
  }
}
