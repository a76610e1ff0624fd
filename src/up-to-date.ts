// An entry point of its own: a build with nothing to do must not pay for loading the command line's parser.
import { existsSync } from 'node:fs';
import { stateFolder } from './build/paths.js';
import { type BuildRecord, currentRecord } from './build/state/record.js';
import type { BuildChoices } from './build/types.js';
import { enclosingProject } from './project/root.js';
import { printBuildResult } from './ui/build-report.js';
import { printWarning } from './ui/output.js';

function recordHere(choices: BuildChoices): BuildRecord | undefined {
  try {
    const root = existsSync(stateFolder('.')) ? process.cwd() : enclosingProject('.');
    return root === undefined ? undefined : currentRecord(root, choices);
  } catch {
    // The full command meets the same trouble, and explains it.
    return undefined;
  }
}

/** Answers `pebble build` if nothing has changed. False means that the command must run in full. */
export function reportIfUpToDate(flags: readonly string[]): boolean {
  if (flags.some((flag) => flag !== '--debug' && flag !== '--werror')) return false;
  const record = recordHere({ debug: flags.includes('--debug'), werror: flags.includes('--werror') });
  if (!record) return false;
  // A reader that has closed the pipe wants no more.
  process.stdout.on('error', () => {});
  for (const warning of record.result.warnings) printWarning(warning);
  printBuildResult(record.result);
  return true;
}
