import { buildProject } from '../build/build.js';
import { findProjectRoot } from '../project/root.js';
import { printBuildResult } from '../ui/build-report.js';
import { type BuildFlags, printingOptions } from './ensure-built.js';

export async function build(flags: BuildFlags & { watch?: boolean }): Promise<void> {
  const root = findProjectRoot();
  if (flags.watch) await (await import('./build-watch.js')).buildAndWatch(root, flags);
  else printBuildResult(await buildProject(root, printingOptions(flags)));
}
