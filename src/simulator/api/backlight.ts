import type { Timer } from '../device/clock.js';
import { type Api, fn } from '../runtime/api.js';
import type { App } from '../runtime/app.js';
import { bool, pointer } from '../runtime/c-types.js';

const INTERACTION_MS = 3000;

/** Screenshots do not show the backlight, so only whether the app has lit it is kept. */
class Backlight {
  on = false;
  handler = 0;
  /** Undefined while the light is off, or held on. */
  private timeout: Timer | undefined;

  constructor(private readonly app: App) {}

  hold(on: boolean): void {
    this.timeout?.cancel();
    this.timeout = undefined;
    if (on !== this.on) this.app.after(0, () => this.app.notify(this.handler, Number(on)));
    this.on = on;
  }

  lightBriefly(): void {
    if (this.on && !this.timeout) return;
    this.hold(true);
    this.timeout = this.app.after(INTERACTION_MS, () => this.hold(false));
  }
}

const tint = fn([], () => {});

export const backlightApi: Api = {
  light_enable: fn([bool], (on, app) => app.use(Backlight).hold(on)),
  light_enable_interaction: fn([], (app) => app.use(Backlight).lightBriefly()),
  light_is_on: fn([], (app) => app.use(Backlight).on),
  light_set_color: tint,
  light_set_color_rgb888: tint,
  light_set_system_color: tint,
  backlight_service_subscribe: fn([pointer], (handler, app) => {
    app.use(Backlight).handler = handler;
  }),
  backlight_service_unsubscribe: fn([], (app) => {
    app.use(Backlight).handler = 0;
  }),
};
