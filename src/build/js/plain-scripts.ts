import { relative, sep } from 'node:path';
import { parse } from 'acorn';
import { PebbleError, type SourceLocation } from '../../errors.js';
import { readBytes } from '../../system/files.js';
import type { Bundle } from './bundle.js';
import { decodeScript, type Script } from './script.js';
import type { Step } from './step.js';

const BASE64 = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/';

/** A number as source maps write it. */
function vlq(value: number): string {
  let digits = '';
  let rest = value < 0 ? (-value << 1) | 1 : value << 1;
  for (; rest > 31; rest >>= 5) digits += BASE64[(rest & 31) | 32];
  return digits + BASE64[rest];
}

const lineCount = ({ text }: Script): number => text.split('\n').length;

/** Maps each line of the joined scripts to the one that it came from. */
function lineMap(root: string, scripts: readonly Script[]): string {
  const mappings = scripts.map((script, index) => {
    const previous = scripts[index - 1];
    const first = previous ? `AC${vlq(1 - lineCount(previous))}A` : 'AAAA';
    return first + ';AACA'.repeat(lineCount(script) - 1);
  });
  const sources = scripts.map(({ file }) => relative(root, file).replaceAll(sep, '/'));
  return JSON.stringify({ version: 3, sources, names: [], mappings: mappings.join(';') });
}

function placeAmong(scripts: readonly Script[], where: SourceLocation): SourceLocation {
  let line = where.line ?? 1;
  for (const script of scripts) {
    if (line <= lineCount(script)) return { ...where, file: script.file, line };
    line -= lineCount(script);
  }
  return where;
}

function isEs5(code: string): boolean {
  try {
    parse(code, { ecmaVersion: 5, allowReturnOutsideFunction: true });
    return true;
  } catch {
    return false;
  }
}

/** Joins scripts that share one global scope. ES5 is passed on as it is. A file need not be whole by itself. */
export async function joinScripts(root: string, files: readonly string[], step: Step): Promise<Bundle> {
  const scripts = files.map((file) => {
    const text = decodeScript(step.read(file) ?? readBytes(file), file, step.warn);
    return { file, text, code: text };
  });
  const code = scripts.map(({ text }) => text).join('\n');
  const map = lineMap(root, scripts);
  if (isEs5(code)) return { code, map, scripts };

  const { lowerWithBabel } = await import('./babel.js');
  const joined = { file: files[0] ?? root, text: code, code };
  try {
    parse(code, { ecmaVersion: 'latest', allowReturnOutsideFunction: true });
  } catch (error) {
    const { loc, message } = error as { loc?: { line: number; column: number }; message: string };
    const { line = 1, column = 0 } = loc ?? {};
    const place = { file: joined.file, line, column: column + 1, excerpt: code.split('\n')[line - 1] };
    throw new PebbleError(`This JavaScript cannot be read: ${message.replace(/ \(\d+:\d+\)$/, '')}.`, {
      where: placeAmong(scripts, place),
      hint: /'import' and 'export'/.test(message) ? 'Modules need "enableMultiJS": true in the manifest.' : undefined,
    });
  }
  return { ...lowerWithBabel({ ...joined, map }, { cache: step.cache }), scripts };
}
