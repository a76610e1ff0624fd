import type { Project } from '../project/project.js';
import type { ProjectResources } from '../resources/convert-all.js';
import type { BuildContext } from './context.js';
import type { ResourceExtras } from './prepare.js';
import { toolIdentity } from './state/record.js';

/** Converts the project's resources, through the build's cache. */
export async function makeResources(
  project: Project,
  extras: ResourceExtras,
  { cache, inputs, warn }: BuildContext,
): Promise<ProjectResources['platforms']> {
  const { convertResources } = await import('../resources/convert-all.js');
  const tool = toolIdentity();
  const converted = await convertResources(project.resources, project.platforms, {
    ...extras,
    warn,
    share: cache !== undefined,
    cache: cache && {
      get: (key) => cache.get([tool, key])?.blobs[0],
      set: (key, data) => cache.set([tool, key], { value: null, blobs: [data] }),
    },
  });
  inputs.add(converted.inputs);
  return converted.platforms;
}
