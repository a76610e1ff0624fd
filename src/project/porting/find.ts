import type { SourceLocation } from '../../errors.js';
import { readBytes } from '../../system/files.js';
import { locationAt } from '../../system/json.js';
import { codeOnly, decodeC } from '../c-text.js';
import { glob, LITTER } from '../glob.js';
import { Survey } from '../survey.js';
import { BITMAP_FIELDS, CHANGED_SINCE_SDK_2, OLD_APIS, type OldApi } from './old-apis.js';

/** A use of an API that today's SDK lacks. */
export interface PortingNote {
  where: SourceLocation;
  found: string;
  advice: string;
}

export interface PortingOptions {
  /** Adds the calls that still compile, and that no longer do what they did. */
  isForSdk2?: boolean;
}

/** The C that a project's binaries are usually made of. */
export function usualCFiles(root: string): string[] {
  const patterns = ['src', 'worker_src', 'include'].flatMap((folder) => [`${folder}/**/*.c`, `${folder}/**/*.h`]);
  return glob(new Survey({}), root, patterns, { exclude: [...LITTER, '**/node_modules'] });
}

/** The fields of GBitmap have common names, so they count only on something that was declared as one. */
function bitmapFields(codes: readonly string[]): OldApi[] {
  const declarations = codes.flatMap((code) => [...code.matchAll(/\bGBitmap\b([^;(){}=]{0,400})/g)]);
  const names = new Set(
    declarations.flatMap(([, list = '']) =>
      list.split(',').flatMap((one) => /^[\s*]*(\w+)\s*(?:\[|$)/.exec(one)?.[1] ?? []),
    ),
  );
  const owner = `\\b(?:${[...names, 'GBitmap'].join('|')})(?:\\[[^\\]\\n]{0,80}\\]){0,2}\\)?\\s{0,4}(?:->|\\.)\\s{0,4}`;
  return Object.entries(BITMAP_FIELDS).map(([field, use]) => ({
    pattern: new RegExp(`\\b${field}\\b(?<=(?:${field.includes('_') ? '->|\\.' : owner})${field})`, 'g'),
    advice: `A GBitmap's fields are private. Use ${use}.`,
  }));
}

/** Old projects often carry their own version of something that was removed. */
function definedNames(codes: readonly string[]): Set<string> {
  const definition =
    /#\s*define\s+(\w+)|\}\s*(\w+)\s*;|\btypedef\b[^;{]{0,200}\b(\w+)\s*;|\b(\w+)\s*\([^;(){}]{0,400}\)\s*\{/g;
  const names = codes.flatMap((code) => [...code.matchAll(definition)].map((match) => match.slice(1).join('')));
  return new Set(names.filter((name) => name !== 'pbl_main'));
}

/** Every use of an old API in these C files, by file and line. */
export function findPortingNotes(files: readonly string[], { isForSdk2 }: PortingOptions = {}): PortingNote[] {
  const sources = files.map((file) => {
    const text = decodeC(readBytes(file));
    return { file, text, code: codeOnly(text) };
  });
  const codes = sources.map(({ code }) => code);
  const apis = [...OLD_APIS, ...bitmapFields(codes), ...(isForSdk2 ? CHANGED_SINCE_SDK_2 : [])];
  const own = definedNames(codes);
  return sources.flatMap(({ file, text, code }) => {
    const uses = apis.flatMap(({ pattern, advice }) => [...code.matchAll(pattern)].map((match) => ({ match, advice })));
    const notes = uses
      .filter(({ match }) => !own.has(match[0]))
      .sort((a, b) => a.match.index - b.match.index)
      .map(({ match, advice }) => ({
        where: locationAt(file, text, match.index),
        found: match[0],
        advice: advice.replace(/\$(\d)/g, (_, group) => match[Number(group)] ?? ''),
      }));
    return notes.filter(
      ({ where, advice }, at) => notes[at - 1]?.where.line !== where.line || notes[at - 1]?.advice !== advice,
    );
  });
}
