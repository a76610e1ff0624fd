import { lstatSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { PebbleError } from '../errors.js';
import { packageFile } from '../package-root.js';
import { removeAbandoned } from '../system/abandoned.js';
import { explainFileError, renamePatiently } from '../system/files.js';

/** File contents by path, relative to the new folder. */
export type Files = Record<string, string>;
export type TemplateValues = Record<string, string>;

const MAX_PACKAGE_NAME_LENGTH = 64;
const STAGING_PREFIX = '.pebble-new-';

/** A file of templates/, with each `{{name}}` filled in. An empty value takes its line away if it stood alone. */
export function templateFile(path: string, values: TemplateValues = {}): string {
  const text = readFileSync(packageFile('templates', path), 'utf8').replaceAll('\r\n', '\n');
  return text
    .replace(/^\{\{(\w+)\}\}\n/gm, (line, name) => (values[name] === '' ? '' : line))
    .replace(/\{\{(\w+)\}\}/g, (placeholder, name) => values[name] ?? placeholder);
}

/** Every file under a folder of templates/. */
export function templateTree(folder: string, values: TemplateValues = {}): Files {
  const paths = readdirSync(packageFile('templates', folder), { recursive: true, encoding: 'utf8' });
  const files = paths.filter((path) => statSync(packageFile('templates', folder, path)).isFile());
  return Object.fromEntries(files.map((path) => [path, templateFile(join(folder, path), values)]));
}

/** A name that npm, CMake and every file system accept: "Café O'Clock" gives "cafe-oclock". */
export function packageName(title: string): string {
  const plain = title.normalize('NFKD').replace(/[\p{M}'’]/gu, '');
  const words = plain.toLowerCase().match(/[a-z\d]+(_[a-z\d]+)*/g) ?? [];
  return words.join('-').slice(0, MAX_PACKAGE_NAME_LENGTH) || 'app';
}

function writeFiles(folder: string, files: Files): void {
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), content);
  }
}

/** Makes a folder with all of these files, or makes nothing. It never touches what is already there. */
export function createFolder(path: string, files: Files): void {
  const staging = join(dirname(resolve(path)), STAGING_PREFIX + process.pid);
  let isStaged = false;
  try {
    if (lstatSync(resolve(path), { throwIfNoEntry: false })) {
      throw new PebbleError(`"${path}" already exists.`, { hint: 'Choose another name. Nothing was changed.' });
    }
    removeAbandoned(dirname(staging), STAGING_PREFIX, /^$/);
    // In a container, the run that was killed may have had this same process id.
    rmSync(staging, { recursive: true, force: true });
    mkdirSync(staging, { recursive: true });
    isStaged = true;
    writeFiles(staging, files);
    renamePatiently(staging, resolve(path));
  } catch (error) {
    if (isStaged) rmSync(staging, { recursive: true, force: true });
    throw explainFileError(error, 'create', path);
  }
}
