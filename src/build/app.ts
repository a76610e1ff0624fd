import { join } from 'node:path';
import type { Platform } from '../platforms.js';
import type { PlatformResources } from '../resources/convert-all.js';
import { withFinishedHeader } from './c/image.js';
import { allOf, type LinkedProgram, ProgramMaker } from './c/programs.js';
import { memoryOf } from './c/size-limits.js';
import type { BuildContext } from './context.js';
import { bundlePhoneJs } from './js/phone.js';
import { bundlePath, elfPath, linkMapPath } from './paths.js';
import { type PlatformParts, platformFiles } from './platform-files.js';
import type { Prepared } from './prepare.js';
import { makeResources } from './resources.js';
import type { Workspace } from './state/workspace.js';
import { buildTimestamp } from './timestamp.js';
import type { BuildResult, PlatformUsage } from './types.js';

function usageOf(platform: Platform, { app, worker, resources }: PlatformParts): PlatformUsage {
  const memory = ({ program, kind }: LinkedProgram) => ({ used: program.virtualSize, limit: memoryOf(platform, kind) });
  return {
    platform: platform.name,
    app: memory(app),
    worker: worker && memory(worker),
    resources: { used: resources.pack.length, limit: platform.limits.resources },
  };
}

function appInfoJson({ project, packages, keys }: Prepared): Buffer {
  const capabilities = [...new Set([project, ...packages].flatMap((each) => each.capabilities))];
  return Buffer.from(JSON.stringify({ ...project.appInfo, ...keys, capabilities }, null, 2));
}

/** Leaves the bundle's files, and the ELF files that explain crashes, in the build folder. */
function publishParts(
  files: ReadonlyMap<string, Buffer>,
  programs: readonly LinkedProgram[],
  workspace: Workspace,
): void {
  for (const { platform, kind, elf, map } of programs) {
    const path = elfPath(workspace.root, platform.name, kind);
    workspace.publish(path, withFinishedHeader(elf, files.get(`${platform.name}/pebble-${kind}.bin`) as Buffer));
    workspace.publish(linkMapPath(path), map);
  }
  for (const [name, data] of files) workspace.publish(join(workspace.folder, name), data);
}

export async function buildApp(
  prepared: Prepared,
  context: BuildContext,
): Promise<Pick<BuildResult, 'output' | 'usage'>> {
  const { project, packages, keys, extras, toolchain, facts, binaries } = prepared;
  const { workspace, choices } = context;
  const timestamp = buildTimestamp(project.recipe.timestamp);
  const maker = new ProgramMaker(project, context, toolchain, facts);
  // The compiler starts first, and this process does the rest while it runs.
  const linking = maker.compile(binaries).then((compiled) => maker.link(compiled));
  // A bad resource name also breaks the compile, and the resource's own error says more, so it is listed before.
  const [resources, programs, scripts, { writeZip }] = await allOf([
    makeResources(project, extras, context),
    linking,
    bundlePhoneJs(project, { messageKeys: keys.messageKeys, packages }, context),
    import('./zip-writer.js'),
  ]);

  const files = new Map([['appinfo.json', appInfoJson(prepared)], ...scripts]);
  const usage = project.platforms.map((platform) => {
    const [app, worker] = programs.filter((program) => program.platform === platform);
    const pack = resources.get(platform.name) as PlatformResources;
    const parts = { app: app as LinkedProgram, worker, resources: pack, hasJs: scripts.size > 0, timestamp };
    for (const [name, data] of platformFiles(project, parts)) files.set(`${platform.name}/${name}`, data);
    return usageOf(platform, parts);
  });
  const bundle = await writeZip(files, timestamp);
  publishParts(files, programs, workspace);
  const output = bundlePath(workspace.root, choices);
  workspace.publish(output, bundle);
  return { output, usage };
}
