import { basename, join, relative } from 'node:path';
import { PebbleError } from '../errors.js';
import { glob, LITTER } from './glob.js';
import type { CTarget, JsPlan, Manifest, Recipe } from './project.js';
import type { Survey } from './survey.js';

export const BUNDLED_SCRIPT = 'pebble-js-app.js';

const JS_FOLDERS = ['src/pkjs', 'src/js'];
const ENTRY_NAMES = ['index.js', 'index.ts', 'app.js', BUNDLED_SCRIPT];

export function plainTarget(sources: readonly string[]): CTarget {
  return { sources, defines: [], includeFolders: [], compileFlags: [], linkFlags: [] };
}

function find(survey: Survey, { root }: Manifest, ...patterns: string[]): string[] {
  return glob(survey, root, patterns, { exclude: [...LITTER, '**/node_modules'] });
}

/** The scripts in the folders where phone JavaScript is usually kept. */
export function usualScripts(survey: Survey, manifest: Manifest): string[] {
  return find(survey, manifest, ...JS_FOLDERS.flatMap((folder) => [`${folder}/**/*.js`, `${folder}/**/*.ts`]));
}

/** The script that the manifest names, or else the first that exists of those that templates have used. */
export function usualEntry(survey: Survey, { root, entries }: Manifest): string | undefined {
  const candidates = JS_FOLDERS.flatMap((folder) => ENTRY_NAMES.map((name) => join(root, folder, name)));
  return entries.phone ?? candidates.find((file) => survey.isFile(file));
}

/** Without modules the phone runs pebble-js-app.js alone. Where there is none, the scripts are joined to make it. */
export function plainScripts(files: readonly string[]): JsPlan {
  const main = files.filter((file) => basename(file) === BUNDLED_SCRIPT);
  const scripts = main.length > 0 ? main : files.filter((file) => file.endsWith('.js'));
  return { kind: 'scripts', files: scripts, extras: files.filter((file) => !scripts.includes(file)) };
}

function usualJs(survey: Survey, manifest: Manifest): JsPlan | undefined {
  const scripts = usualScripts(survey, manifest);
  const entry = usualEntry(survey, manifest);
  const hasIndex = entry !== undefined && basename(entry).startsWith('index.');
  const isModular = manifest.multiJs || (manifest.appInfo.enableMultiJS !== false && hasIndex);
  if (!isModular) return scripts.length > 0 ? plainScripts(scripts) : undefined;
  if (entry) return { kind: 'bundle', entry };
  if (!scripts[0]) return undefined;
  throw new PebbleError(`The project has JavaScript (${relative(manifest.root, scripts[0])}) but no entry script.`, {
    where: manifest.locate(['enableMultiJS']),
    hint: 'Call the first script src/pkjs/index.js, or name it with "main": {"pkjs": "PATH"} in the "pebble" object.',
  });
}

export function usualRockyEntry({ root, entries }: Manifest): string {
  return entries.rocky ?? join(root, 'src/rocky/index.js');
}

/** What a project builds when it has no build script to say so. */
export function usualRecipe(survey: Survey, manifest: Manifest): Recipe {
  const { kind, platforms } = manifest;
  const main = plainTarget(kind === 'rocky' ? [] : find(survey, manifest, 'src/**/*.c'));
  const workerSources = kind === 'app' ? find(survey, manifest, 'worker_src/**/*.c') : [];
  const worker = workerSources.length > 0 ? plainTarget(workerSources) : undefined;
  const recipe = { targets: new Map(platforms.map(({ name }) => [name, { main, worker }])), warningsAsErrors: false };
  if (kind === 'package') {
    const headers = find(survey, manifest, 'include/**/*.h');
    return { ...recipe, exports: { headers, js: find(survey, manifest, 'src/js/**/*.js', 'src/js/**/*.json') } };
  }
  const rockyEntry = kind === 'rocky' ? usualRockyEntry(manifest) : undefined;
  return { ...recipe, js: usualJs(survey, manifest), rockyEntry };
}
