import { connectionLost, type Step, TimeoutError } from './errors.js';

/** What an inbox needs to know of the connection that feeds it. */
export interface InboxSource {
  readonly peer: string;
  /** Replaces each step's own limit. */
  readonly timeoutSeconds?: number;
  readonly garbageCount: number;
}

/** Holds what arrives until a conversation asks for it, so that no reply can come too early. */
export class Inbox<T> {
  private readonly items: T[] = [];
  private readonly cleanUps: (() => void)[] = [];
  private failure?: (step: Step) => unknown;
  private wake?: () => void;

  constructor(private readonly source: InboxSource) {}

  push(item: T): void {
    this.items.push(item);
    this.wake?.();
  }

  /** Once the items already here are taken, every wait ends with this error. */
  fail(errorFor: (step: Step) => unknown): void {
    this.failure ??= errorFor;
    this.wake?.();
  }

  lose(reason: string): void {
    this.fail((step) => connectionLost(step, this.source.peer, reason));
  }

  /** The next item that `accept` takes. Those before it are dropped, and do not extend the time limit. */
  next<Wanted extends T>(step: Step, accept: (item: T) => item is Wanted): Promise<Wanted>;
  next(step: Step, accept?: (item: T) => boolean): Promise<T>;
  async next(step: Step, accept?: (item: T) => boolean): Promise<T> {
    const { peer, timeoutSeconds, garbageCount } = this.source;
    const limited = { ...step, seconds: timeoutSeconds ?? step.seconds };
    const item = await this.poll(limited, accept);
    if (item === undefined) throw new TimeoutError(limited, peer, this.source.garbageCount > garbageCount);
    return item;
  }

  /** As `next`, where silence is an answer: it gives undefined. */
  async poll(step: Step, accept: (item: T) => boolean = () => true): Promise<T | undefined> {
    let expired = false;
    const timer = setTimeout(() => {
      expired = true;
      this.wake?.();
    }, step.seconds * 1000);
    try {
      for (;;) {
        for (let item = this.items.shift(); item !== undefined; item = this.items.shift()) {
          if (accept(item)) return item;
        }
        if (this.failure) throw this.failure(step);
        if (expired) return undefined;
        await new Promise<void>((resolve) => {
          this.wake = resolve;
        });
      }
    } finally {
      clearTimeout(timer);
    }
  }

  /** Lets the step's time pass and drops what comes. Unlike a sleep, it ends with the connection. */
  async rest(step: Step): Promise<void> {
    await this.poll(step, () => false);
  }

  clear(): void {
    this.items.length = 0;
  }

  /** Takes over the ending of subscriptions that feed this inbox. */
  own(...cleanUps: (() => void)[]): this {
    this.cleanUps.push(...cleanUps);
    return this;
  }

  /** Holds a conversation, and stops listening however it ends. */
  async during<Result>(conversation: (inbox: this) => Promise<Result>): Promise<Result> {
    try {
      return await conversation(this);
    } finally {
      for (const cleanUp of this.cleanUps) cleanUp();
    }
  }
}
