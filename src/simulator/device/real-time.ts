import type { Clock } from './clock.js';

const LONGEST_SLEEP_MS = 60_000;

/** Keeps a clock in step with the host's, sleeping until its next task. */
export class RealTime {
  private readonly origin: number;
  private cancelSleep?: () => void;
  private running = false;

  constructor(private readonly clock: Clock) {
    // The wall clock, unlike performance.now(), goes on while the host is suspended.
    this.origin = Date.now() - clock.now;
    clock.onReschedule = () => this.sleep();
    this.sleep();
  }

  /** Runs what is due. Call it before giving the watch input, so that the input is stamped with the right time. */
  catchUp(): void {
    if (this.running) return;
    const now = Date.now() - this.origin;
    this.running = true;
    // Overdue tasks run late, as on a busy watch, and not in a burst that replays the time missed.
    this.clock.now = Math.max(this.clock.now, now);
    try {
      this.clock.advanceTo(now);
    } finally {
      this.running = false;
      this.sleep();
    }
  }

  stop(): void {
    this.running = true;
    this.cancelSleep?.();
  }

  private sleep(): void {
    if (this.running) return;
    this.cancelSleep?.();
    const due = this.clock.nextDue;
    if (due === undefined) return;
    const delay = Math.min(LONGEST_SLEEP_MS, Math.ceil(due - (Date.now() - this.origin)));
    if (delay > 0) {
      const timer = setTimeout(() => this.catchUp(), delay);
      this.cancelSleep = () => clearTimeout(timer);
    } else {
      const immediate = setImmediate(() => this.catchUp());
      this.cancelSleep = () => clearImmediate(immediate);
    }
  }
}
