import { APP_MESSAGE, type Tuple } from '../../protocol/app-message.js';
import type { Timer } from '../device/clock.js';
import type { Device } from '../device/device.js';
import { PhoneLink } from '../link/phone-link.js';
import type { App } from '../runtime/app.js';
import { AppManager } from './app-manager.js';

/** AppMessageResult. */
export const MESSAGE = {
  ok: 0,
  timeout: 2,
  rejected: 4,
  notConnected: 8,
  invalidArguments: 32,
  busy: 64,
  overflow: 128,
  noMemory: 4096,
  invalidState: 32768,
} as const;

const ACK_LIMIT_MS = 10_000;

/** Carries AppMessages between the phone and the app that has opened its inbox. */
export class Mailbox {
  private recipient: { app: App; receive(tuples: Tuple[]): boolean } | undefined;
  private outgoing: { transaction: number; timer: Timer; settle(result: number): void } | undefined;
  private lastTransaction = 0;
  private readonly link: PhoneLink;

  constructor(private readonly device: Device) {
    this.link = device.use(PhoneLink);
    this.link.serve(APP_MESSAGE, (packet) => {
      if (packet.kind === 'push') this.deliver(packet.transaction, packet.app, packet.tuples);
      else if (packet.transaction === this.outgoing?.transaction)
        this.settle(packet.kind === 'ack' ? MESSAGE.ok : MESSAGE.rejected);
    });
  }

  /** `receive` runs as an event of the app, and says whether the message is accepted. */
  open(app: App, receive: (tuples: Tuple[]) => boolean): void {
    this.recipient = { app, receive };
  }

  send(app: App, tuples: Tuple[], done: (result: number) => void): void {
    const { clock, surroundings } = this.device;
    const transaction = ++this.lastTransaction & 0xff;
    const [limit, failure] = surroundings.connected ? [ACK_LIMIT_MS, MESSAGE.timeout] : [0, MESSAGE.notConnected];
    this.outgoing?.timer.cancel();
    this.outgoing = {
      transaction,
      timer: clock.schedule(limit, () => this.settle(failure)),
      settle: (result) => app.after(0, () => done(result)),
    };
    this.link.send(APP_MESSAGE, { kind: 'push', transaction, app: app.uuid, tuples });
  }

  private settle(result: number): void {
    const { outgoing } = this;
    this.outgoing = undefined;
    outgoing?.timer.cancel();
    outgoing?.settle(result);
  }

  private deliver(transaction: number, uuid: string, tuples: Tuple[]): void {
    const answer = (accepted: boolean): void =>
      this.link.send(APP_MESSAGE, { kind: accepted ? 'ack' : 'nack', transaction });
    const { foreground } = this.device.use(AppManager);
    if (foreground?.uuid !== uuid || foreground.leaving) answer(false);
    else foreground.after(0, () => answer(this.recipient?.app === foreground && this.recipient.receive(tuples)));
  }
}
