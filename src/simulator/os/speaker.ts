import type { Timer } from '../device/clock.js';
import type { App } from '../runtime/app.js';

const STATUS = { idle: 0, playing: 1, draining: 2 } as const;
const ENDING = { done: 0, stopped: 1, replaced: 2 } as const;
/** After its last sample a sound is still on its way through the hardware, and a new one may cut in. */
const TAIL_MS = 80;
export const STREAM_BUFFER_BYTES = 8192;

/** A speaker that makes no sound, but is busy for as long as a real one. */
export class Speaker {
  status: number = STATUS.idle;
  onFinish = { callback: 0, context: 0 };
  private inTail = false;
  private timer: Timer | undefined;
  private stream: { bytesPerMs: number; emptyAt: number } | undefined;

  constructor(private readonly app: App) {}

  play(milliseconds: number): boolean {
    if (milliseconds === 0 || !this.begin()) return false;
    this.endAfter(milliseconds);
    return true;
  }

  openStream(bytesPerMs: number): boolean {
    if (!this.begin()) return false;
    this.stream = { bytesPerMs, emptyAt: 0 };
    return true;
  }

  /** Gives the number of bytes that there was room for. */
  write(size: number): number {
    if (!this.stream) return 0;
    const [waiting, { bytesPerMs }] = [this.queuedMs(), this.stream];
    const taken = Math.max(0, Math.min(size, Math.floor(STREAM_BUFFER_BYTES - waiting * bytesPerMs)));
    this.stream.emptyAt = this.app.device.clock.now + waiting + taken / bytesPerMs;
    return taken;
  }

  closeStream(): void {
    if (!this.stream) return;
    const waiting = this.queuedMs();
    this.stream = undefined;
    this.status = STATUS.draining;
    if (waiting > 0) this.endAfter(waiting);
    else this.end(ENDING.done);
  }

  stop(): void {
    this.end(ENDING.stopped);
  }

  private queuedMs(): number {
    return Math.max(0, (this.stream?.emptyAt ?? 0) - this.app.device.clock.now);
  }

  private begin(): boolean {
    if (!this.app.device.platform.features.includes('SPEAKER')) return false;
    if (this.inTail) this.end(ENDING.replaced);
    if (this.status !== STATUS.idle) return false;
    this.status = STATUS.playing;
    return true;
  }

  private endAfter(milliseconds: number): void {
    this.timer = this.app.after(milliseconds, () => {
      this.status = STATUS.draining;
      this.inTail = true;
      this.timer = this.app.after(TAIL_MS, () => this.end(ENDING.done));
    });
  }

  private end(reason: number): void {
    if (this.status === STATUS.idle) return;
    this.timer?.cancel();
    this.status = STATUS.idle;
    this.inTail = false;
    this.stream = undefined;
    this.app.after(0, () => this.app.notify(this.onFinish.callback, reason, this.onFinish.context));
  }
}
