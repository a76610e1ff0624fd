import type { Platform } from '../../platforms.js';
import type { PebblePackage } from '../../project/packages/installed.js';
import type { Manifest } from '../../project/project.js';
import type { BuildContext } from '../context.js';
import type { PackagePart, UsedPackage } from './use.js';

async function install(manifest: Manifest, development: boolean, context: BuildContext): Promise<PebblePackage[]> {
  const { dependencies, devDependencies } = manifest;
  if (Object.keys({ ...dependencies, ...(development && devDependencies) }).length === 0) return [];
  const { resolvePackages } = await import('../../project/packages/resolve.js');
  const { packages, files } = await resolvePackages(manifest, {
    development,
    warn: development ? () => {} : context.warn,
    onInstall: (names) => context.emit({ kind: 'note', text: `Installing ${names.join(', ')} with npm` }),
  });
  context.inputs.add({ files });
  return packages;
}

/** Has npm install all that is missing, the `devDependencies` too. */
export function installDevDependencies(manifest: Manifest, context: BuildContext): Promise<unknown> {
  return install(manifest, true, context);
}

/** The project's Pebble packages, installed and opened. A project without any loads none of that code. */
export async function gatherPackages(manifest: Manifest, context: BuildContext): Promise<UsedPackage[]> {
  const found = await install(manifest, false, context);
  if (found.length === 0) return [];
  const { usePackage } = await import('./use.js');
  return found.map((each) => usePackage(each, manifest.platforms, context));
}

/** What all the packages give to one platform, in their order. */
export function combinedPart(packages: readonly UsedPackage[], platform: Platform): PackagePart {
  const parts = packages.flatMap(({ parts }) => parts.get(platform) ?? []);
  return {
    includeFolders: parts.flatMap((part) => part.includeFolders),
    archives: parts.flatMap((part) => part.archives),
    resources: parts.flatMap((part) => part.resources),
  };
}
