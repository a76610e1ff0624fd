import { join } from 'node:path';
import { homePath } from '../config/home.js';
import { settingsFile } from '../config/settings.js';
import { loadProject } from '../project/load.js';
import { type MessageKeys, numberMessageKeys } from '../project/message-keys.js';
import type { Project } from '../project/project.js';
import type { ConvertOptions } from '../resources/convert-all.js';
import { resourceIds } from '../resources/ids.js';
import { requireSdk } from '../sdk/official.js';
import { searchPath } from '../system/find-program.js';
import { type PlannedBinary, planBinaries } from './c/plan.js';
import { Toolchain, type ToolchainFacts } from './c/toolchain.js';
import type { BuildContext } from './context.js';
import { combinedPart, gatherPackages, installDevDependencies } from './packages/gather.js';
import type { UsedPackage } from './packages/use.js';

const PROJECT_FILES = ['package.json', 'appinfo.json', 'wscript', 'CMakeLists.txt'];

/** What goes into the resource pack beside the project's own media. */
export type ResourceExtras = Omit<ConvertOptions, 'warn' | 'cache' | 'share'>;

/** A project that has been read, with all that is needed to start compiling it. */
export interface Prepared {
  project: Project;
  packages: readonly UsedPackage[];
  keys: MessageKeys;
  extras: ResourceExtras;
  toolchain: Toolchain;
  facts: ToolchainFacts;
  binaries: readonly PlannedBinary[];
}

async function load(context: BuildContext): Promise<Project> {
  const { inputs, choices, warn, emit } = context;
  const { root } = context.workspace;
  // Making the build folder has just changed the root, so it is listed before it is relied on.
  inputs.list(root);
  inputs.add({ files: PROJECT_FILES.map((name) => join(root, name)) });
  const project = await loadProject(root, {
    warn,
    platforms: choices.platforms,
    debug: choices.debug,
    scriptArguments: choices.scriptArguments,
    beforeSteps: (manifest) => installDevDependencies(manifest, context),
    onStep: (step) => emit({ kind: 'step', step }),
    onMessage: (text) => emit({ kind: 'note', text }),
  });
  inputs.add(project.consulted);
  inputs.volatile ||= project.consulted.volatile;
  return project.kind === 'rocky' ? (await import('./js/rocky.js')).asNativeApp(project) : project;
}

async function resourceExtras(
  project: Project,
  packages: readonly UsedPackage[],
  context: BuildContext,
): Promise<ResourceExtras> {
  const rocky = project.kind === 'rocky' ? await import('./js/rocky.js') : undefined;
  return {
    prepended: await rocky?.rockyResources(project, packages, context),
    fromPackages: (platform) => combinedPart(packages, platform).resources,
    packageMedia: packages.flatMap(({ publishedMedia }) => publishedMedia),
    isPackage: project.kind === 'package',
  };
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
  const packages = await gatherPackages(project, context);
  context.emit({ kind: 'loaded' });
  const toolchain = findToolchain(context);
  const facts = await toolchain.probe();
  const keys = numberMessageKeys(project, packages);
  context.inputs.startStage();
  const extras = await resourceExtras(project, packages, context);
  const binaries = planBinaries(
    project,
    {
      messageKeys: keys.messageKeys,
      resourceIds: (platform) => resourceIds(project.resources, platform, extras),
      packages: (platform) => combinedPart(packages, platform),
      officialSdk: toolchain.officialSdk,
      gccVersion: facts.majorVersion,
    },
    context,
  );
  return { project, packages, keys, extras, toolchain, facts, binaries };
}
