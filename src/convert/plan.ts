import { existsSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { PebbleError, type Warn } from '../errors.js';
import { hasPebbleCMakeLists } from '../project/build-script.js';
import { isForSdk2, manifestFrom, readManifest } from '../project/manifest.js';
import { findPortingNotes, type PortingNote, usualCFiles } from '../project/porting/find.js';
import { withRestoredApis } from '../project/porting/restored-apis.js';
import type { Manifest } from '../project/project.js';
import { enclosingProject, manifestFileIn, notAProject, SDK1_RESOURCE_MAP } from '../project/root.js';
import { Survey } from '../project/survey.js';
import { isRecord, readJson } from '../system/json.js';
import { type Changes, hasUnfinishedChanges, isTaken } from './changes.js';
import { cmakeListsFor } from './cmake-lists.js';
import { packageJsonFor } from './package-json.js';
import { PEBBLE_JS_DEPENDENCY, readPebbleJsApp } from './pebble-js.js';
import { declaresSdk1App, readSdk1AppInfo } from './sdk1.js';
import { translateLayout, translateWscript } from './translate.js';

export interface Conversion extends Changes {
  /** What the user should look over in the new files. */
  remarks: readonly string[];
  porting: readonly PortingNote[];
}

/** Links into SDK 1's own folder, which make the official tool refuse the project. */
const SDK1_FILES = [SDK1_RESOURCE_MAP, 'wscript', 'pebble_app.ld'];

export function findConvertibleRoot(start: string): string {
  const folder = resolve(start);
  const isRoot = manifestFileIn(folder) === undefined && (hasUnfinishedChanges(folder) || declaresSdk1App(folder));
  const root = isRoot ? folder : enclosingProject(folder);
  if (!root) throw notAProject(folder);
  return root;
}

function backupName(root: string, name: string): string {
  let backup = `${name}.backup`;
  for (let count = 2; isTaken(join(root, backup)); count++) backup = `${name}.backup${count}`;
  return backup;
}

function readSdk1Manifest(root: string, warn: Warn): Manifest {
  const where = { file: join(root, SDK1_RESOURCE_MAP) };
  return manifestFrom(root, where.file, { value: readSdk1AppInfo(root), locate: () => where }, warn);
}

function existingPackageJson(root: string): Record<string, unknown> | undefined {
  const file = join(root, 'package.json');
  const value = existsSync(file) ? readJson(file).value : undefined;
  if (value === undefined || isRecord(value)) return value;
  throw new PebbleError('This package.json is not an object.', { where: { file }, hint: 'Mend or remove it.' });
}

/** Works out the whole conversion, and changes nothing. A project that needs none gets no changes. */
export function planConversion(root: string, warn: Warn): Conversion {
  const manifestName = basename(manifestFileIn(root) ?? '');
  const isSdk1 = manifestName !== 'package.json' && manifestName !== 'appinfo.json';
  const pebbleJs = readPebbleJsApp(root, join(root, manifestName), warn);
  const manifest = pebbleJs?.manifest ?? (isSdk1 ? readSdk1Manifest(root, warn) : readManifest(root, warn));
  const created = new Map<string, string>();
  const retired = isSdk1 ? [...SDK1_FILES] : [];
  const remarks: string[] = [];

  if (!hasPebbleCMakeLists(new Survey({}), root)) {
    const hasWscript = !isSdk1 && existsSync(join(root, 'wscript'));
    const translation =
      pebbleJs?.translation ?? (hasWscript ? translateWscript(manifest, warn) : translateLayout(manifest));
    const recipe = withRestoredApis(new Survey({}), manifest, translation.recipe);
    created.set('CMakeLists.txt', cmakeListsFor(manifest, { ...translation, recipe }));
    retired.push('wscript');
    remarks.push(...translation.remarks);
  }
  if (manifestName !== 'package.json') {
    created.set('package.json', packageJsonFor(manifest, existingPackageJson(root), pebbleJs && PEBBLE_JS_DEPENDENCY));
    retired.push('appinfo.json');
  }
  for (const [name, text] of pebbleJs?.glue ?? []) created.set(name, text);
  const present = [...new Set([...created.keys(), ...retired])].filter((name) => isTaken(join(root, name)));
  const kept = new Map(present.map((name) => [name, backupName(root, name)]));
  return { created, kept, remarks, porting: findPortingNotes(usualCFiles(root), { isForSdk2: isForSdk2(manifest) }) };
}
