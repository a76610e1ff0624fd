import { STATUS } from '../api/status-codes.js';
import type { Timer } from '../device/clock.js';
import type { Device } from '../device/device.js';
import { AppManager, LAUNCH_REASON } from './app-manager.js';

const RECORD = 'wakeups';
const MOST_PER_APP = 8;
/** No two wakeups, of any apps, may be closer than this many seconds. */
const SPACING = 60;

interface Wakeup {
  id: number;
  uuid: string;
  time: number;
  cookie: number;
}

/** Starts apps at the times that they asked for. */
export class Wakeups {
  private readonly stored: { pending: Wakeup[]; lastId: number };
  private timer: Timer | undefined;

  constructor(private readonly device: Device) {
    this.stored = device.flash.record(RECORD, { pending: [] as Wakeup[], lastId: 0 });
    // Those that fell due while the watch was off are missed.
    this.remove(({ time }) => time <= device.time);
    device.on('timeSet', () => this.arm());
  }

  /** The wakeup's id, or a status code. */
  schedule(uuid: string, time: number, cookie: number): number {
    const { pending } = this.stored;
    if (time <= this.device.time) return STATUS.invalidArgument;
    if (pending.some((other) => Math.abs(other.time - time) < SPACING)) return STATUS.range;
    if (pending.filter((other) => other.uuid === uuid).length >= MOST_PER_APP) return STATUS.outOfResources;
    const id = Math.max(this.stored.lastId + 1, this.device.time);
    this.stored.lastId = id;
    this.replace([...pending, { id, uuid, time, cookie }]);
    return id;
  }

  find(uuid: string, id: number): Wakeup | undefined {
    return this.stored.pending.find((wakeup) => wakeup.uuid === uuid && wakeup.id === id);
  }

  remove(matches: (wakeup: Wakeup) => boolean): void {
    const kept = this.stored.pending.filter((wakeup) => !matches(wakeup));
    if (kept.length < this.stored.pending.length) this.replace(kept);
    else this.arm();
  }

  private replace(pending: Wakeup[]): void {
    this.stored.pending = pending.sort((a, b) => a.time - b.time);
    this.device.flash.changed(RECORD);
    this.arm();
  }

  private arm(): void {
    const { clock } = this.device;
    const [first] = this.stored.pending;
    this.timer?.cancel();
    if (first) this.timer = clock.schedule(1000 * first.time - clock.utc + 0.5, () => this.fire(first));
  }

  private fire({ id, uuid, cookie }: Wakeup): void {
    this.remove((wakeup) => wakeup.id === id);
    const apps = this.device.use(AppManager);
    if (apps.runningUuid === uuid) this.device.emit('wakeup', uuid, id, cookie);
    else apps.launch(uuid, { reason: LAUNCH_REASON.wakeup, wakeup: { id, cookie } });
  }
}
