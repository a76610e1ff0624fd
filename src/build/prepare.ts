import { join } from 'node:path';
import { homePath } from '../config/home.js';
import { settingsFile } from '../config/settings.js';
import { loadProject } from '../project/load.js';
import { type MessageKeys, numberMessageKeys } from '../project/message-keys.js';
import type { Project } from '../project/project.js';
import { resourceIds } from '../resources/ids.js';
import { requireSdk } from '../sdk/official.js';
import { searchPath } from '../system/find-program.js';
import { type PlannedBinary, planBinaries } from './c/plan.js';
import { Toolchain, type ToolchainFacts } from './c/toolchain.js';
import type { BuildContext } from './context.js';

const PROJECT_FILES = ['package.json', 'appinfo.json', 'wscript', 'CMakeLists.txt'];

/** A project that has been read, with all that is needed to start compiling it. */
export interface Prepared {
  project: Project;
  keys: MessageKeys;
  toolchain: Toolchain;
  facts: ToolchainFacts;
  binaries: readonly PlannedBinary[];
}

async function load({ workspace: { root }, inputs, choices, warn, emit }: BuildContext): Promise<Project> {
  // Making the build folder has just changed the root, so it is listed before it is relied on.
  inputs.list(root);
  inputs.add({ files: PROJECT_FILES.map((name) => join(root, name)) });
  const project = await loadProject(root, {
    warn,
    platforms: choices.platforms,
    debug: choices.debug,
    scriptArguments: choices.scriptArguments,
    onStep: (step) => emit({ kind: 'step', step }),
    onMessage: (text) => emit({ kind: 'note', text }),
  });
  inputs.add(project.consulted);
  inputs.volatile ||= project.consulted.volatile;
  return project;
}

function findToolchain(context: BuildContext): Toolchain {
  const { inputs, choices } = context;
  // These are the places where another compiler could turn up.
  const name = `arm-none-eabi-gcc${process.platform === 'win32' ? '.exe' : ''}`;
  const files = [settingsFile(), ...searchPath().map((folder) => join(folder, name))];
  inputs.add({ files, folders: [homePath('SDKs')] });
  return new Toolchain(context, choices.sdk === undefined ? undefined : requireSdk(choices.sdk));
}

export async function prepare(context: BuildContext): Promise<Prepared> {
  const project = await load(context);
  context.emit({ kind: 'loaded' });
  const toolchain = findToolchain(context);
  const facts = await toolchain.probe();
  const keys = numberMessageKeys(project);
  context.inputs.startStage();
  const binaries = planBinaries(
    project,
    {
      messageKeys: keys.messageKeys,
      resourceIds: (platform) => resourceIds(project.resources, platform),
      packages: () => ({ includeFolders: [], archives: [] }),
      officialSdk: toolchain.officialSdk,
      gccVersion: facts.majorVersion,
    },
    context,
  );
  return { project, keys, toolchain, facts, binaries };
}
