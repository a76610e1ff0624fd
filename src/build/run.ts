import { join } from 'node:path';
import { homePath } from '../config/home.js';
import { SETTINGS, settingsFile } from '../config/settings.js';
import type { Problem } from '../errors.js';
import { loadProject } from '../project/load.js';
import type { Project } from '../project/project.js';
import { requireSdk } from '../sdk/official.js';
import { searchPath } from '../system/find-program.js';
import { buildApp } from './app.js';
import { COMPILER_VARIABLES, Toolchain } from './c/toolchain.js';
import type { BuildContext } from './context.js';
import { BuildCache } from './state/cache.js';
import { Inputs } from './state/inputs.js';
import { type BuildRecord, buildIdentity, RECORD_VERSION, recordPath, variableStamp } from './state/record.js';
import { Workspace } from './state/workspace.js';
import type { BuildOptions, BuildResult } from './types.js';

/** The environment that every build depends on. A build script can add to it. */
const VARIABLES = [
  ...['CFLAGS', 'SOURCE_DATE_EPOCH', 'PEBBLE_TIMESTAMP', 'PATH', 'PEBBLE_EXTRA_PATH', 'PEBBLE_HOME'],
  ...[SETTINGS.compiler.variable, SETTINGS['active-sdk'].variable, ...COMPILER_VARIABLES],
];

/** Notes the places where another compiler could turn up. */
function noteCompilerSearch(inputs: Inputs): void {
  const name = `arm-none-eabi-gcc${process.platform === 'win32' ? '.exe' : ''}`;
  const files = [settingsFile(), ...searchPath().map((folder) => join(folder, name))];
  inputs.add({ files, folders: [homePath('SDKs')] });
}

async function load(root: string, context: BuildContext): Promise<Project> {
  const { inputs, choices, warn, emit } = context;
  // Making the build folder has just changed the root, so it is listed before it is relied on.
  inputs.list(root);
  inputs.add({ files: ['package.json', 'appinfo.json', 'wscript', 'CMakeLists.txt'].map((name) => join(root, name)) });
  const project = await loadProject(root, {
    warn,
    platforms: choices.platforms,
    debug: choices.debug,
    onStep: (step) => emit({ kind: 'step', step }),
  });
  inputs.add(project.consulted);
  inputs.volatile ||= project.consulted.volatile;
  return project;
}

function saveRecord(project: Project, { inputs, workspace, choices, cache }: BuildContext, result: BuildResult): void {
  const names = new Set([...VARIABLES, ...project.consulted.variables]);
  const record: BuildRecord = {
    version: RECORD_VERSION,
    identity: buildIdentity(project.root, choices),
    volatile: inputs.volatile || !cache,
    variables: [...names].map((name) => [name, variableStamp(name)]),
    files: [...inputs.files].filter(([path]) => !workspace.outputs.has(path)),
    folders: [...inputs.folders],
    outputs: [...workspace.outputs],
    result,
  };
  workspace.publish(recordPath(project.root, choices), JSON.stringify(record));
}

/** Does a build's work, while the caller holds the lock. */
export async function runBuild(root: string, options: BuildOptions): Promise<BuildResult> {
  const warnings: Problem[] = [];
  const context: BuildContext = {
    choices: options,
    cache: options.cache === false ? undefined : new BuildCache(),
    inputs: new Inputs(root, options.onInput),
    workspace: new Workspace(root),
    emit: (event) => options.onEvent?.(event),
    warn({ message, where, hint }) {
      warnings.push({ message, where, hint });
      options.warn({ message, where, hint });
    },
  };
  try {
    context.emit({ kind: 'started' });
    const project = await load(root, context);
    noteCompilerSearch(context.inputs);
    const toolchain = new Toolchain(context, options.sdk === undefined ? undefined : requireSdk(options.sdk));
    const result = { ...(await buildApp(project, toolchain, context)), warnings, upToDate: false };
    saveRecord(project, context, result);
    return result;
  } finally {
    context.workspace.close();
    context.cache?.close();
  }
}
