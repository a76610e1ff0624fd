import type { Timer } from '../device/clock.js';
import type { Acceleration, Device } from '../device/device.js';
import { type Api, fn } from '../runtime/api.js';
import type { App } from '../runtime/app.js';
import { bool, i16, pointer, struct, u8, u32 } from '../runtime/c-types.js';

const RAW_SAMPLE = struct({ x: i16, y: i16, z: i16 });
const SAMPLE = struct({ x: i16, y: i16, z: i16, didVibrate: bool, timeLow: u32, timeHigh: u32 }, { packed: true });
const LARGEST_BATCH = 25;
const RATES = [10, 25, 50, 100];
const [FAILED, SUBSCRIBED] = [-1, -2];

/** Takes the next sample that was sent to the watch. The last one stays, as the watch lies still. */
function nextSample({ surroundings: { acceleration } }: Device): Acceleration {
  return (acceleration.length > 1 ? acceleration.shift() : acceleration[0]) as Acceleration;
}

function timeWords(milliseconds: number): { timeLow: number; timeHigh: number } {
  return { timeLow: Math.floor(milliseconds) >>> 0, timeHigh: Math.floor(milliseconds / 2 ** 32) };
}

class Accelerometer {
  rate = 25;
  batch = 0;
  subscriber: { handler: number; raw: boolean } | undefined;
  private timer: Timer | undefined;
  private lastPeek = 0;
  private samples = 0;

  constructor(private readonly app: App) {}

  configure(change: Partial<Pick<Accelerometer, 'rate' | 'batch' | 'subscriber'>>): void {
    Object.assign(this, change);
    this.batch = Math.min(this.batch, LARGEST_BATCH);
    this.wait();
  }

  peek(result: number): number {
    const { device } = this.app;
    if (this.streaming) return SUBSCRIBED;
    const passed = Math.floor(((device.clock.now - this.lastPeek) * this.rate) / 1000);
    if (passed > 0) this.lastPeek = device.clock.now;
    const { acceleration } = device.surroundings;
    acceleration.splice(0, Math.min(passed, acceleration.length - 1));
    this.app.write(SAMPLE, result, {
      ...(acceleration[0] as Acceleration),
      didVibrate: false,
      ...timeWords(device.clock.utc),
    });
    return 0;
  }

  private get streaming(): boolean {
    return this.batch > 0 && Boolean(this.subscriber?.handler);
  }

  private wait(): void {
    this.timer?.cancel();
    if (this.streaming) this.timer = this.app.after((1000 * this.batch) / this.rate, () => this.deliver());
  }

  private deliver(): void {
    const { app, batch, rate, subscriber } = this;
    if (!subscriber) return;
    this.wait();
    this.samples ||= app.heap.lend(LARGEST_BATCH * SAMPLE.size, 'batch of accelerometer samples');
    const start = app.device.clock.utc - (1000 * batch) / rate;
    const type = subscriber.raw ? RAW_SAMPLE : SAMPLE;
    for (let index = 0; index < batch; index++) {
      const sample = { ...nextSample(app.device), didVibrate: false, ...timeWords(start + (1000 * index) / rate) };
      app.write<typeof sample>(type as typeof SAMPLE, this.samples + index * type.size, sample);
    }
    app.call(subscriber.handler, this.samples, batch, ...Object.values(timeWords(start)));
  }
}

function subscribe(raw: boolean): Api[string] {
  return fn([u32, pointer], (batch, handler, app) =>
    app.use(Accelerometer).configure({ batch, subscriber: { handler, raw } }),
  );
}

export const accelerometerApi: Api = {
  accel_data_service_subscribe: subscribe(false),
  accel_raw_data_service_subscribe: subscribe(true),
  accel_data_service_unsubscribe: fn([], (app) => app.use(Accelerometer).configure({ subscriber: undefined })),
  accel_service_peek: fn([pointer], (result, app) => app.use(Accelerometer).peek(result)),
  accel_service_set_samples_per_update: fn([u32], (batch, app) =>
    app.use(Accelerometer).subscriber ? app.use(Accelerometer).configure({ batch }) : FAILED,
  ),
  accel_service_set_sampling_rate: fn([u8], (rate, app) =>
    RATES.includes(rate) ? app.use(Accelerometer).configure({ rate }) : FAILED,
  ),
};
