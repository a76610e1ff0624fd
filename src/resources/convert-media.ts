import { PebbleError, type Problem } from '../errors.js';
import type { ConvertedResource, MediaEntry, ResourceDeclarations } from '../formats/media.js';
import type { Platform } from '../platforms.js';
import { FileVariants, manifestPath } from './file-variants.js';
import { FieldError, type Finding, type Findings } from './findings.js';
import { isForPlatform, type MediaSlot, slotsOf } from './ids.js';
import type { JobRunner } from './job-runner.js';
import type { SourceFiles } from './source-files.js';
import { plannerFor } from './types.js';

export interface BuiltResource extends ConvertedResource {
  /** For the project's own media: its entry, the entry's position, and the chosen file from the resources folder. */
  origin?: { entry: MediaEntry; index: number; file: string };
}

export interface MediaContext {
  declarations: ResourceDeclarations;
  platforms: readonly Platform[];
  sources: SourceFiles;
  runner: JobRunner;
  findings: Findings;
}

async function convertSlot(
  { name, aliases, entry, index, mask }: MediaSlot,
  on: Required<Finding>['on'],
  variants: FileVariants,
  { declarations: { folder, locate }, sources, runner, findings }: MediaContext,
): Promise<BuiltResource | undefined> {
  let file = entry.file;
  const asFinding = (problem: Problem): Finding => ({
    message: `Resource ${entry.name} (${file}): ${problem.message}`,
    hint: problem.hint,
    locate: () => problem.where ?? locate(['media', index, problem instanceof FieldError ? problem.field : 'file']),
    on,
  });
  const warn = (warning: Problem) => findings.warning(asFinding(warning));
  try {
    const plan = plannerFor(entry.type);
    const path = variants.choose(entry.file, on.platform, warn);
    file = manifestPath(folder, path);
    const data = await runner.run(plan({ entry, mask, platform: on.platform, path, folder, sources, warn }), warn);
    return { name, aliases, data, origin: { entry, index, file } };
  } catch (error) {
    if (!(error instanceof PebbleError)) throw error;
    findings.error(asFinding(error));
    return undefined;
  }
}

/** Converts the project's own media, in id order. What fails is left out, and noted in the findings. */
export async function convertMedia(context: MediaContext): Promise<Map<Platform, BuiltResource[]>> {
  const { declarations, platforms, sources } = context;
  const variants = new FileVariants(declarations.folder, sources);
  const converted = new Map(platforms.map((platform) => [platform, [] as BuiltResource[]]));
  // Entry by entry, so that a file stays decoded while every platform takes its turn.
  for (const [index, entry] of declarations.media.entries()) {
    const targets = platforms.filter((platform) => isForPlatform(entry, platform));
    for (const slot of slotsOf(entry, index)) {
      for (const platform of targets) {
        const resource = await convertSlot(slot, { platform, outOf: targets.length }, variants, context);
        if (resource) converted.get(platform)?.push(resource);
      }
    }
  }
  return converted;
}
