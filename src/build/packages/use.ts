import { readdirSync, rmSync } from 'node:fs';
import { join, sep } from 'node:path';
import { PebbleError } from '../../errors.js';
import { isEmptyArchive } from '../../formats/ar.js';
import type { ConvertedResource } from '../../formats/media.js';
import { readPackageResource } from '../../formats/package-resource.js';
import { Zip } from '../../formats/zip.js';
import { PLATFORMS, type Platform } from '../../platforms.js';
import type { PebblePackage } from '../../project/packages/installed.js';
import { isForPlatform, slotsOf } from '../../resources/ids.js';
import type { BuildContext } from '../context.js';
import { isFromNpm } from '../js/script.js';
import { packageZipPath } from '../paths.js';
import { statOrNothing } from '../state/stamps.js';
import { INCLUDE_FOLDER, libraryPath, resourcePath, SCRIPT_FOLDER, staysInside } from './layout.js';

/** What a package gives to the C of one platform. */
export interface PackagePart {
  includeFolders: readonly string[];
  archives: readonly string[];
  resources: readonly ConvertedResource[];
}

export interface UsedPackage extends PebblePackage {
  /** Of its dist.zip. */
  hash: string;
  /** Where the official SDK would unpack its scripts. Ours are read from the zip, but go by these paths. */
  scriptFolder: string;
  scripts: ReadonlyMap<string, () => Buffer>;
  parts: ReadonlyMap<Platform, PackagePart>;
}

function openZip({ name, folder }: PebblePackage, { inputs }: BuildContext): Zip {
  const path = packageZipPath(folder);
  const bytes = inputs.read(path);
  if (!bytes) {
    throw new PebbleError(`The package ${name} has not been built: it has no dist.zip.`, {
      where: { file: join(folder, 'package.json') },
      hint: isFromNpm(folder)
        ? `Delete ${folder} and build again. If that does not help, it was published without that file.`
        : `Run \`pebble build\` in ${folder}.`,
    });
  }
  const zip = new Zip(bytes, `The dist.zip of ${name}`);
  const escaping = zip.names.find((entry) => !staysInside(entry));
  if (escaping === undefined) return zip;
  throw new PebbleError(`The dist.zip of ${name} has a file outside its own folder: ${escaping}`, {
    where: { file: path },
    hint: 'Do not use this package.',
  });
}

function lacking({ name, version, folder }: PebblePackage, what: string, platform: Platform): PebbleError {
  return new PebbleError(`The package ${name} ${version} has no ${what} for ${platform.name}.`, {
    where: { file: packageZipPath(folder) },
    hint: `Use a version that was built for ${platform.name}, or leave ${platform.name} out of "targetPlatforms".`,
  });
}

/** Where the platform's library is in the zip. A package without C has none, and so suits any platform. */
function findLibrary(found: PebblePackage, zip: Zip, platform: Platform): string | undefined {
  const codeFor = (each: Platform) => {
    // A package that is installed under another name keeps its own in the zip.
    const paths = [libraryPath(found.name, each), ...zip.names.filter((name) => name.endsWith('.a'))];
    const path = paths.find((name) => zip.has(name) && name.startsWith(`binaries/${each.name}/`));
    return path === undefined ? undefined : { path, isEmpty: isEmptyArchive(zip.read(path)) };
  };
  const library = codeFor(platform);
  if (library) return library.isEmpty ? undefined : library.path;
  if (PLATFORMS.some((each) => codeFor(each)?.isEmpty === false)) throw lacking(found, 'library', platform);
  return undefined;
}

function readResources(found: PebblePackage, zip: Zip, platform: Platform): ConvertedResource[] {
  const slots = found.media.filter((entry) => isForPlatform(entry, platform)).flatMap(slotsOf);
  return slots.map(({ entry, name }) => {
    const path = resourcePath(entry, name, platform);
    if (!zip.has(path)) throw lacking(found, `resource ${name}`, platform);
    return readPackageResource(zip.read(path), `${path} of ${found.name}`);
  });
}

/** Makes `folder` hold these files of the zip and no others, so that the compiler cannot find an old header. */
function unpack(zip: Zip, names: readonly string[], folder: string, { workspace, inputs }: BuildContext): void {
  const present = statOrNothing(folder) ? readdirSync(folder, { recursive: true, encoding: 'utf8' }) : [];
  for (const name of present.map((each) => each.replaceAll(sep, '/'))) {
    const isCurrent = statOrNothing(join(folder, name))?.isDirectory() ? !zip.has(name) : zip.has(name);
    if (!isCurrent) rmSync(join(folder, name), { recursive: true, force: true });
  }
  for (const name of names) {
    const data = zip.read(name);
    workspace.publish(join(folder, name), data);
    inputs.provide(join(folder, name), data);
  }
}

/** Opens a package's dist.zip, and unpacks what the compiler needs into the build folder. */
export function usePackage(found: PebblePackage, platforms: readonly Platform[], context: BuildContext): UsedPackage {
  const zip = openZip(found, context);
  const unpacked = join(context.workspace.folder, 'packages', found.name);
  const under = (folder: string) => zip.names.filter((name) => name.startsWith(`${folder}/`));
  const libraries = platforms.map((platform) => findLibrary(found, zip, platform));
  const headers = under(INCLUDE_FOLDER).filter((name) => !name.endsWith('/src/resource_ids.auto.h'));
  unpack(zip, [...headers, ...libraries.filter((path) => path !== undefined)], unpacked, context);

  const parts = platforms.map((platform, index): [Platform, PackagePart] => {
    const own = `${INCLUDE_FOLDER}/${found.name}/${platform.name}`;
    // Platforms can share a compile only if they search the same folders.
    const folders = [INCLUDE_FOLDER, own].filter((folder) => headers.some((name) => name.startsWith(`${folder}/`)));
    const library = libraries[index];
    const part = {
      includeFolders: folders.map((folder) => join(unpacked, folder)),
      archives: library === undefined ? [] : [join(unpacked, library)],
      resources: readResources(found, zip, platform),
    };
    return [platform, part];
  });
  return {
    ...found,
    hash: context.inputs.hash(packageZipPath(found.folder)),
    scriptFolder: join(found.folder, 'dist', SCRIPT_FOLDER),
    scripts: new Map(under(SCRIPT_FOLDER).map((name) => [join(found.folder, 'dist', name), () => zip.read(name)])),
    parts: new Map(parts),
  };
}
