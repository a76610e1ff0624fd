import type { Timer } from '../device/clock.js';
import type { Device } from '../device/device.js';

/** The vibration motor. */
export class Motor {
  private timer: Timer | undefined;
  private on = false;

  constructor(private readonly device: Device) {}

  /** Plays milliseconds on, off, on, and so on. Like the watch, it ignores a pattern while it is playing another. */
  play(durations: readonly number[]): void {
    if (!this.timer) this.step(durations, 0);
  }

  cancel(): void {
    this.timer?.cancel();
    this.step([], 0);
  }

  private step(durations: readonly number[], index: number): void {
    const duration = durations[index];
    const on = duration !== undefined && index % 2 === 0;
    if (on !== this.on) this.device.emit('vibration', on);
    this.on = on;
    this.timer =
      duration === undefined ? undefined : this.device.clock.schedule(duration, () => this.step(durations, index + 1));
  }
}
