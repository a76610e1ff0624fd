import { createRequire } from 'node:module';
import type * as Jsonc from 'jsonc-parser';
import { PebbleError, type SourceLocation } from '../errors.js';
import { readText } from './text.js';

const MAX_JSON_CHARACTERS = 16 * 1024 * 1024;
const MAX_JSON_DEPTH = 100;
const MAX_REPEATS_SHOWN = 10;

export type JsonPath = readonly (string | number)[];

/** A parsed file that can still say where each value stands in it. */
export interface RepeatedKey {
  key: string;
  hidden: SourceLocation;
  later: SourceLocation;
}

export interface JsonDocument {
  value: unknown;
  /** Where the value at `path` is, or its nearest existing parent. */
  locate(path: JsonPath): SourceLocation;
  /** The first few keys that a later one of the same name hides. */
  repeats?(): RepeatedKey[];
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

/** Gives the number of keys in the text. */
function checkLimits(text: string, file: string): number {
  const hint = 'Check that this is the right file.';
  if (text.length > MAX_JSON_CHARACTERS) throw new PebbleError('This JSON is over 16 MB.', { where: { file }, hint });
  let depth = 0;
  let keys = 0;
  let inString = false;
  for (let at = 0; at < text.length; at++) {
    const character = text[at];
    if (character === '"') inString = !inString;
    else if (inString) at += character === '\\' ? 1 : 0;
    else if (character === ':') keys++;
    else if (character === ']' || character === '}') depth--;
    else if ((character === '[' || character === '{') && ++depth > MAX_JSON_DEPTH) {
      const where = locationAt(file, text, at);
      throw new PebbleError(`This JSON is nested more than ${MAX_JSON_DEPTH} deep.`, { where, hint });
    }
  }
  return keys;
}

/** The usual slips, by the text that starts where the parser stops. */
const SLIPS: readonly (readonly [RegExp, string])[] = [
  [/^$/, 'It ends too soon. Check that every { and [ is closed.'],
  [/^\/[/*]|^#/, 'JSON has no comments.'],
  [/^(<{7}|={7}|>{7})/, "This is a merge conflict's marker. Keep one side, and delete the markers."],
  [/^```/, 'Delete the lines with ```, which belong to the page that this was copied from.'],
  [/^['“”‘’„`]/, 'Use straight double quotes: ".'],
  [/^"[^"\n]*\\[^"\\/bfnrt]/, 'A backslash must be doubled. In a path, write / for it.'],
  [/^(True|False|TRUE|FALSE)\b/, 'Write true and false in lower case.'],
  [/^[^\S \t\n]|^\p{Cf}/u, 'There is an invisible character here, such as a no-break space. Delete it.'],
  [/^\p{L}/u, 'Names and text go in double quotes.'],
];

function syntaxError(text: string, file: string): PebbleError {
  if (text.trim() === '') {
    return new PebbleError('This is not valid JSON: it is empty.', { where: { file }, hint: 'Restore its content.' });
  }
  const parser = positionParser();
  const errors: Jsonc.ParseError[] = [];
  parser.parse(text, errors, { disallowComments: true });
  const { error, offset = 0 } = errors[0] ?? {};
  const failure = (reason: string, at: number, hint: string) =>
    new PebbleError(`This is not valid JSON: ${reason}.`, { where: locationAt(file, text, at), hint });
  const [before, rest] = [text.slice(0, offset).trimEnd(), text.slice(offset, offset + 1000)];
  if (before.endsWith(',') && /^[\]}]/.test(rest)) {
    return failure('a comma follows the last item', before.length - 1, 'Delete it.');
  }
  const reason = error ? parser.printParseErrorCode(error).replace(/\B[A-Z]/g, ' $&') : 'stray character';
  const slip = SLIPS.find(([pattern]) => pattern.test(rest))?.[1];
  if (reason === 'Comma Expected' && /^["{[]/.test(rest))
    return failure('comma expected', before.length, 'Add it here.');
  const general = 'JSON needs straight double quotes, a comma between items but none after the last, and no comments.';
  return failure(reason.toLowerCase(), offset, slip ?? general);
}

function keyCount(value: unknown): number {
  if (typeof value !== 'object' || value === null) return 0;
  const items = Object.values(value);
  return items.reduce((sum, item) => sum + keyCount(item), Array.isArray(value) ? 0 : items.length);
}

function repeatedKeys(text: string, file: string): RepeatedKey[] {
  const objects: Map<string, number>[] = [];
  const repeats: RepeatedKey[] = [];
  positionParser().visit(text, {
    onObjectBegin: () => void objects.push(new Map()),
    onObjectEnd: () => void objects.pop(),
    onObjectProperty(key, offset) {
      const earlier = objects.at(-1)?.get(key);
      objects.at(-1)?.set(key, offset);
      if (earlier === undefined || repeats.length === MAX_REPEATS_SHOWN) return;
      repeats.push({ key, hidden: locationAt(file, text, earlier), later: locationAt(file, text, offset) });
    },
  });
  return repeats;
}

export function parseJson(text: string, file: string): JsonDocument {
  const keys = checkLimits(text, file);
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
  return { value, locate, repeats: () => (keys === keyCount(value) ? [] : repeatedKeys(text, file)) };
}

export function readJson(path: string): JsonDocument {
  return parseJson(readText(path), path);
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}
