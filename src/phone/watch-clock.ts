import type { Connection } from '../connection/connection.js';
import type { Frame } from '../protocol/frames.js';
import { TIME } from '../protocol/system.js';
import { localZone, setTime, type TimeZone } from '../services/time.js';
import type { Clock } from './clock.js';

/** A time that is set this close to the real one is taken for the real one. */
const TOLERANCE_MS = 2000;

/**
 * The time on the watch and in the app's JavaScript. A phone sets its watch's clock at each connection. This one
 * remembers any time that passed through it, so that a chosen time outlasts a restart of the firmware.
 */
export class WatchClock implements Clock {
  private aheadMs = 0;
  private chosenZone: TimeZone | undefined;

  constructor(private readonly base: Clock) {}

  now(): number {
    return this.base.now() + this.aheadMs;
  }

  schedule(ms: number, ring: () => void): () => void {
    return this.base.schedule(ms, ring);
  }

  get isChosen(): boolean {
    return this.aheadMs !== 0;
  }

  get unixSeconds(): number {
    return Math.round(this.now() / 1000);
  }

  get zone(): TimeZone {
    return this.chosenZone ?? localZone(this.unixSeconds);
  }

  sendTo(connection: Connection): void {
    setTime(connection, this.unixSeconds, this.zone);
  }

  /** Takes note of a frame on its way to the watch. True if it set the time. */
  overhear({ endpoint, payload }: Frame): boolean {
    const packet = endpoint === TIME.id ? TIME.toWatch.tryDecode(payload) : undefined;
    if (packet?.kind !== 'set') return false;
    const aheadMs = packet.time * 1000 - this.base.now();
    const isLocal = packet.offsetMinutes === localZone(packet.time).offsetMinutes;
    this.aheadMs = Math.abs(aheadMs) < TOLERANCE_MS ? 0 : aheadMs;
    this.chosenZone = isLocal ? undefined : { offsetMinutes: packet.offsetMinutes, name: packet.zone };
    return true;
  }
}
