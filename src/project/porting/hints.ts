import { existsSync } from 'node:fs';
import type { Problem } from '../../errors.js';
import { findPortingNotes, usualCFiles } from './find.js';
import { RESTORING_MACROS } from './old-apis.js';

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
    const macro = RESTORING_MACROS.get(note.found);
    const asItIs = macro ? ` Or keep it, by defining ${macro} in the build script.` : '';
    return { ...error, hint: `${note.found} is from an old SDK. ${note.advice}${asItIs}\n${more}` };
  });
}
