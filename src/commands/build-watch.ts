import type { BuildResult } from '../build/types.js';
import { watchBuilds } from '../build/watch.js';
import { PebbleError } from '../errors.js';
import { printBuildResult } from '../ui/build-report.js';
import { reportFailure } from '../ui/failure.js';
import { printNote } from '../ui/output.js';
import { type BuildFlags, printingOptions } from './ensure-built.js';

/** Builds after every change until Ctrl-C, and hands each success to `use`. No failure of either ends the loop. */
export async function keepBuilding(
  root: string,
  flags: BuildFlags,
  use: (result: BuildResult) => Promise<void> = async () => {},
): Promise<void> {
  // A build can be cut off at any moment and leaves nothing to undo.
  process.once('SIGINT', () => process.exit(0));
  for await (const outcome of watchBuilds(root, printingOptions(flags))) {
    if (outcome instanceof PebbleError) reportFailure(outcome);
    else {
      printBuildResult(outcome);
      await use(outcome).catch(reportFailure);
    }
    printNote('Watching for changes. Ctrl-C stops.');
  }
}
