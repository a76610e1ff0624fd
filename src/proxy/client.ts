import type { WebSocket } from 'ws';
import type { ProxyLimits } from './limits.js';

/** What a queued message costs beside its bytes, so that a flood of tiny ones is bounded too. */
const MESSAGE_OVERHEAD = 256;

/** A tool or device that has been let in. What waits to be written to it is bounded. */
export class Client {
  private buffered = 0;
  private hasAnswered = true;
  /** Clients that are not being read from until this one catches up. */
  private readonly held = new Set<Client>();
  private stall?: NodeJS.Timeout;

  constructor(
    private readonly socket: WebSocket,
    private readonly limits: ProxyLimits,
  ) {
    const heard = () => {
      this.hasAnswered = true;
    };
    socket.on('message', heard).on('pong', heard);
    socket.on('ping', (data) => this.queue(data.length, (done) => socket.pong(data, false, done), this));
    socket.on('close', () => this.release());
  }

  /** If this client has fallen behind, `from` is made to wait. */
  send(data: Buffer, binary = true, from?: Client): void {
    this.queue(data.length, (done) => this.socket.send(data, { binary }, done), from);
  }

  private queue(length: number, write: (done: () => void) => void, from?: Client): void {
    if (this.socket.readyState !== this.socket.OPEN) return;
    const { bufferedBytes, stallSeconds } = this.limits;
    const cost = length + MESSAGE_OVERHEAD;
    this.buffered += cost;
    write(() => {
      this.buffered -= cost;
      if (this.buffered <= bufferedBytes / 2) this.release();
    });
    if (this.buffered <= bufferedBytes) return;
    this.stall ??= setTimeout(() => this.socket.terminate(), stallSeconds * 1000).unref();
    if (from) this.held.add(from);
    from?.socket.pause();
  }

  private release(): void {
    clearTimeout(this.stall);
    this.stall = undefined;
    for (const client of this.held) client.resume();
    this.held.clear();
  }

  private resume(): void {
    // Its answer to a ping may be behind all that it has sent meanwhile.
    this.hasAnswered = true;
    this.socket.resume();
  }

  /** Drops the client if nothing has come from it since the last call. */
  ping(): void {
    if (!this.hasAnswered && !this.socket.isPaused) this.socket.terminate();
    this.hasAnswered = false;
    this.queue(0, (done) => this.socket.ping(undefined, false, done));
  }

  close(code: number, reason: string): void {
    this.release();
    this.socket.close(code, reason);
  }
}
