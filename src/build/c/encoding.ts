import { isUtf8 } from 'node:buffer';
import { sep } from 'node:path';
import type { Problem } from '../../errors.js';
import type { Inputs } from '../state/inputs.js';
import type { Diagnostic } from './diagnostics.js';

const COMMENT_OR_LITERAL = /\/\*[\s\S]*?\*\/|\/\/.*|"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'/g;

/** gcc meets a file saved as UTF-16 with a complaint about nearly every character. One error says it better. */
export function withEncodingErrors(
  diagnostics: readonly Diagnostic[],
  read: (file: string) => Buffer | undefined,
): Diagnostic[] {
  const files = new Set(diagnostics.flatMap(({ where }) => where?.file ?? []));
  const file = [...files].find((path) => read(path)?.subarray(0, 4).includes(0));
  if (!file) return [...diagnostics];
  const message = 'The compiler cannot read this file: it is UTF-16, or not text at all.';
  return [{ severity: 'error', message, where: { file }, hint: 'Save it as UTF-8.' }];
}

/** gcc copies a string's bytes as they are, but the watch draws only UTF-8. Comments may be in any code page. */
export function legacyTextWarnings(inputs: Inputs, root: string): Problem[] {
  const sources = [...inputs.files.keys()].filter((path) => path.startsWith(root + sep) && /\.[ch]$/.test(path));
  return sources.sort().flatMap((file) => {
    const bytes = inputs.read(file);
    if (!bytes || isUtf8(bytes)) return [];
    const text = bytes.toString('latin1');
    const isLegacyString = ([found]: RegExpMatchArray) => found[0] === '"' && !isUtf8(Buffer.from(found, 'latin1'));
    const string = [...text.matchAll(COMMENT_OR_LITERAL)].find(isLegacyString);
    if (!string) return [];
    const where = { file, line: text.slice(0, string.index).split('\n').length };
    return [
      { message: 'This string is not UTF-8, so the watch cannot show it.', where, hint: 'Save the file as UTF-8.' },
    ];
  });
}
