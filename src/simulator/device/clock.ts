export interface Timer {
  /** When it is due, on the `now` scale. */
  readonly at: number;
  cancel(): void;
}

interface Task extends Timer {
  run(): void;
}

/** The watch's time and what is scheduled on it. It only moves when told to, so a run can be repeated exactly. */
export class Clock {
  /** Milliseconds since the watch started. */
  now = 0;
  /** Called when the first task changes. */
  onReschedule?: () => void;
  /** Soonest first; tasks due together keep their order. */
  private readonly tasks: Task[] = [];

  constructor(private utcAtStart: number) {}

  /** Milliseconds since 1970. */
  get utc(): number {
    return this.utcAtStart + this.now;
  }

  set utc(milliseconds: number) {
    this.utcAtStart = milliseconds - this.now;
  }

  get nextDue(): number | undefined {
    return this.tasks[0]?.at;
  }

  schedule(delay: number, run: () => void): Timer {
    const task: Task = { at: this.now + Math.max(0, delay), run, cancel: () => this.remove(task) };
    const index = this.tasks.findLastIndex((other) => other.at <= task.at) + 1;
    this.tasks.splice(index, 0, task);
    if (index === 0) this.onReschedule?.();
    return task;
  }

  /** Lets time pass while code is running, so that nothing else can. */
  spend(milliseconds: number): void {
    this.now += milliseconds;
  }

  /** Runs what is due by `limit`, each task at its own time or as soon after as the watch is free. */
  advanceTo(limit: number): void {
    for (let task = this.tasks[0]; task && task.at <= limit; task = this.tasks[0]) {
      this.tasks.shift();
      this.now = Math.max(this.now, task.at);
      task.run();
    }
    this.now = Math.max(this.now, limit);
  }

  advance(milliseconds: number): void {
    this.advanceTo(this.now + milliseconds);
  }

  private remove(task: Task): void {
    const index = this.tasks.indexOf(task);
    if (index >= 0) this.tasks.splice(index, 1);
  }
}
