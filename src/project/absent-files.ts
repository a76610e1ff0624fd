import { readdirSync } from 'node:fs';
import { basename, dirname, join, parse, relative } from 'node:path';
import { readBytes } from '../system/files.js';
import { glob, LITTER } from './glob.js';
import { Survey } from './survey.js';

const PATTERN_MARKS = ['example', 'sample', 'template', 'dist', 'default', 'in'];

function isEmpty(folder: string): boolean {
  try {
    return readdirSync(folder).length === 0;
  } catch {
    return true;
  }
}

/** A submodule of the repository around `root` that was not cloned with it. */
function emptySubmodule(root: string): string | undefined {
  const survey = new Survey({});
  for (let folder = root; folder !== dirname(folder); folder = dirname(folder)) {
    const list = join(folder, '.gitmodules');
    if (survey.isFile(list)) {
      const paths = [...String(readBytes(list)).matchAll(/^\s*path\s*=\s*(.*\S)/gm)];
      return paths.map(([, path = '']) => join(folder, path)).find(isEmpty);
    }
    if (survey.stat(join(folder, '.git'))) return undefined;
  }
  return undefined;
}

/** A file such as keys.h.example or keys-sample.h, which authors publish in place of one that holds their secrets. */
function patternFor(root: string, name: string): string | undefined {
  const { name: stem, ext } = parse(name);
  const names = PATTERN_MARKS.flatMap((mark) => [
    `${stem}${ext}.${mark}`,
    ...[...'.-_'].map((gap) => stem + gap + mark + ext),
  ]);
  const found = glob(new Survey({}), root, ['**/*'], {
    exclude: [...LITTER, '**/node_modules', 'build'],
  }).find((file) => names.includes(basename(file)));
  return found && relative(root, found);
}

/** The usual reasons why a fresh clone lacks a file that its author had. */
export function whyAbsent(root: string, name: string): string | undefined {
  const pattern = patternFor(root, name);
  if (pattern) return `${pattern} looks like its pattern: copy that to ${basename(name)}, and fill it in.`;
  const submodule = emptySubmodule(root);
  if (!submodule) return undefined;
  return `The git submodule ${relative(root, submodule)} is empty. Run \`git submodule update --init --recursive\`.`;
}
