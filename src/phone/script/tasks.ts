import type { TaskId } from '../guest/contract.js';

/** How many of each a script may have at once. */
const LIMITS = { timers: 10_000, requests: 256, sockets: 32, messages: 256, 'other calls': 1000 };

/** Without a reason, each abort would make an exception, stack and all. */
const OVER = 'over';

export type TaskKind = keyof typeof LIMITS;

export interface Task {
  /** Aborted once the task is over: finished, cancelled, or its script stopped. */
  signal: AbortSignal;
  report(value: unknown): void;
  finish(value?: unknown): void;
}

type Deliver = (task: TaskId, value: unknown, last: boolean) => void;

/** What one script is waiting for. */
export class Tasks {
  private readonly open = new Map<TaskId, AbortController>();
  private readonly counts = new Map<TaskKind, number>();
  private lastOwnId = 0;

  constructor(private readonly deliver: Deliver) {}

  /** A task with no id counts toward the limit, and the script hears nothing of it. */
  start(given: TaskId | undefined, kind: TaskKind): Task {
    const id = given ?? --this.lastOwnId;
    const count = (change: number): unknown => this.counts.set(kind, (this.counts.get(kind) ?? 0) + change);
    if (this.counts.get(kind) === LIMITS[kind]) throw new Error(`There are over ${LIMITS[kind]} ${kind} at once.`);
    this.cancel(id);
    const controller = new AbortController();
    this.open.set(id, controller);
    count(1);
    controller.signal.addEventListener('abort', () => count(-1));
    const send = (value: unknown, last: boolean): void => {
      if (controller.signal.aborted) return;
      if (last) this.cancel(id);
      this.deliver(id, value, last);
    };
    // A script must not hear a result in the middle of its own call, nor starve the phone by retrying an instant
    // failure. A timer's ring is neither, and a virtual clock needs it heard at once.
    const later = kind === 'timers' ? send : (value: unknown, last: boolean) => void setImmediate(send, value, last);
    return { signal: controller.signal, report: (value) => later(value, false), finish: (value) => later(value, true) };
  }

  cancel(id: TaskId): void {
    this.open.get(id)?.abort(OVER);
    this.open.delete(id);
  }

  cancelAll(): void {
    for (const id of this.open.keys()) this.cancel(id);
  }
}
