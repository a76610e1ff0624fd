import { rmSync } from 'node:fs';
import { join, normalize, sep } from 'node:path';
import { SETTINGS } from '../config/settings.js';
import type { Project } from '../project/project.js';
import { buildApp } from './app.js';
import { COMPILE_COMMANDS, compileCommands } from './c/compile-commands.js';
import { COMPILER_VARIABLES } from './c/toolchain.js';
import { type BuildContext, withBuildContext } from './context.js';
import { prepare } from './prepare.js';
import {
  type BuildRecord,
  buildIdentity,
  RECORD_VERSION,
  readRecord,
  recordPath,
  variableStamp,
} from './state/record.js';
import { fileStamp } from './state/stamps.js';
import type { BuildOptions, BuildResult } from './types.js';

/** The environment that every build depends on. A build script can add to it. */
const VARIABLES = [
  ...['CFLAGS', 'SOURCE_DATE_EPOCH', 'PEBBLE_TIMESTAMP', 'PATH', 'PEBBLE_EXTRA_PATH', 'PEBBLE_HOME'],
  ...[SETTINGS.compiler.variable, SETTINGS['active-sdk'].variable, ...COMPILER_VARIABLES],
];

/** Removes what the last build wrote and this one did not, such as the ELF file of a worker that is gone. */
function removeLeftovers({ workspace, choices }: BuildContext): void {
  for (const [path, stamp] of readRecord(recordPath(workspace.root, choices))?.outputs ?? []) {
    const isLeftover = !workspace.outputs.has(path) && normalize(path).startsWith(workspace.folder + sep);
    if (isLeftover && fileStamp(path) === stamp) rmSync(path, { force: true });
  }
}

function saveRecord(project: Project, { inputs, workspace, choices, cache }: BuildContext, result: BuildResult): void {
  const names = new Set([...VARIABLES, ...project.consulted.variables]);
  const record: BuildRecord = {
    version: RECORD_VERSION,
    identity: buildIdentity(workspace.root, choices),
    choices: { sdk: choices.sdk, werror: choices.werror, scriptArguments: choices.scriptArguments },
    volatile: inputs.volatile || !cache,
    variables: [...names].map((name) => [name, variableStamp(name)]),
    files: [...inputs.files].filter(([path]) => !workspace.outputs.has(path)),
    folders: [...inputs.folders],
    outputs: [...workspace.outputs],
    result,
  };
  workspace.publish(recordPath(workspace.root, choices), JSON.stringify(record));
}

/** Does a build's work, while the caller holds the lock. */
export function runBuild(root: string, options: BuildOptions): Promise<BuildResult> {
  return withBuildContext(root, options, async (context) => {
    const { workspace, warnings } = context;
    context.emit({ kind: 'started' });
    const prepared = await prepare(context);
    // Written first, because an editor is needed most when the compile fails.
    const database = compileCommands(prepared.binaries, prepared.toolchain.compiler.path, workspace);
    workspace.publish(join(workspace.folder, COMPILE_COMMANDS), database);
    const make = prepared.project.kind === 'package' ? (await import('./packages/make.js')).buildPackage : buildApp;
    const result = { ...(await make(prepared, context)), warnings, upToDate: false };
    prepared.project.afterBuild();
    removeLeftovers(context);
    saveRecord(prepared.project, context, result);
    return result;
  });
}
