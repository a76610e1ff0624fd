import { buildProject } from '../build/build.js';
import type { BuildChoices, BuildOptions } from '../build/types.js';
import { printBuildEvent, printBuildResult } from '../ui/build-report.js';
import { printWarning } from '../ui/output.js';

export interface BuildFlags extends Omit<BuildChoices, 'platforms'> {
  platform?: BuildChoices['platforms'];
  cache?: boolean;
  verbose?: number;
}

/** The options of a build that prints its warnings and events as they come. */
export function printingOptions(flags: BuildFlags): BuildOptions {
  const { platform, debug, werror, sdk, scriptArguments, cache, verbose } = flags;
  const choices = { platforms: platform, debug, werror, sdk, scriptArguments, cache };
  return { ...choices, warn: printWarning, onEvent: (event) => printBuildEvent(event, verbose) };
}

/** Gives the path of the project's bundle. If that is stale it builds first, with the usual output. */
export async function ensureBuilt(root: string, flags: BuildFlags = {}): Promise<string> {
  const options = printingOptions(flags);
  let isBuilding = false;
  const result = await buildProject(root, {
    ...options,
    warn: (warning) => isBuilding && options.warn(warning),
    onEvent(event) {
      isBuilding ||= event.kind === 'started';
      options.onEvent?.(event);
    },
  });
  if (!result.upToDate) printBuildResult(result);
  return result.output;
}
