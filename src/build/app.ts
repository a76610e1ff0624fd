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

export async function buildApp(
  { project, packages, keys, extras, toolchain, facts, binaries }: Prepared,
  context: BuildContext,
): Promise<Pick<BuildResult, 'output' | 'usage'>> {
  const { workspace, choices } = context;
  const timestamp = buildTimestamp(project.recipe.timestamp);
  const maker = new ProgramMaker(project, context, toolchain, facts);
  const linking = maker.compile(binaries).then((compiled) => maker.link(compiled));
  const [scripts, resources, programs, { writeZip }] = await allOf([
    bundlePhoneJs(project, { messageKeys: keys.messageKeys, packages }, context),
    makeResources(project, extras, context),
    linking,
    import('./zip-writer.js'),
  ]);

  const capabilities = [...new Set([project, ...packages].flatMap((each) => each.capabilities))];
  const appInfo = { ...project.appInfo, ...keys, capabilities };
  const files = new Map<string, Buffer>([['appinfo.json', Buffer.from(JSON.stringify(appInfo, null, 2))], ...scripts]);
  const usage = project.platforms.map((platform) => {
    const [app, worker] = programs.filter((program) => program.platform === platform);
    const parts = {
      app: app as LinkedProgram,
      worker,
      resources: resources.get(platform.name) as PlatformResources,
      hasJs: scripts.size > 0,
      timestamp,
    };
    for (const [name, data] of platformFiles(project, parts)) files.set(`${platform.name}/${name}`, data);
    return usageOf(platform, parts);
  });
  const bundle = await writeZip(files, timestamp);
  for (const { platform, kind, elf, map } of programs) {
    const path = elfPath(project.root, platform.name, kind);
    workspace.publish(path, withFinishedHeader(elf, files.get(`${platform.name}/pebble-${kind}.bin`) as Buffer));
    workspace.publish(linkMapPath(path), map);
  }
  for (const [name, data] of files) workspace.publish(join(workspace.folder, name), data);
  const output = bundlePath(project.root, choices);
  workspace.publish(output, bundle);
  return { output, usage };
}
