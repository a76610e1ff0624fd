import { existsSync, lstatSync, readdirSync, rmdirSync, rmSync } from 'node:fs';
import { basename, dirname, join, normalize, sep } from 'node:path';
import { PLATFORM_NAMES } from '../platforms.js';
import { explainFileError } from '../system/files.js';
import { buildFolder, packageZipPath, stateFolder } from './paths.js';
import { isLockClaim, withBuildLock } from './state/lock.js';
import { readRecord } from './state/record.js';
import { fileStamp } from './state/stamps.js';

const BINARY_FILES = ['app', 'worker'].flatMap((kind) => ['elf', 'map', 'bin'].map((end) => `pebble-${kind}.${end}`));
const PLATFORM_FILES = [
  ...BINARY_FILES,
  'app_resources.pbpack',
  'layouts.json',
  'manifest.json',
  'src/resource_ids.auto.h',
];

/** What any build writes. A failed or killed one leaves no record of it. */
const USUAL_FILES = [
  ...['appinfo.json', 'compile_commands.json', 'include/message_keys.auto.h'],
  ...['pebble-js-app.js', 'pebble-js-app.js.map'],
  ...PLATFORM_NAMES.flatMap((platform) => PLATFORM_FILES.map((name) => `${platform}/${name}`)),
];
/** The folder for what a build script would have written among the project's own files. */
const SCRIPT_OUTPUT = 'generated';
const VARIANT_ENDING = new RegExp(`^(_(${PLATFORM_NAMES.join('|')}))*(_debug)?\\.pbw$`);

/** A record that was copied along with its project names another project's files, which are not ours to remove. */
function recordedOutputs(root: string): string[] {
  const state = stateFolder(root);
  return readdirSync(state)
    .flatMap((name) => readRecord(join(state, name))?.outputs ?? [])
    .filter(([path, stamp]) => (path === packageZipPath(root) ? stamp === fileStamp(path) : path === normalize(path)))
    .map(([path]) => path)
    .filter((path) => path.startsWith(buildFolder(root) + sep) || path === packageZipPath(root));
}

function bundles(root: string): string[] {
  const name = basename(root);
  const isOurs = (file: string) => file.startsWith(name) && VARIANT_ENDING.test(file.slice(name.length));
  return readdirSync(buildFolder(root)).filter(isOurs);
}

function removeIfEmpty(folder: string): void {
  try {
    rmdirSync(folder);
  } catch {
    // It is gone already, or holds something of the user's.
  }
}

/** Removes a file of ours, and the folders inside build/ that this leaves empty. */
function removeOutput(path: string, root: string): void {
  try {
    if (existsSync(path) && !lstatSync(path).isDirectory()) rmSync(path);
  } catch (error) {
    throw explainFileError(error, 'remove', path);
  }
  for (let folder = dirname(path); folder.startsWith(buildFolder(root) + sep); folder = dirname(folder)) {
    removeIfEmpty(folder);
  }
}

/** Removes what builds have made. Returns the names of what else is in the build folder, which is left alone. */
export async function cleanProject(root: string, onWait: () => void): Promise<string[]> {
  const [folder, state] = [buildFolder(root), stateFolder(root)];
  if (!existsSync(folder)) return [];
  await withBuildLock(root, onWait, () => {
    const named = [...USUAL_FILES, ...bundles(root)].map((name) => join(folder, name));
    rmSync(join(folder, SCRIPT_OUTPUT), { recursive: true, force: true });
    for (const path of [...named, ...recordedOutputs(root)]) removeOutput(path, root);
    for (const name of readdirSync(state)) {
      if (!isLockClaim(name)) rmSync(join(state, name), { recursive: true, force: true });
    }
  });
  removeIfEmpty(state);
  const kept = readdirSync(folder).filter((name) => name !== basename(state));
  removeIfEmpty(folder);
  return kept;
}
