import { Motor } from '../os/motor.js';
import { type Api, type ApiFunction, fn } from '../runtime/api.js';
import { pointer, u32 } from '../runtime/c-types.js';

const LONGEST_SEGMENT_MS = 10_000;
const MOST_SEGMENTS = 1000;

function pulse(...durations: number[]): ApiFunction {
  return fn([], ({ device }) => device.use(Motor).play(durations));
}

export const vibrationApi: Api = {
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
};
