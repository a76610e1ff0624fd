import { existsSync, realpathSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import satisfies from 'semver/functions/satisfies.js';
import validRange from 'semver/ranges/valid.js';
import { PebbleError, type Problem, ProblemList } from '../../errors.js';
import type { MediaEntry, PublishedMediaEntry } from '../../formats/media.js';
import { isRecord, type JsonDocument, readJson } from '../../system/json.js';
import type { Fields } from '../manifest-fields.js';
import type { Manifest } from '../project.js';
import { PEBBLE_OBJECT } from '../schema.js';
import { type Checker, checkSchema } from '../schema-check.js';

const PACKAGE_NAME = /^(@[\w~-][\w.~-]*\/)?[\w~][\w.~-]*$/;
const USED_BY_APPS = ['messageKeys', 'capabilities', 'resources'];

/** A dependency whose package.json has a "pebble" object. */
export interface PebblePackage {
  name: string;
  version: string;
  folder: string;
  messageKeys: readonly string[];
  capabilities: readonly string[];
  media: readonly MediaEntry[];
  publishedMedia: readonly PublishedMediaEntry[];
}

export interface Dependency {
  name: string;
  /** A range of versions, a path or an address. */
  wanted: string;
  /** The folder of the project or package that asks for it. */
  by: string;
  /** The version that is installed, when it is not one that was asked for. */
  present?: string;
}

export interface Installed {
  /** In the order that numbers their keys and resources: as listed, breadth first. */
  packages: PebblePackage[];
  /** Not there, or not at a version that will do. */
  missing: Dependency[];
  /** Every file that was read or looked for. */
  files: string[];
  warnings: Problem[];
}

function* placesFor({ name, by }: Dependency, root: string): Generator<string> {
  for (const start of [by, root]) {
    for (let folder = start; ; folder = dirname(folder)) {
      yield join(folder, 'node_modules', name, 'package.json');
      if (dirname(folder) === folder) break;
    }
  }
}

function dependenciesIn(listed: unknown, by: string): Dependency[] {
  return Object.entries(isRecord(listed) ? listed : {}).map(([name, wanted]) => {
    if (PACKAGE_NAME.test(name)) return { name, wanted: String(wanted), by };
    const where = { file: join(by, 'package.json') };
    throw new PebbleError(`"${name}" is not the name of a package.`, { where, hint: 'Correct it in "dependencies".' });
  });
}

function willDo({ wanted, by }: Dependency, folder: string, version: string): boolean {
  if (validRange(wanted, true)) return wanted === '*' || wanted === '' || satisfies(version, wanted, true);
  const linked = /^(?:file:)?(\.\.?[/\\].*)/.exec(wanted)?.[1];
  const target = linked && resolve(by, linked);
  // npm links to a folder, so a link that leads elsewhere is out of date. A copy cannot be judged.
  const isLink = !folder.includes('node_modules');
  return !target || !isLink || (existsSync(target) && realpathSync(target) === folder);
}

function readPebblePackage(name: string, folder: string, { value, locate }: JsonDocument): PebblePackage {
  const { pebble, version } = value as Record<string, unknown>;
  // Its warnings, and faults in what apps do not use, are for its author.
  const checker: Checker = { locate, problems: [], warn: () => {} };
  const used = Object.entries(isRecord(pebble) ? pebble : {}).filter(([key]) => USED_BY_APPS.includes(key));
  const fields = checkSchema(Object.fromEntries(used), PEBBLE_OBJECT, ['pebble'], checker) as Fields;
  if (checker.problems.length > 0) throw new ProblemList(checker.problems);
  const { messageKeys = [], capabilities = [], resources = {} } = fields;
  if (!Array.isArray(messageKeys) && Object.keys(messageKeys).length > 0) {
    throw new PebbleError(`The package ${name} gives its message keys numbers, which only an app can do.`, {
      where: locate(['pebble', 'messageKeys']),
      hint: 'It must list only their names. Ask its author, or use another version.',
    });
  }
  const { media = [], publishedMedia = [] } = resources;
  const keys = Array.isArray(messageKeys) ? messageKeys : [];
  return {
    name,
    version: String(version),
    folder,
    messageKeys: keys,
    capabilities: capabilities.filter(Boolean),
    media,
    publishedMedia,
  };
}

/** Follows `listed`, and all that it depends on, through node_modules. It runs nothing. */
export function findInstalled(root: string, listed: Manifest['dependencies']): Installed {
  const found: Installed = { packages: [], missing: [], files: [], warnings: [] };
  const seen = new Set<string>();
  const queue = dependenciesIn(listed, root);
  const exists = (file: string) => found.files.push(file) > 0 && existsSync(file);
  for (const dependency of queue) {
    const { name, by } = dependency;
    const file = [...new Set(placesFor(dependency, root))].find(exists);
    if (!file) {
      found.missing.push(dependency);
      continue;
    }
    const folder = realpathSync(dirname(file));
    if (seen.has(folder)) continue;
    seen.add(folder);
    const document = readJson(file);
    const { version, pebble, dependencies, optionalDependencies } = isRecord(document.value) ? document.value : {};
    if (by === root && !willDo(dependency, folder, String(version))) {
      found.missing.push({ ...dependency, present: String(version) });
    }
    const isOptional = (each: Dependency) => isRecord(optionalDependencies) && each.name in optionalDependencies;
    queue.push(...dependenciesIn(dependencies, folder).filter((each) => !isOptional(each)));
    if (pebble === undefined) continue;
    const first = found.packages.find((each) => each.name === name);
    if (!first) found.packages.push(readPebblePackage(name, folder, document));
    else if (first.version !== version) {
      const message = `Two versions of ${name} are installed. An app can hold only one: ${first.version}, not ${version}.`;
      found.warnings.push({ message, where: { file: join(by, 'package.json') }, hint: 'Choose versions that agree.' });
    }
  }
  return found;
}
