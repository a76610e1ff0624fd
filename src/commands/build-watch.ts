import type { BuildResult } from '../build/types.js';
import { watchBuilds } from '../build/watch.js';
import { printBuildResult } from '../ui/build-report.js';
import { reportFailure } from '../ui/failure.js';
import { printNote } from '../ui/output.js';
import { type BuildFlags, printingOptions } from './ensure-built.js';
import { interruption } from './interruption.js';

/** Builds after every change until `signal` aborts, and hands each success to `use`. No failure ends the loop. */
export async function keepBuilding(
  root: string,
  flagsNow: () => BuildFlags,
  signal: AbortSignal,
  use?: (result: BuildResult) => Promise<void>,
): Promise<void> {
  const report = (error: unknown) => signal.aborted || reportFailure(error);
  for await (const outcome of watchBuilds(root, () => printingOptions(flagsNow()), signal)) {
    if (signal.aborted) return;
    if ('error' in outcome) report(outcome.error);
    else {
      printBuildResult(outcome.result);
      await use?.(outcome.result).catch(report);
    }
    if (!signal.aborted) printNote('Watching for changes. Ctrl-C stops.');
  }
}

export function buildAndWatch(root: string, flags: BuildFlags): Promise<void> {
  return keepBuilding(root, () => flags, interruption(true));
}
