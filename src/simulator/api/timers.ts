import type { CalendarTime } from '../device/calendar.js';
import type { Timer } from '../device/clock.js';
import { type Api, fn } from '../runtime/api.js';
import type { App } from '../runtime/app.js';
import { i32, pointer, u8, u32 } from '../runtime/c-types.js';
import { structTm } from './time.js';

/** In the order of the bits of TimeUnits. */
const UNITS = ['second', 'minute', 'hour', 'day', 'month', 'year'] as const;
export const [SECOND_UNIT, MINUTE_UNIT] = [1, 2];
const ERROR = 1;

/** An AppTimer is a number, not memory, so a stale one does no harm. */
class AppTimers {
  private lastId = 0;
  private readonly pending = new Map<number, { timer: Timer; fire: () => void }>();

  constructor(private readonly app: App) {}

  register(delay: number, callback: number, data: number): number {
    const id = ++this.lastId;
    this.arm(id, delay, () => {
      this.pending.delete(id);
      this.app.call(callback, data);
    });
    return id;
  }

  reschedule(id: number, delay: number): boolean {
    const fire = this.cancel(id);
    if (fire) this.arm(id, delay, fire);
    return fire !== undefined;
  }

  cancel(id: number): (() => void) | undefined {
    const entry = this.pending.get(id);
    if (!entry) this.app.log(ERROR, 'app_timer.c', 0, Buffer.from(`Timer ${id} does not exist`));
    entry?.timer.cancel();
    this.pending.delete(id);
    return entry?.fire;
  }

  private arm(id: number, delay: number, fire: () => void): void {
    this.pending.set(id, { timer: this.app.after(Math.max(1, delay), fire), fire });
  }
}

/** Calls back as the units of time change. The first tick comes at the next second, with no unit marked. */
export class Ticker {
  private timer: Timer | undefined;
  private previous: CalendarTime | undefined;
  private subscription: { units: number; tick: (time: CalendarTime, changed: number) => void } | undefined;

  constructor(private readonly app: App) {
    app.subscribe('timeSet', () => this.subscription && this.tick());
  }

  subscribe(units: number, tick: (time: CalendarTime, changed: number) => void): void {
    this.subscription = { units, tick };
    this.previous = undefined;
    this.waitFor(1000);
  }

  unsubscribe(): void {
    this.subscription = undefined;
    this.timer?.cancel();
  }

  private waitFor(period: number): void {
    this.timer?.cancel();
    // The half millisecond keeps rounding from landing just before the boundary.
    this.timer = this.app.after(period + 0.5 - (this.app.device.clock.utc % period), () => this.tick());
  }

  private tick(): void {
    const { subscription, previous } = this;
    if (!subscription) return;
    const now = this.app.device.localTime();
    const changed = UNITS.reduce(
      (mask, unit, bit) => (previous && previous[unit] !== now[unit] ? mask | (1 << bit) : mask),
      0,
    );
    const wantsSeconds = (subscription.units & SECOND_UNIT) !== 0;
    this.previous = now;
    this.waitFor(wantsSeconds ? 1000 : 60_000);
    // A face that wants minutes is not woken each second, yet on the watch its seconds have just changed too.
    const reported = changed === 0 ? 0 : changed | SECOND_UNIT;
    if (!previous || changed & subscription.units) subscription.tick(now, reported);
  }
}

export const timersApi: Api = {
  app_timer_register: fn([u32, pointer, pointer], (delay, callback, data, app) =>
    app.use(AppTimers).register(delay, callback, data),
  ),
  app_timer_reschedule: fn([u32, u32], (id, delay, app) => app.use(AppTimers).reschedule(id, delay)),
  app_timer_cancel: fn([u32], (id, app) => void app.use(AppTimers).cancel(id)),
  tick_timer_service_subscribe: fn([u8, pointer], (units, handler, app) =>
    app
      .use(Ticker)
      .subscribe(units, (time, changed) => app.withValue(structTm, time, (tm) => app.call(handler, tm, changed))),
  ),
  tick_timer_service_unsubscribe: fn([], (app) => app.use(Ticker).unsubscribe()),
  psleep: fn([i32], (milliseconds, app) => app.sleep(Math.max(0, milliseconds))),
};
