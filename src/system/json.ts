import { createRequire } from 'node:module';
import type * as Jsonc from 'jsonc-parser';
import { PebbleError, type SourceLocation } from '../errors.js';
import { readText } from './text.js';

const MAX_JSON_CHARACTERS = 16 * 1024 * 1024;
const MAX_JSON_DEPTH = 100;

export type JsonPath = readonly (string | number)[];

/** A parsed file that can still say where each value stands in it. */
export interface JsonDocument {
  value: unknown;
  /** Where the value at `path` is, or its nearest existing parent. */
  locate(path: JsonPath): SourceLocation;
}

// Only errors need positions, so good files never pay for loading this parser.
function positionParser(): typeof Jsonc {
  return createRequire(import.meta.url)('jsonc-parser');
}

/** The line and column of a character offset. */
export function locationAt(file: string, text: string, offset: number): SourceLocation {
  const before = text.slice(0, offset);
  const start = before.lastIndexOf('\n') + 1;
  const end = text.indexOf('\n', offset);
  const excerpt = text.slice(start, end < 0 ? undefined : end);
  return { file, line: before.split('\n').length, column: offset - start + 1, excerpt };
}

function checkLimits(text: string, file: string): void {
  const hint = 'Check that this is the right file.';
  if (text.length > MAX_JSON_CHARACTERS) throw new PebbleError('This JSON is over 16 MB.', { where: { file }, hint });
  let depth = 0;
  let inString = false;
  for (let at = 0; at < text.length; at++) {
    const character = text[at];
    if (character === '"') inString = !inString;
    else if (inString) at += character === '\\' ? 1 : 0;
    else if (character === ']' || character === '}') depth--;
    else if ((character === '[' || character === '{') && ++depth > MAX_JSON_DEPTH) {
      const where = locationAt(file, text, at);
      throw new PebbleError(`This JSON is nested more than ${MAX_JSON_DEPTH} deep.`, { where, hint });
    }
  }
}

function syntaxError(text: string, file: string): PebbleError {
  const parser = positionParser();
  const errors: Jsonc.ParseError[] = [];
  parser.parse(text, errors, { disallowComments: true });
  const [first] = errors;
  const reason = first
    ? parser
        .printParseErrorCode(first.error)
        .replace(/\B[A-Z]/g, ' $&')
        .toLowerCase()
    : 'stray character';
  return new PebbleError(`This is not valid JSON: ${reason}.`, {
    where: locationAt(file, text, first?.offset ?? 0),
    hint: 'JSON needs straight double quotes, a comma between items but none after the last, and no comments.',
  });
}

export function parseJson(text: string, file: string): JsonDocument {
  checkLimits(text, file);
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch {
    throw syntaxError(text, file);
  }
  const locate = (path: JsonPath): SourceLocation => {
    const parser = positionParser();
    const tree = parser.parseTree(text);
    for (let length = path.length; tree && length > 0; length--) {
      const node = parser.findNodeAtLocation(tree, path.slice(0, length));
      if (node) return locationAt(file, text, node.offset);
    }
    return { file };
  };
  return { value, locate };
}

export function readJson(path: string): JsonDocument {
  return parseJson(readText(path), path);
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}
