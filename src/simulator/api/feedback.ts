import { Motor } from '../os/motor.js';
import { type Api, type ApiFunction, fn } from '../runtime/api.js';
import { bool, pointer, u32 } from '../runtime/c-types.js';

const LONGEST_SEGMENT_MS = 10_000;
const MOST_SEGMENTS = 1000;
const INTERACTION_LIGHT_MS = 3000;

function pulse(...durations: number[]): ApiFunction {
  return fn([], ({ device }) => device.use(Motor).play(durations));
}

/** Screenshots do not show the backlight, so only whether it is on is kept. */
class Backlight {
  onUntil = 0;
}

const tintBacklight = fn([], () => {});

export const feedbackApi: Api = {
  vibes_short_pulse: pulse(250),
  vibes_long_pulse: pulse(500),
  vibes_double_pulse: pulse(100, 100, 100),
  vibes_cancel: fn([], ({ device }) => device.use(Motor).cancel()),
  vibes_enqueue_custom_pattern: fn([pointer, u32], (durations, count, app) => {
    const length = durations === 0 ? 0 : Math.min(count, MOST_SEGMENTS);
    const segment = (_: unknown, index: number): number =>
      Math.min(LONGEST_SEGMENT_MS, app.read(u32, durations + 4 * index));
    app.device.use(Motor).play(Array.from({ length }, segment));
  }),

  light_enable: fn([bool], (on, app) => {
    app.use(Backlight).onUntil = on ? Number.POSITIVE_INFINITY : 0;
  }),
  light_enable_interaction: fn([], (app) => {
    const light = app.use(Backlight);
    light.onUntil = Math.max(light.onUntil, app.device.clock.now + INTERACTION_LIGHT_MS);
  }),
  light_is_on: fn([], (app) => app.use(Backlight).onUntil > app.device.clock.now),
  light_set_color: tintBacklight,
  light_set_color_rgb888: tintBacklight,
  light_set_system_color: tintBacklight,
};
