import { randomUUID } from 'node:crypto';
import { PebbleError } from '../errors.js';
import type { MediaEntry, PublishedMediaEntry } from '../formats/media.js';
import { normalizeUuid } from '../formats/uuid.js';
import { findPlatform, PLATFORM_NAMES, PLATFORMS, type Platform } from '../platforms.js';
import type { JsonPath } from '../system/json.js';
import { choiceHint, nearest } from '../system/suggest.js';
import type { Manifest } from './project.js';
import { CAPABILITIES } from './schema.js';
import type { Checker } from './schema-check.js';

/** The `pebble` object or appinfo.json, once it has passed its schema. */
export interface Fields {
  displayName?: string;
  shortName?: string;
  longName?: string;
  companyName?: string;
  versionLabel?: string;
  uuid?: string;
  sdkVersion?: string;
  projectType?: string;
  targetPlatforms?: string[];
  enableMultiJS?: boolean;
  capabilities?: string[];
  messageKeys?: Manifest['messageKeys'];
  appKeys?: Manifest['messageKeys'];
  watchapp?: { watchface?: boolean; hiddenApp?: boolean; onlyShownOnCommunication?: boolean };
  main?: { pkjs?: string; rockyjs?: string };
  resources?: { media?: MediaEntry[]; publishedMedia?: PublishedMediaEntry[] };
}

const KINDS = new Map<string, Manifest['kind']>([
  ['native', 'app'],
  ['package', 'package'],
  ['rocky', 'rocky'],
]);

const REFUSED_TYPES = new Map([
  ['moddable', ['Alloy (Moddable) projects are not supported yet.', 'Build this one with the official Pebble tool.']],
  [
    'pebblejs',
    [
      'This is a CloudPebble export of a Pebble.js app, which holds only its scripts.',
      'Run `pebble convert-project`, which adds the library that they need.',
    ],
  ],
]);

export function readKind({ projectType = 'native' }: Fields, checker: Checker): Manifest['kind'] {
  const kind = KINDS.get(projectType);
  if (kind) return kind;
  const [message = `"${projectType}" is not a type of project.`, hint = choiceHint(projectType, [...KINDS.keys()])] =
    REFUSED_TYPES.get(projectType) ?? [];
  throw new PebbleError(message, { where: checker.locate(['projectType']), hint });
}

/** A package's version never reaches the watch, so any that npm takes will do. */
export function readVersion(
  written: string | undefined,
  path: JsonPath,
  isPackage: boolean,
  checker: Checker,
): Manifest['version'] {
  const label = written ?? '1.0';
  const match = /^(\d+)(?:\.(\d+))?(?:\.\d+)?(?:[-+][\w.+-]+)?$/.exec(label);
  const [major, minor] = [Number(match?.[1]), Number(match?.[2] ?? 0)];
  const hint = `Write "${path.at(-1)}" as MAJOR.MINOR or MAJOR.MINOR.PATCH, with the first two from 0 to 255.`;
  if (written === undefined) {
    checker.warn({
      message: `The project has no version, so it is built as ${label}.`,
      where: checker.locate([]),
      hint,
    });
  } else if (!match || (!isPackage && Math.max(major, minor) > 255)) {
    checker.problems.push({
      message: `A watch cannot hold the version "${label}".`,
      where: checker.locate(path),
      hint,
    });
  }
  return { major, minor, label };
}

export function readUuid({ uuid }: Fields, checker: Checker): string | undefined {
  const normal = normalizeUuid(uuid ?? '');
  if (!normal) {
    checker.problems.push({
      message: uuid === undefined ? 'An app needs a "uuid".' : `"${uuid}" is not a UUID.`,
      where: checker.locate(['uuid']),
      hint: `A published app must keep the one that it has. For a new app, here is a fresh one: "${randomUUID()}".`,
    });
  }
  return normal;
}

/** A name near a platform's is a slip. Any other may be a watch that is newer than this tool. */
function checkPlatformNames(names: readonly string[], path: JsonPath, checker: Checker): void {
  names.forEach((name, index) => {
    if (findPlatform(name)) return;
    const where = checker.locate([...path, index]);
    const hint = choiceHint(name, PLATFORM_NAMES);
    if (nearest(name, PLATFORM_NAMES)) checker.problems.push({ message: `"${name}" is not a platform.`, where, hint });
    else checker.warn({ message: `Nothing is built for the unknown platform "${name}".`, where, hint });
  });
}

export function readPlatforms(fields: Fields, kind: Manifest['kind'], checker: Checker): Platform[] {
  const wanted = fields.targetPlatforms ?? [];
  const problemsBefore = checker.problems.length;
  checkPlatformNames(wanted, ['targetPlatforms'], checker);
  const possible = PLATFORMS.filter((platform) => kind !== 'rocky' || platform.rocky);
  const platforms = possible.filter(({ name }) => wanted.length === 0 || wanted.includes(name));
  const unable = wanted.filter((name) => findPlatform(name) && !platforms.some((platform) => platform.name === name));
  const hint = `Choose from: ${possible.map(({ name }) => name).join(', ')}.`;
  if (platforms.length === 0 && checker.problems.length === problemsBefore) {
    const message = 'None of these platforms can be built for.';
    checker.problems.push({ message, where: checker.locate(['targetPlatforms']), hint });
  } else if (unable.length > 0) {
    const message = `Rocky.js never ran on ${unable.join(' or ')}, so nothing is built for it.`;
    checker.warn({ message, where: checker.locate(['targetPlatforms']), hint });
  }
  fields.resources?.media?.forEach(({ targetPlatforms = [] }, index) => {
    checkPlatformNames(targetPlatforms, ['resources', 'media', index, 'targetPlatforms'], checker);
  });
  return platforms;
}

export function readCapabilities({ capabilities = [] }: Fields, checker: Checker): string[] {
  capabilities.forEach((name, index) => {
    if (CAPABILITIES.includes(name) || !nearest(name, CAPABILITIES)) return;
    const where = checker.locate(['capabilities', index]);
    checker.warn({ message: `Phones know no capability "${name}".`, where, hint: choiceHint(name, CAPABILITIES) });
  });
  return capabilities;
}
