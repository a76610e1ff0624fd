import { stm32Crc } from '../../formats/crc.js';
import { DATA_LOGGING } from '../../protocol/data-logging.js';
import type { Timer } from '../device/clock.js';
import type { Device } from '../device/device.js';
import { PhoneLink } from '../link/phone-link.js';

const RECORD = 'data-logs';
const MOST_SESSIONS = 20;
const CAPACITY = 640 * 1024;
const LARGEST_PACKET = 640;
const ACK_LIMIT_MS = 30_000;
const FLUSH_EVERY_MS = 15 * 60_000;
const MOST_REFUSALS = 20;
const ITEMS_LEFT = 0xffff;

export interface LogSession {
  session: number;
  app: string;
  time: number;
  tag: number;
  itemType: number;
  itemSize: number;
  /** What the phone has yet to acknowledge, in base64. */
  data: string;
}

/** Where a session's conversation with the phone stands. */
interface Exchange {
  awaiting?: 'open' | 'data';
  opened: boolean;
  draining: boolean;
  sent: number;
  refusals: number;
  timer?: Timer;
}

/** Holds the data that apps log, and hands it to the phone when a session is finished or the phone asks. */
export class DataLogs {
  private readonly stored: { sessions: LogSession[]; lastId: number };
  private readonly active = new Set<LogSession>();
  private readonly exchanges = new WeakMap<LogSession, Exchange>();
  private readonly link: PhoneLink;
  private sending = true;

  constructor(private readonly device: Device) {
    this.stored = device.flash.record(RECORD, { sessions: [] as LogSession[], lastId: 0 });
    this.link = device.use(PhoneLink);
    this.link.serve(DATA_LOGGING, (packet) => {
      const session =
        'session' in packet ? this.stored.sessions.find((other) => other.session === packet.session) : undefined;
      if (packet.kind === 'getSending') this.link.send(DATA_LOGGING, { kind: 'sending', enabled: this.sending });
      else if (packet.kind === 'setSending') this.sending = packet.enabled;
      else if (packet.kind === 'report') this.report(packet.known);
      else if (session && packet.kind === 'flush') this.drain(session);
      else if (session) this.answered(session, packet.kind === 'ack');
    });
    this.flushLater();
  }

  /** Undefined when the watch holds too many sessions. */
  open(
    description: Pick<LogSession, 'app' | 'tag' | 'itemType' | 'itemSize'>,
    resume: boolean,
  ): LogSession | undefined {
    const { sessions } = this.stored;
    const earlier = [...this.active].find(({ app, tag }) => app === description.app && tag === description.tag);
    if (earlier && resume) return earlier;
    if (earlier) this.finish(earlier);
    if (sessions.length >= MOST_SESSIONS) return undefined;
    do this.stored.lastId = (this.stored.lastId % 255) + 1;
    while (sessions.some(({ session }) => session === this.stored.lastId));
    const session = { ...description, session: this.stored.lastId, time: this.device.time >>> 0, data: '' };
    sessions.push(session);
    this.active.add(session);
    this.announce(session);
    return session;
  }

  isActive(session: LogSession): boolean {
    return this.active.has(session);
  }

  /** False when the watch is full. */
  append(session: LogSession, items: Buffer): boolean {
    const used = this.stored.sessions.reduce((sum, { data }) => sum + (data.length * 3) / 4, 0);
    if (used + items.length > CAPACITY) return false;
    // Only the last, unfinished group of base64 needs encoding again.
    const tail = Buffer.from(session.data.slice(-4), 'base64');
    this.save(session, session.data.slice(0, -4) + Buffer.concat([tail, items]).toString('base64'));
    return true;
  }

  finish(session: LogSession): void {
    if (this.active.delete(session)) this.drain(session);
  }

  private exchange(session: LogSession): Exchange {
    if (!this.exchanges.has(session))
      this.exchanges.set(session, { opened: false, draining: false, sent: 0, refusals: 0 });
    return this.exchanges.get(session) as Exchange;
  }

  private flushLater(): void {
    this.device.clock.schedule(FLUSH_EVERY_MS, () => {
      for (const session of this.stored.sessions) this.drain(session);
      this.flushLater();
    });
  }

  private report(known: readonly number[]): void {
    for (const session of known) {
      if (!this.stored.sessions.some((other) => other.session === session))
        this.link.send(DATA_LOGGING, { kind: 'close', session });
    }
    for (const session of this.stored.sessions) if (!known.includes(session.session)) this.announce(session);
  }

  private announce(session: LogSession): void {
    Object.assign(this.exchange(session), { opened: false, draining: false });
    this.await(session, 'open');
    this.link.send(DATA_LOGGING, { kind: 'open', ...session });
  }

  private drain(session: LogSession): void {
    const exchange = this.exchange(session);
    exchange.draining = this.sending;
    if (!exchange.draining || exchange.awaiting) return;
    const data = Buffer.from(session.data, 'base64').subarray(0, LARGEST_PACKET - (LARGEST_PACKET % session.itemSize));
    if (!exchange.opened) {
      this.announce(session);
      exchange.draining = true;
    } else if (data.length > 0) {
      exchange.sent = data.length;
      this.await(session, 'data');
      this.link.send(DATA_LOGGING, {
        kind: 'data',
        session: session.session,
        itemsLeft: ITEMS_LEFT,
        crc: stm32Crc(data),
        data,
      });
    } else {
      exchange.draining = false;
      if (!this.active.has(session)) this.close(session);
    }
  }

  private await(session: LogSession, awaiting: Exchange['awaiting']): void {
    const exchange = this.exchange(session);
    exchange.timer?.cancel();
    exchange.awaiting = awaiting;
    if (!awaiting) return;
    exchange.timer = this.device.clock.schedule(ACK_LIMIT_MS, () => {
      exchange.awaiting = undefined;
      this.link.send(DATA_LOGGING, { kind: 'timeout', session: session.session });
    });
  }

  private answered(session: LogSession, accepted: boolean): void {
    const exchange = this.exchange(session);
    const { awaiting } = exchange;
    this.await(session, undefined);
    if (!accepted) {
      if (awaiting === 'data' && ++exchange.refusals < MOST_REFUSALS) this.announce(session);
      return;
    }
    if (awaiting === 'open') exchange.opened = true;
    if (awaiting === 'data') this.save(session, Buffer.from(session.data, 'base64').toString('base64', exchange.sent));
    if (exchange.draining) this.drain(session);
  }

  private close(session: LogSession): void {
    this.stored.sessions = this.stored.sessions.filter((other) => other !== session);
    this.device.flash.changed(RECORD);
    this.link.send(DATA_LOGGING, { kind: 'close', session: session.session });
  }

  private save(session: LogSession, data: string): void {
    session.data = data;
    this.device.flash.changed(RECORD);
  }
}
