import type { Warn } from '../errors.js';
import type { ConvertedResource, PublishedMediaEntry, ResourceDeclarations } from '../formats/media.js';
import { writeResourcePack } from '../formats/resource-pack.js';
import type { Platform, PlatformName } from '../platforms.js';
import { type BuiltResource, convertMedia } from './convert-media.js';
import { Findings } from './findings.js';
import { hasLookupTable, LOOKUP_TABLE_NAME, type PackExtras, type ResourceIds, resourceIds } from './ids.js';
import { JobRunner, type ResourceCache } from './job-runner.js';
import { checkCount, checkMenuIcon, checkNames, checkPackSize, type PackContext } from './pack-checks.js';
import { layoutsJson, lookupTable } from './published-media.js';
import { type ResourceInputs, SourceFiles } from './source-files.js';

export interface ConvertOptions extends PackExtras<ConvertedResource> {
  warn: Warn;
  /** The packages' own `publishedMedia`, which an item's `alias` names. */
  packageMedia?: readonly PublishedMediaEntry[];
  cache?: ResourceCache;
  /** False converts again for each platform, even when the result must be the same. */
  share?: boolean;
}

export interface PlatformResources extends ResourceIds {
  /** Resource id N is item N - 1. */
  resources: readonly BuiltResource[];
  /** app_resources.pbpack. Empty for a package. */
  pack: Buffer;
  /** The text of layouts.json, when the app publishes media. */
  layouts?: string;
}

export interface ProjectResources {
  platforms: ReadonlyMap<PlatformName, PlatformResources>;
  inputs: ResourceInputs;
}

function assemble(own: readonly BuiltResource[], options: ConvertOptions, context: PackContext): PlatformResources {
  const { declarations, platform } = context;
  const { prepended = [], packageMedia = [], isPackage } = options;
  const numbered = resourceIds(declarations, platform, options);
  const fromPackages = options.fromPackages?.(platform) ?? [];
  const resources: BuiltResource[] = [...prepended, ...own, ...fromPackages];
  const generated: ConvertedResource[] = [];
  if (hasLookupTable(declarations, isPackage)) {
    const data = lookupTable({ ids: numbered.ids, resources, packageMedia }, context);
    generated.push({ name: LOOKUP_TABLE_NAME, aliases: [], data });
  }
  resources.unshift(...generated);
  checkNames([...generated, ...prepended, ...fromPackages], context);
  checkMenuIcon(
    own.find(({ name }) => numbered.ids.get(name) === numbered.menuIconId),
    context,
  );
  const isPacked = checkCount(resources.length, context) && !isPackage;
  const pack = isPacked ? writeResourcePack(resources.map(({ data }) => data)) : Buffer.alloc(0);
  checkPackSize(pack.length, resources, context);
  return { ...numbered, resources, pack, layouts: generated[0] && layoutsJson(numbered.publishedIds) };
}

/** Converts a project's resources for each platform. Throws a ProblemList of everything that is wrong with them. */
export async function convertResources(
  declarations: ResourceDeclarations,
  platforms: readonly Platform[],
  options: ConvertOptions,
): Promise<ProjectResources> {
  const sources = new SourceFiles();
  const findings = new Findings();
  const runner = new JobRunner(options.cache, options.share);
  const media = await convertMedia({ declarations, platforms, sources, runner, findings });
  const assembled = [...media].map(([platform, own]) => {
    const context = { declarations, platform, findings, on: { platform, outOf: platforms.length } };
    return [platform.name, assemble(own, options, context)] as const;
  });
  findings.report(options.warn);
  return { platforms: new Map(assembled), inputs: sources.inputs() };
}
