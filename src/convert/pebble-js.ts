import { existsSync } from 'node:fs';
import { basename, join } from 'node:path';
import { PebbleError, type Warn } from '../errors.js';
import { glob } from '../project/glob.js';
import { plainTarget } from '../project/layout.js';
import { isPebbleJsExport, manifestFrom } from '../project/manifest.js';
import type { Manifest } from '../project/project.js';
import { Survey } from '../project/survey.js';
import { readBytes } from '../system/files.js';
import { isRecord, readJson } from '../system/json.js';
import type { Translation } from './cmake-lists.js';

/** CloudPebble added the Pebble.js library while it built. Here the npm package of it takes that place. */
export const PEBBLE_JS_DEPENDENCY = { pebblejs: '^1.0.0' };
const LIBRARY_PLATFORMS = ['aplite', 'basalt', 'chalk', 'diorite'];
/** Exports list these, and lack their files. */
const LIBRARY_RESOURCE = /^(images\/(menu_icon|logo_splash|tile_splash)\.png|fonts\/UbuntuMono-Regular\.ttf)$/;
/** The names that the library's own loader answered to, and the folder that each is in. */
const LIBRARY_MODULES: readonly (readonly [RegExp, string])[] = [
  [/^(ui|settings|clock|wakeup|timeline|platform|simply|lib|vendor)(\/[\w-]+)?$/, ''],
  [/^(ajax|color|emitter|image|myutil|struct|util2|vector2)$/, 'lib/'],
  [/^moment$/, 'vendor/'],
];

const MAIN_FILE = 'src/main.c';
const ENTRY_FILE = 'src/js/start-pebblejs.js';
const MAIN = `#include <pebble.h>
#include <pebblejs/simply.h>

// The phone's scripts decide what the watch shows.
int main(void) {
  Simply *library = simply_create();
  app_event_loop();
  simply_destroy(library);
}
`;

export interface PebbleJsApp {
  manifest: Manifest;
  translation: Translation;
  /** The sources that join the app's scripts to the library, by their paths in the project. */
  glue: ReadonlyMap<string, string>;
}

function entryScript(scripts: string): string {
  const globals = /\bmoment\s*[.(]/.test(scripts) ? "  window.moment = require('pebblejs/vendor/moment');\n" : '';
  return `Pebble.addEventListener('ready', function () {\n  require('pebblejs');\n${globals}  require('./app');\n});\n`;
}

/** A module for each of the library's that the scripts ask for by its short name. */
function forwarders(root: string, scripts: string): [string, string][] {
  const names = [...scripts.matchAll(/\brequire\s*\(\s*['"](?:\.\/)?([\w/-]+)(?:\.js)?['"]/g)].map(([, name]) => name);
  return [...new Set(names)].flatMap((name = '') => {
    const [, folder] = LIBRARY_MODULES.find(([pattern]) => pattern.test(name)) ?? [];
    const isOwn = ['.js', '.json', '/index.js'].some((ending) => existsSync(join(root, 'src/js', name + ending)));
    if (folder === undefined || isOwn) return [];
    return [[`src/js/${name}.js`, `module.exports = require('pebblejs/${folder}${name}');\n`]];
  });
}

/** What a CloudPebble export of a Pebble.js app becomes, or undefined for any other project. */
export function readPebbleJsApp(root: string, file: string, warn: Warn): PebbleJsApp | undefined {
  const document = basename(file) === 'appinfo.json' ? readJson(file) : undefined;
  if (!document || !isRecord(document.value) || !isPebbleJsExport(root, document.value)) return undefined;
  if (!existsSync(join(root, 'src/js/app.js'))) {
    throw new PebbleError('A Pebble.js app starts from src/js/app.js, which this one lacks.', {
      where: { file },
      hint: 'Move its scripts into src/js, and call the first one app.js.',
    });
  }
  const value = { targetPlatforms: LIBRARY_PLATFORMS, ...document.value, projectType: 'native', enableMultiJS: true };
  const declared = manifestFrom(root, file, { ...document, value }, warn);
  const lost = declared.resources.media.filter(
    (entry) => LIBRARY_RESOURCE.test(entry.file) && !existsSync(join(declared.resources.folder, entry.file)),
  );
  const media = declared.resources.media.filter((entry) => !lost.includes(entry));
  const platforms = declared.platforms.filter(({ name }) => LIBRARY_PLATFORMS.includes(name));
  const appInfo = { ...declared.appInfo, targetPlatforms: platforms.map(({ name }) => name), resources: { media } };

  const files = glob(new Survey({}), root, ['src/js/**/*.js']);
  const scripts = files.map((script) => readBytes(script).toString()).join('\n');
  const main = plainTarget([join(root, MAIN_FILE)]);
  const recipe = {
    targets: new Map(platforms.map(({ name }) => [name, { main }])),
    js: { kind: 'bundle', entry: join(root, ENTRY_FILE) } as const,
    warningsAsErrors: false,
  };
  const remarks = lost
    .filter((entry) => scripts.includes(entry.file))
    .map((entry) => `The scripts name ${entry.file}, which CloudPebble supplied. Add it to the resources to see it.`);
  return {
    manifest: { ...declared, platforms, appInfo },
    translation: { recipe, steps: [], joins: new Map(), folders: [], remarks },
    glue: new Map([[MAIN_FILE, MAIN], [ENTRY_FILE, entryScript(scripts)], ...forwarders(root, scripts)]),
  };
}
