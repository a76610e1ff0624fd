import { limitMatching, spendOnText, unsupported } from '../../script/limits.js';
import {
  type Attributes,
  asInteger,
  asText,
  callValue,
  native,
  PyError,
  PyObject,
  tuple,
  type Value,
} from '../values.js';

const FLAGS = { I: 2n, IGNORECASE: 2n, M: 8n, MULTILINE: 8n, S: 16n, DOTALL: 16n };
const JS_FLAGS = Object.entries({ i: 2, m: 8, s: 16 });
const ESCAPES: Record<string, string> = { n: '\n', t: '\t', r: '\r', '\\': '\\' };

function translate(pattern: string, bits: number): RegExp {
  const [lead = '', inline = ''] = /^\(\?([ims]+)\)/.exec(pattern) ?? [];
  const flags = JS_FLAGS.flatMap(([letter, bit]) => (bits & bit || inline.includes(letter) ? [letter] : [])).join('');
  const source = pattern
    .slice(lead.length)
    .replace(/\\.|\[\^?\]?(?:\\.|[^\]\\])*\]|\(\?P=(\w+)\)|\(\?P|\$/gs, (token, name) => {
      if (name) return `\\k<${name}>`;
      // Python's $ also matches before a last line end.
      const end = flags.includes('m') ? '$' : '(?=\\n?$)';
      const fixed: Record<string, string> = { '(?P': '(?', '\\A': '(?<![^])', '\\Z': '(?![^])', $: end };
      return fixed[token] ?? token.replace(/^(\[\^?)\]/, '$1\\]');
    });
  try {
    return new RegExp(source, flags);
  } catch {
    throw unsupported(`the regular expression ${pattern}`);
  }
}

function groupOf(match: RegExpMatchArray, group: Value = 0n): string | null {
  const exists = typeof group === 'string' ? group in (match.groups ?? {}) : asInteger(group) < match.length;
  if (!exists) throw new PyError(['IndexError', 'LookupError'], 'no such group');
  return (typeof group === 'string' ? match.groups?.[group] : match[asInteger(group)]) ?? null;
}

function matchObject(match: RegExpMatchArray | undefined): Value {
  if (!match) return null;
  const start = match.index ?? 0;
  return new PyObject('re.Match', {
    group: (groups) =>
      groups.length > 1 ? tuple(groups.map((one) => groupOf(match, one))) : groupOf(match, groups[0]),
    __getitem__: ([group]) => groupOf(match, group),
    groups: native('', () => tuple(match.slice(1).map((text) => text ?? null))),
    groupdict: native(
      '',
      () => new Map(Object.entries(match.groups ?? {}).map(([name, text]) => [name, text ?? null])),
    ),
    start: native('', () => BigInt(start)),
    end: native('', () => BigInt(start + match[0].length)),
  });
}

function replacementFor(match: RegExpMatchArray, replacement: Value | undefined): string {
  if (typeof replacement !== 'string') return asText(callValue(replacement, [matchObject(match)]));
  spendOnText(replacement.length * (1 + match[0].length / 2));
  return replacement.replace(/\\(?:g<(\w+)>|(\d\d?)|([ntr\\]))/g, (_, name, number, letter) => {
    const group = name ?? number;
    return ESCAPES[letter] ?? groupOf(match, /^\d+$/.test(group) ? BigInt(group) : group) ?? '';
  });
}

function patternMethods({ source, flags }: RegExp): Attributes {
  const all = (text: Value | undefined) => {
    const subject = asText(text);
    spendOnText(subject.length);
    return limitMatching(() => [...subject.matchAll(new RegExp(source, `${flags}g`))]);
  };
  const first = (text: Value | undefined, wrapped: string, flag: string) => {
    const subject = asText(text);
    return matchObject(limitMatching(() => new RegExp(wrapped, flags + flag).exec(subject) ?? undefined));
  };
  const found = (match: RegExpMatchArray): Value => {
    const groups = match.slice(1).map((text) => text ?? '');
    return groups.length > 1 ? tuple(groups) : (groups[0] ?? match[0]);
  };
  return {
    search: native('string', (text) => first(text, source, '')),
    match: native('string', (text) => first(text, source, 'y')),
    fullmatch: native('string', (text) => first(text, `(?:${source})(?![^])`, 'y')),
    findall: native('string', (text) => all(text).map(found)),
    finditer: native('string', (text) => all(text).map(matchObject)),
    split: native('string', (text) =>
      limitMatching(() => asText(text).split(new RegExp(source, flags))).map((part) => part ?? null),
    ),
    sub: native('repl string count', (replacement, text, count = 0n) => {
      let [result, at] = ['', 0];
      for (const match of all(text).slice(0, asInteger(count) || undefined)) {
        result += asText(text).slice(at, match.index) + replacementFor(match, replacement);
        at = match.index + match[0].length;
      }
      return result + asText(text).slice(at);
    }),
  };
}

export function regexModule(): PyObject {
  const compile = (pattern: Value | undefined, flags: Value = 0n): PyObject =>
    pattern instanceof PyObject
      ? pattern
      : new PyObject('re.Pattern', patternMethods(translate(asText(pattern), asInteger(flags))));
  const onText = (name: string) =>
    native('pattern string flags', (pattern, text = null, flags) => compile(pattern, flags).special(name, text));
  return new PyObject('re', {
    ...FLAGS,
    ...Object.fromEntries(['search', 'match', 'fullmatch', 'findall', 'finditer'].map((name) => [name, onText(name)])),
    compile: native('pattern flags', compile),
    split: native('pattern string', (pattern, text = null) => compile(pattern).special('split', text)),
    sub: native('pattern repl string count flags', (pattern, replacement = null, text = null, count = 0n, flags = 0n) =>
      compile(pattern, flags).special('sub', replacement, text, count),
    ),
    escape: native('pattern', (text) => asText(text).replace(/[()[\]{}?*+\-|^$\\.&~#\s]/g, '\\$&')),
  });
}
