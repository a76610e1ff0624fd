import { createRequire } from 'node:module';
import type { WebSocket } from 'ws';
import { networkFault } from './errors.js';
import { CONNECT_SECONDS, cannotConnect, connectTimeout, type DialOptions } from './tcp.js';

/** A phone sends at most one 64 KB frame or a log line. A device behind the proxy receives whole bundles. */
const MAX_MESSAGE_BYTES = 33 * 1024 * 1024;
const PING_INTERVAL_MS = 15_000;
/** A minute, since a phone reads nothing for up to 40 s while it installs. */
const MAX_UNANSWERED_PINGS = 4;
const CLOSE_LIMIT_MS = 1000;

export const DISPLACED = 'another tool connected with the same account';
const CLOSE_REASONS: Record<number, string> = { 4408: DISPLACED };

export interface MessageListener {
  message(data: Buffer): void;
  closed(reason: string, code?: number): void;
}

/** A WebSocket of binary messages that holds them until someone listens, and notices a peer that has vanished. */
export class MessageSocket {
  private listener?: MessageListener;
  private readonly held: ((listener: MessageListener) => void)[] = [];
  private unansweredPings = 0;

  constructor(private readonly socket: WebSocket) {
    let fault: string | undefined;
    const pinger = setInterval(() => {
      if (socket.isPaused || socket.readyState !== socket.OPEN) return;
      if (this.unansweredPings++ < MAX_UNANSWERED_PINGS) return socket.ping();
      fault = 'it stopped answering';
      socket.terminate();
    }, PING_INTERVAL_MS).unref();
    socket.on('pong', () => {
      this.unansweredPings = 0;
    });
    socket.on('message', (data: Buffer, isBinary) => {
      this.unansweredPings = 0;
      if (isBinary) this.deliver((listener) => listener.message(data));
    });
    socket.on('error', (error) => {
      fault ??= networkFault(error);
      socket.terminate();
    });
    socket.on('close', (code) => {
      clearInterval(pinger);
      this.deliver((listener) => listener.closed(fault ?? CLOSE_REASONS[code] ?? 'it closed the connection', code));
    });
  }

  /** With no listener, messages are held again: a handshake hands the socket over that way. */
  listen(listener: MessageListener | undefined): void {
    this.listener = listener;
    while (this.listener && this.held.length > 0) this.held.shift()?.(this.listener);
  }

  send(data: Buffer): void {
    if (this.socket.readyState === this.socket.OPEN) this.socket.send(data);
  }

  pause(): void {
    this.socket.pause();
  }

  resume(): void {
    this.socket.resume();
  }

  async close(): Promise<void> {
    const { socket } = this;
    if (socket.readyState === socket.CLOSED) return;
    const timer = setTimeout(() => socket.terminate(), CLOSE_LIMIT_MS);
    await new Promise((resolve) => socket.once('close', resolve).close(1000));
    clearTimeout(timer);
  }

  private deliver(event: (listener: MessageListener) => void): void {
    if (this.listener) event(this.listener);
    else this.held.push(event);
  }
}

export function dialWebSocket(url: string, options: DialOptions): Promise<MessageSocket> {
  // Loaded here, so that a serial or QEMU connection never pays for it.
  const { WebSocket: Client } = createRequire(import.meta.url)('ws') as { WebSocket: typeof WebSocket };
  return new Promise((resolve, reject) => {
    let socket: WebSocket;
    try {
      socket = new Client(url, { maxPayload: MAX_MESSAGE_BYTES, perMessageDeflate: false });
    } catch (error) {
      throw cannotConnect(options, error);
    }
    const timer = setTimeout(
      () => {
        reject(connectTimeout(options));
        socket.terminate();
      },
      (options.timeoutSeconds ?? CONNECT_SECONDS) * 1000,
    );
    socket.on('error', (error) => reject(cannotConnect(options, error)));
    socket.once('close', () => clearTimeout(timer));
    socket.once('open', () => {
      clearTimeout(timer);
      resolve(new MessageSocket(socket));
    });
  });
}
