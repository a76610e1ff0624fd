import { basename, join, resolve } from 'node:path';
import { PebbleError, ProblemList, type Warn } from '../errors.js';
import { isRecord, type JsonDocument, type JsonPath, readJson } from '../system/json.js';
import { glob } from './glob.js';
import { type Fields, readCapabilities, readKind, readPlatforms, readUuid, readVersion } from './manifest-fields.js';
import { checkMessageKeys } from './message-keys.js';
import { warnOfMisplacedKeys } from './misplaced-keys.js';
import type { Manifest } from './project.js';
import { manifestFileIn, notAProject, SDK1_RESOURCE_MAP } from './root.js';
import { APPINFO, NPM_FIELDS, PEBBLE_OBJECT } from './schema.js';
import { type Checker, checkSchema } from './schema-check.js';
import { Survey } from './survey.js';

interface NpmFields {
  name?: string;
  version?: string;
  author?: string | { name?: string };
  dependencies?: Record<string, string>;
  devDependencies?: Record<string, string>;
}

/** What the two generations of file say in different ways. */
interface Dialect extends Pick<Manifest, 'name' | 'displayName' | 'company' | 'version' | 'appInfo' | 'locate'> {
  fields: Fields;
  npm: NpmFields;
}

function stopOnProblems({ problems }: Checker): void {
  if (problems.length > 0) throw new ProblemList(problems);
}

/** macOS keeps an accent apart from its letter in file names, and the watch cannot draw it so. */
function composed(name: string): string {
  return name.normalize('NFC');
}

function companyOf({ author }: NpmFields): string {
  return typeof author === 'string' ? author.replace(/[(<].*/s, '').trim() : (author?.name ?? '');
}

function readPackageJson(root: string, document: JsonDocument, checker: Checker): Dialect {
  const { pebble, ...rest } = isRecord(document.value) ? document.value : { pebble: undefined };
  if (pebble === undefined) {
    const misspelt = Object.keys(rest).find((key) => /^peb+le$/i.test(key));
    throw new PebbleError('This package.json has no "pebble" object.', {
      where: document.locate(misspelt ? [misspelt] : []),
      hint: misspelt ? 'Did you mean "pebble"?' : 'It must be an object in { }, with a "pebble" key.',
    });
  }
  // Other tools own the rest of the file, so their keys are not taken for misspellings of ours.
  const npm = checkSchema(rest, NPM_FIELDS, [], { ...checker, warn: () => {} }) as NpmFields;
  const fields = checkSchema(pebble, PEBBLE_OBJECT, ['pebble'], checker) as Fields;
  stopOnProblems(checker);
  warnOfMisplacedKeys(document, ['pebble'], checker.warn);

  const name = npm.name || basename(root);
  const displayName = composed(fields.displayName || name);
  const company = composed(companyOf(npm));
  if (!company && fields.projectType !== 'package') {
    const hint = 'Give "author" a name. What follows a < or a ( in it is left out.';
    checker.warn({ message: 'The app has no author to show.', where: document.locate(['author']), hint });
  }
  const version = readVersion(npm.version, ['version'], fields.projectType === 'package', checker);
  const names = { name, shortName: displayName, longName: displayName };
  const appInfo = { ...(pebble as object), ...names, versionLabel: version.label, companyName: company };
  const locate = (path: JsonPath) => document.locate(['pebble', ...path]);
  return { fields, npm, name, displayName, company, version, appInfo, locate };
}

/** To SDK 2 the label was any text, such as "v1.2 beta". */
function numberedLabel({ versionLabel: label, sdkVersion }: Fields, checker: Checker): string | undefined {
  if (label === undefined || sdkVersion === '3') return label;
  const numbers = /\d+(\.\d+){0,2}/.exec(label)?.[0] ?? '1.0';
  if (numbers !== label) {
    checker.warn({
      message: `The version "${label}" is built as ${numbers}.`,
      where: checker.locate(['versionLabel']),
    });
  }
  return numbers;
}

function readAppInfo(root: string, document: JsonDocument, checker: Checker): Dialect {
  if (isRecord(document.value) && isRecord(document.value.pebble) && !('uuid' in document.value)) {
    const where = document.locate(['pebble']);
    throw new PebbleError('This appinfo.json has the form of a package.json.', { where, hint: 'Give it that name.' });
  }
  const fields = checkSchema(document.value, APPINFO, [], checker) as Fields;
  stopOnProblems(checker);
  warnOfMisplacedKeys(document, [], checker.warn);

  const name = basename(root);
  const displayName = composed(fields.shortName || fields.longName || name);
  const company = composed(fields.companyName ?? '');
  const version = readVersion(numberedLabel(fields, checker), ['versionLabel'], false, checker);
  const names = { shortName: displayName, longName: composed(fields.longName || displayName), companyName: company };
  const appInfo = { ...(document.value as object), ...names, versionLabel: version.label };
  return { fields, npm: {}, name, displayName, company, version, appInfo, locate: document.locate };
}

/** Reads package.json, or else appinfo.json, and reports all that is wrong with it at once. */
export function readManifest(folder: string, warn: Warn): Manifest {
  const root = resolve(folder);
  const file = manifestFileIn(root);
  if (!file) throw notAProject(root);
  if (file === join(root, SDK1_RESOURCE_MAP)) {
    throw new PebbleError('This project is written for SDK 1, which no watch runs any more.', {
      where: { file },
      hint: 'Run `pebble convert-project`. It keeps the originals, and lists the C that needs porting.',
    });
  }
  return manifestFrom(root, file, readJson(file), warn);
}

export function isForSdk2({ file, appInfo }: Manifest): boolean {
  return basename(file) === 'appinfo.json' && String(appInfo.sdkVersion) !== '3';
}

/** With C of its own, a Pebble.js project holds the whole library, and is an app like any other. */
export function isPebbleJsExport(root: string, { projectType }: { projectType?: unknown }): boolean {
  return projectType === 'pebblejs' && glob(new Survey({}), root, ['src/**/*.c']).length === 0;
}

/** The manifest that `document` amounts to. Any file but a package.json has the form of an appinfo.json. */
export function manifestFrom(root: string, file: string, document: JsonDocument, warn: Warn): Manifest {
  const fileChecker: Checker = { locate: document.locate, problems: [], warn };
  for (const { key, hidden, later } of document.repeats?.() ?? []) {
    const message = `This "${key}" is ignored, because there is another on line ${later.line}.`;
    warn({ message, where: hidden, hint: 'Merge the two, or delete one.' });
  }
  const read = basename(file) === 'package.json' ? readPackageJson : readAppInfo;
  const { fields, npm, ...identity } = read(root, document, fileChecker);

  const checker = { ...fileChecker, locate: identity.locate };
  const holdsPebbleJs = fields.projectType === 'pebblejs' && !isPebbleJsExport(root, fields);
  const kind = holdsPebbleJs ? 'app' : readKind(fields, checker);
  const platforms = readPlatforms(fields, kind, checker);
  const keysField = fields.messageKeys || !fields.appKeys ? 'messageKeys' : 'appKeys';
  const messageKeys = fields[keysField] ?? [];
  checkMessageKeys(messageKeys, kind, { ...checker, locate: (path) => checker.locate([keysField, ...path]) });
  const manifest: Manifest = {
    ...identity,
    root,
    file,
    kind,
    uuid: kind === 'package' ? undefined : readUuid(fields, checker),
    watchface: fields.watchapp?.watchface ?? false,
    hidden: fields.watchapp?.hiddenApp ?? false,
    shownOnCommunication: fields.watchapp?.onlyShownOnCommunication ?? false,
    platforms,
    messageKeys,
    capabilities: readCapabilities(fields, checker),
    resources: {
      folder: join(root, kind === 'package' ? 'src/resources' : 'resources'),
      media: fields.resources?.media ?? [],
      publishedMedia: fields.resources?.publishedMedia ?? [],
      locate: (path) => identity.locate(['resources', ...path]),
    },
    multiJs: fields.enableMultiJS ?? kind !== 'app',
    entries: {
      phone: fields.main?.pkjs && resolve(root, fields.main.pkjs),
      rocky: fields.main?.rockyjs && resolve(root, fields.main.rockyjs),
    },
    dependencies: npm.dependencies ?? {},
    devDependencies: npm.devDependencies ?? {},
  };
  stopOnProblems(checker);
  return manifest;
}
