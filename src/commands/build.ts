import { buildProject } from '../build/build.js';
import { findProjectRoot } from '../project/root.js';
import { printBuildResult } from '../ui/build-report.js';
import { type BuildFlags, printingOptions } from './ensure-built.js';

export async function build(flags: BuildFlags): Promise<void> {
  printBuildResult(await buildProject(findProjectRoot(), printingOptions(flags)));
}
