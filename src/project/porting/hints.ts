import { existsSync } from 'node:fs';
import type { Problem } from '../../errors.js';
import { glob, LITTER } from '../glob.js';
import { Survey } from '../survey.js';
import { findPortingNotes } from './find.js';

/** The C that a project's binaries are usually made of. */
export function usualCFiles(root: string): string[] {
  const patterns = ['src', 'worker_src', 'include'].flatMap((folder) => [`${folder}/**/*.c`, `${folder}/**/*.h`]);
  return glob(new Survey({}), root, patterns, { exclude: [...LITTER, '**/node_modules'] });
}

/** Adds its replacement to each of the compiler's or linker's errors that comes from using an old API. */
export function withPortingHints(root: string, errors: readonly Problem[]): Problem[] {
  const named = errors.flatMap(({ where }) =>
    where && /\.[ch]$/.test(where.file) && existsSync(where.file) ? [where.file] : [],
  );
  const notes = findPortingNotes([...new Set([...usualCFiles(root), ...named])]);
  return errors.map((error) => {
    const { where, message } = error;
    const isNamed = ({ found }: { found: string }) =>
      message.split(/[^\w.]+/).includes(found === 'pbl_main' ? 'main' : found);
    const onLine = notes.filter((note) => note.where.file === where?.file && note.where.line === where.line);
    const note = onLine.find(isNamed) ?? onLine[0] ?? (where?.line ? undefined : notes.find(isNamed));
    if (!note) return error;
    const more = '`pebble convert-project --dry-run` lists all that needs porting.';
    return { ...error, hint: `${note.found} is from an old SDK. ${note.advice}\n${more}` };
  });
}
