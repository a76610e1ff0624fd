import { buildProject } from '../build/build.js';
import { currentRecord, readRecord, recordPath } from '../build/state/record.js';
import type { BuildChoices, BuildOptions } from '../build/types.js';
import { printBuildEvent, printBuildResult } from '../ui/build-report.js';
import { printable, printNote, printWarning } from '../ui/output.js';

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

/**
 * Gives the path of the project's bundle, as it was last built. If the project has changed since, it builds first,
 * with the usual output and with the last build's `--sdk`, `--werror` and script arguments.
 */
export async function ensureBuilt(root: string, flags: BuildFlags = {}): Promise<string> {
  const last = readRecord(recordPath(root, printingOptions(flags)))?.choices;
  const options = printingOptions({ ...last, ...flags });
  const current = currentRecord(root, options, true);
  if (current) return current.result.output;
  const { sdk, werror, scriptArguments = [] } = last ?? {};
  const kept = [sdk && `--sdk ${sdk}`, werror && '--werror', ...scriptArguments].filter(Boolean);
  if (kept.length > 0) printNote(`Building as last time, with ${printable(kept.join(' '))}`);
  const result = await buildProject(root, options);
  printBuildResult(result);
  return result.output;
}
