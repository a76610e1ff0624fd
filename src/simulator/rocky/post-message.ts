import type { Tuple } from '../../protocol/app-message.js';
import {
  POST_MESSAGE_TERMS,
  type PostMessagePacket,
  postMessageTuple,
  readPostMessageTuple,
} from '../../protocol/post-message.js';
import { Mailbox, MESSAGE } from '../os/mailbox.js';
import type { App } from '../runtime/app.js';

const [ATTEMPTS, RETRY_MS] = [3, 1000];
/** A message that waits this long for a session is given up. */
const PATIENCE_MS = 3000;
const LARGEST_MESSAGE = 64 * 1024;

export interface SessionListener {
  message(json: string): void;
  messageFailed(json: string): void;
  session(open: boolean): void;
}

/** The watch's end of postMessage. The phone opens the session. */
export class PostMessageSession {
  private state: 'closed' | 'asked' | 'answered' | 'open' = 'closed';
  private chunkSize = POST_MESSAGE_TERMS.largestSent;
  private readonly controls: PostMessagePacket[] = [];
  private outgoing: { json: string; bytes: Buffer; sent: number }[] = [];
  private incoming: { size: number; bytes: Buffer } | undefined;
  private busy = false;

  constructor(
    private readonly app: App,
    private readonly listener: SessionListener,
  ) {
    app.device.use(Mailbox).open(app, (tuples) => this.receive(tuples));
    app.subscribe('connection', () => (app.device.surroundings.connected ? this.askForReset() : this.enter('closed')));
  }

  post(json: string): void {
    const message = { json, bytes: Buffer.from(`${json}\0`), sent: 0 };
    this.outgoing.push(message);
    this.app.after(PATIENCE_MS, () => this.state !== 'open' && this.giveUp(message));
    this.pump();
  }

  private receive([tuple]: Tuple[]): boolean {
    const packet = tuple && readPostMessageTuple(tuple);
    const ours: PostMessagePacket = { kind: 'resetComplete', terms: POST_MESSAGE_TERMS };
    if (packet?.kind === 'resetRequest') this.enter('answered', ours);
    else if (packet?.kind === 'unsupported') this.enter('closed');
    else if (packet?.kind !== 'resetComplete') this.collect(packet);
    else if (this.state === 'closed' || this.state === 'open') this.askForReset();
    else {
      this.chunkSize = Math.max(1, Math.min(POST_MESSAGE_TERMS.largestSent, packet.terms.largestReceived));
      this.enter('open', this.state === 'asked' ? ours : undefined);
    }
    return true;
  }

  private collect(packet: PostMessagePacket | undefined): void {
    if (packet?.kind === 'firstChunk') this.incoming = { size: packet.size, bytes: Buffer.alloc(0) };
    const { incoming } = this;
    const follows =
      packet?.kind === 'firstChunk' || (packet?.kind === 'laterChunk' && packet.offset === incoming?.bytes.length);
    if (this.state !== 'open' || !follows || !incoming || incoming.size > LARGEST_MESSAGE) {
      if (this.state !== 'asked') this.askForReset();
      return;
    }
    incoming.bytes = Buffer.concat([incoming.bytes, packet.data]);
    if (incoming.bytes.length < incoming.size) return;
    this.incoming = undefined;
    this.listener.message(incoming.bytes.toString('utf8', 0, incoming.size - 1));
  }

  private askForReset(): void {
    this.enter('asked', { kind: 'resetRequest' });
  }

  private enter(state: PostMessageSession['state'], control?: PostMessagePacket): void {
    const wasOpen = this.state === 'open';
    [this.state, this.incoming] = [state, undefined];
    for (const message of this.outgoing) message.sent = 0;
    if (control) this.controls.push(control);
    if (wasOpen !== (state === 'open')) this.listener.session(!wasOpen);
    this.pump();
  }

  private giveUp(message: PostMessageSession['outgoing'][number]): void {
    if (!this.outgoing.includes(message)) return;
    this.outgoing = this.outgoing.filter((other) => other !== message);
    this.listener.messageFailed(message.json);
  }

  private pump(): void {
    if (this.busy) return;
    const [control, [message]] = [this.controls.shift(), this.outgoing];
    if (control) this.transmit(control, (delivered) => delivered || this.enter('closed'));
    if (control || !message || this.state !== 'open') return;
    const { bytes, sent } = message;
    const data = bytes.subarray(sent, sent + this.chunkSize);
    this.transmit(
      sent === 0 ? { kind: 'firstChunk', size: bytes.length, data } : { kind: 'laterChunk', offset: sent, data },
      (delivered) => {
        if (!delivered) this.giveUp(message);
        else if (message.sent === sent) message.sent += data.length;
        if (message.sent === bytes.length) this.outgoing.shift();
      },
    );
  }

  private transmit(packet: PostMessagePacket, done: (delivered: boolean) => void, attempt = 1): void {
    const { app } = this;
    this.busy = true;
    app.device.use(Mailbox).send(app, [postMessageTuple(packet)], (result) => {
      if (result !== MESSAGE.ok && attempt < ATTEMPTS) {
        app.after(RETRY_MS, () => this.transmit(packet, done, attempt + 1));
        return;
      }
      this.busy = false;
      done(result === MESSAGE.ok);
      this.pump();
    });
  }
}
