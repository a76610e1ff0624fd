/** Whatever it waits for, such as one synchronous request after another, a turn ends after this long. */
const MAX_WALL_MS = 60_000;

function processorMs(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1000;
}

/** The time that one turn of a script may take. It is processor time, so that a busy computer stops no sound script. */
export class TurnBudget {
  private readonly wallStart = performance.now();
  private readonly processorStart = processorMs();

  constructor(private readonly limitMs: number) {}

  get isSpent(): boolean {
    const elapsed = performance.now() - this.wallStart;
    return elapsed > this.limitMs && (elapsed > MAX_WALL_MS || processorMs() - this.processorStart > this.limitMs);
  }
}
