// The entry point of a plain `pebble build`, which is run all day and so skips the command line's parser.
import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { stateFolder } from '../build/paths.js';
import { type BuildRecord, currentRecord } from '../build/state/record.js';
import type { BuildChoices } from '../build/types.js';

import { packageFile } from '../package-root.js';
import { enclosingProject } from '../project/root.js';
import { printBuildResult } from '../ui/build-report.js';
import { printWarning } from '../ui/output.js';
import type * as PlainBuild from './plain-build.js';

function recordHere(choices: BuildChoices): BuildRecord | undefined {
  try {
    const root = existsSync(stateFolder('.')) ? process.cwd() : enclosingProject('.');
    return root === undefined ? undefined : currentRecord(root, choices);
  } catch {
    // The build meets the same trouble, and explains it.
    return undefined;
  }
}

/** Loads the build as one script with its bytecode ready. Any other Node compiles it afresh. */
async function loadBuild(): Promise<typeof PlainBuild> {
  const { Script } = await import('node:vm');
  const filename = packageFile('dist', 'build.script.js');
  // V8 checks only its own version, and a package may have been made on another kind of computer.
  const bytecode = packageFile('dist', `build.${process.platform}-${process.arch}-${process.version}.bytecode`);
  const cachedData = existsSync(bytecode) ? readFileSync(bytecode) : undefined;
  const module = { exports: {} };
  const script = new Script(readFileSync(filename, 'utf8'), { filename, cachedData });
  script.runInThisContext()(module, createRequire(filename), filename);
  return module.exports as typeof PlainBuild;
}

export async function quickBuild(choices: Pick<BuildChoices, 'debug' | 'werror'>): Promise<void> {
  const record = recordHere(choices);
  if (!record) return (await loadBuild()).plainBuild(choices);
  // A reader that has closed the pipe wants no more.
  process.stdout.on('error', () => {});
  for (const warning of record.result.warnings) printWarning(warning);
  printBuildResult(record.result);
}
