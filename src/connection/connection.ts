import { EventEmitter } from 'node:events';
import { PebbleError } from '../errors.js';
import type { FromPhone, ToPhone } from '../protocol/developer.js';
import type { Endpoint } from '../protocol/endpoint.js';
import { encodeFrame, type Frame, FrameSplitter } from '../protocol/frames.js';
import { type FromQemu, type QemuPacket, type ToQemu, toQemu, toQemuPacket } from '../protocol/qemu.js';
import { META, PHONE_VERSION } from '../protocol/system.js';
import type { Step } from './errors.js';
import { Inbox } from './inbox.js';
import type { Transport } from './transport.js';

export interface ConnectionEvents {
  /** Every frame from the watch, whoever it answers. */
  frame: Frame;
  sent: Frame;
  phone: FromPhone;
  sentToPhone: ToPhone;
  qemu: FromQemu;
  closed: string;
}

export interface ConnectionOptions {
  /** Replaces the time limit of every step. */
  timeoutSeconds?: number;
}

export type Unsubscribe = () => void;

/** How we introduce ourselves where there is no phone: as an Android app that can do everything. */
const OUR_VERSION = {
  protocolVersion: 0xffffffff,
  sessionCapabilities: 0x80000000,
  platformFlags: 0x32,
  responseVersion: 2,
  major: 3,
  minor: 0,
  patch: 0,
  capabilities: 2n ** 64n - 1n,
};

/** Typed packets to and from one watch, over any transport. */
export class Connection {
  readonly peer: string;
  /** Whether a phone stands between us and the watch. */
  readonly hasPhone: boolean;
  readonly timeoutSeconds?: number;
  /** Resolves, with the reason, when the connection ends. */
  readonly closed: Promise<string>;
  /** How many messages could not be understood. */
  garbageCount = 0;
  /** Whether the phone said that it has a watch, as phone apps do and phone simulators do not. */
  phoneAnnouncedWatch = false;

  private readonly events = new EventEmitter().setMaxListeners(0);
  private readonly splitter = new FrameSplitter();
  private closeReason?: string;

  constructor(
    private readonly transport: Transport,
    options: ConnectionOptions = {},
  ) {
    this.peer = transport.peer;
    this.hasPhone = transport.sendToPhone !== undefined;
    this.timeoutSeconds = options.timeoutSeconds;
    this.closed = new Promise((resolve) => this.on('closed', resolve));
    if (!this.hasPhone) this.onPacket(PHONE_VERSION, () => this.send(PHONE_VERSION, OUR_VERSION));
    transport.listen({
      watchData: (data) => {
        for (const frame of this.splitter.push(data)) this.events.emit('frame', frame);
      },
      phoneMessage: (message) => {
        if (message.kind === 'watchConnected') this.phoneAnnouncedWatch = true;
        this.events.emit('phone', message);
      },
      qemuMessage: (message) => this.events.emit('qemu', message),
      garbage: () => this.garbageCount++,
      closed: (reason) => this.end(reason),
    });
  }

  get isOpen(): boolean {
    return this.closeReason === undefined;
  }

  on<Name extends keyof ConnectionEvents>(name: Name, handler: (event: ConnectionEvents[Name]) => void): Unsubscribe {
    this.events.on(name, handler);
    return () => this.events.off(name, handler);
  }

  /** Calls `handler` with each packet that the watch sends on an endpoint. One that cannot be decoded is skipped. */
  onPacket<FromWatch>(
    { id, fromWatch }: Pick<Endpoint<never, FromWatch>, 'id' | 'fromWatch'>,
    handler: (packet: FromWatch) => void,
  ): Unsubscribe {
    return this.on('frame', ({ endpoint, payload }) => {
      if (endpoint !== id) return;
      const packet = fromWatch.tryDecode(payload);
      if (packet === undefined) this.garbageCount++;
      else handler(packet);
    });
  }

  /** Sending on a closed connection does nothing: the wait that follows reports the loss, and names its step. */
  send<ToWatch, FromWatch>(endpoint: Endpoint<ToWatch, FromWatch>, packet: NoInfer<ToWatch>): void {
    this.sendFrame({ endpoint: endpoint.id, payload: endpoint.toWatch.encode(packet) });
  }

  sendFrame(frame: Frame): void {
    if (!this.isOpen) return;
    const bytes = encodeFrame(frame);
    this.events.emit('sent', frame);
    this.transport.sendToWatch(bytes);
  }

  sendToPhone(message: ToPhone): void {
    if (!this.transport.sendToPhone) {
      throw new PebbleError(`This needs a phone, and ${this.peer} has none.`, { hint: 'Use --phone or --emulator.' });
    }
    if (!this.isOpen) return;
    this.events.emit('sentToPhone', message);
    this.transport.sendToPhone(message);
  }

  /** Drives an emulated watch's buttons and sensors. A real phone hangs up on this. */
  sendToQemu(message: ToQemu | QemuPacket): void {
    if (!this.transport.sendToQemu) {
      throw new PebbleError(`This works only on an emulator, not on ${this.peer}.`, {
        hint: 'Use --emulator or --qemu.',
      });
    }
    if (this.isOpen) this.transport.sendToQemu('kind' in message ? toQemuPacket(toQemu, message) : message);
  }

  /** An inbox that the caller feeds, and whose waits fail when the connection ends or `signal` aborts. */
  emptyInbox<T>(signal?: AbortSignal): Inbox<T> {
    const inbox = new Inbox<T>(this);
    const abort = () => inbox.fail(() => signal?.reason);
    if (this.closeReason !== undefined) inbox.lose(this.closeReason);
    if (signal?.aborted) abort();
    signal?.addEventListener('abort', abort);
    return inbox.own(
      this.on('closed', (reason) => inbox.lose(reason)),
      () => signal?.removeEventListener('abort', abort),
    );
  }

  /** Collects an endpoint's packets from now on. Use it through `during`, which ends it. */
  inbox<ToWatch, FromWatch>(endpoint: Endpoint<ToWatch, FromWatch>, signal?: AbortSignal): Inbox<FromWatch> {
    const inbox = this.emptyInbox<FromWatch>(signal);
    const refusal = (step: Step) =>
      new PebbleError(`The watch has no ${endpoint.name} service, so it is no use waiting for ${step.waitingFor}.`, {
        hint: 'Its firmware may be too old, or it may be in recovery mode.',
      });
    return inbox.own(
      this.onPacket(endpoint, (packet) => inbox.push(packet)),
      this.onPacket(META, (meta) => meta.kind !== 'corrupt' && meta.endpoint === endpoint.id && inbox.fail(refusal)),
    );
  }

  phoneInbox(signal?: AbortSignal): Inbox<FromPhone> {
    const inbox = this.emptyInbox<FromPhone>(signal);
    return inbox.own(this.on('phone', (message) => message.kind !== 'fromWatch' && inbox.push(message)));
  }

  /** Sends a packet, and gives the first reply that `accept` takes. Every client of a phone sees every reply. */
  request<ToWatch, FromWatch>(
    endpoint: Endpoint<ToWatch, FromWatch>,
    packet: NoInfer<ToWatch>,
    step: Step,
    accept?: (reply: FromWatch) => boolean,
  ): Promise<FromWatch> {
    return this.inbox(endpoint).during((replies) => {
      this.send(endpoint, packet);
      return replies.next(step, accept);
    });
  }

  /** Stops reading, for a consumer that has fallen behind. */
  pause(): void {
    this.transport.pause();
  }

  resume(): void {
    this.transport.resume();
  }

  async close(): Promise<void> {
    this.end('it was closed from this side');
    await this.transport.close();
  }

  private end(reason: string): void {
    if (!this.isOpen) return;
    this.closeReason = reason;
    this.events.emit('closed', reason);
  }
}
