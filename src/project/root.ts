import { existsSync, readdirSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { PebbleError } from '../errors.js';
import { isRecord, readJson } from '../system/json.js';

export const SDK1_RESOURCE_MAP = 'resources/src/resource_map.json';
const MANIFEST_PATTERN = /^(package|appinfo)(\.json)?[._-](template|tmpl|in|example|sample|dist)(\.json)?$/;
const MAX_FOLDERS_SEARCHED = 200;

/** A package.json that cannot be read counts as ours, so that the user hears what is wrong with it. */
function describesPebbleProject(packageJson: string): boolean {
  if (!existsSync(packageJson)) return false;
  try {
    const { value } = readJson(packageJson);
    return !isRecord(value) || Object.keys(value).some((key) => /^peb+le$/i.test(key));
  } catch {
    return true;
  }
}

/** The file that describes the project in `folder`, of whichever generation. */
export function manifestFileIn(folder: string): string | undefined {
  const packageJson = join(folder, 'package.json');
  if (describesPebbleProject(packageJson)) return packageJson;
  return [join(folder, 'appinfo.json'), join(folder, SDK1_RESOURCE_MAP)].find((file) => existsSync(file));
}

/** A build leaves an appinfo.json in build/, which does not make that folder a project. */
function isBuildFolder(folder: string): boolean {
  const parent = dirname(folder);
  return folder === join(parent, 'build') && manifestFileIn(parent) !== undefined;
}

/** The project that `start` is in, if there is one. */
export function enclosingProject(start: string): string | undefined {
  for (let folder = resolve(start); ; folder = dirname(folder)) {
    if (manifestFileIn(folder) && !isBuildFolder(folder)) return folder;
    if (folder === dirname(folder)) return undefined;
  }
}

function wayToAProject(folder: string): string {
  const inside = existsSync(folder) ? readdirSync(folder).slice(0, MAX_FOLDERS_SEARCHED) : [];
  const pattern = inside.find((name) => MANIFEST_PATTERN.test(name));
  if (pattern) return `This project seems to make that file from ${pattern}. Its README should say how.`;
  const projects = inside.filter((name) => manifestFileIn(join(folder, name))).map((name) => `"${name}"`);
  return projects.length > 0
    ? `Go into the project's folder first: cd ${projects.slice(0, 3).join(' or ')}`
    : 'Go to the folder of a project, or make one with `pebble new-project NAME`.';
}

export function notAProject(folder: string): PebbleError {
  const hint = wayToAProject(folder);
  const packageJson = join(folder, 'package.json');
  return existsSync(packageJson)
    ? new PebbleError('This package.json has no "pebble" object, so it is not a Pebble project.', {
        where: { file: packageJson },
        hint,
      })
    : new PebbleError(`${folder} is not in a Pebble project: there is no package.json or appinfo.json.`, {
        hint,
      });
}

export function findProjectRoot(start: string = process.cwd()): string {
  const root = enclosingProject(start);
  if (!root) throw notAProject(resolve(start));
  return root;
}
