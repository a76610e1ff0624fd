import type { Source } from '../script/source.js';
import type { Expression } from './syntax.js';
import { syntaxError, type Token } from './tokens.js';

const ESCAPES: Record<string, string> = { '\n': '', a: '\x07', b: '\b', f: '\f', n: '\n', r: '\r', t: '\t', v: '\v' };

type ParseFragment = (start: number, end: number) => Expression;

function resolveEscapes(text: string): string {
  const pattern = /\\(?:([0-7]{1,3})|(x[\da-fA-F]{2}|u[\da-fA-F]{4}|U000[\da-fA-F]{5})|([\n\\'"abfnrtv]))/g;
  return text.replace(pattern, (_, octal?: string, hex?: string, letter = '') => {
    if (octal) return String.fromCodePoint(Number.parseInt(octal, 8));
    return hex ? String.fromCodePoint(Number.parseInt(hex.slice(1), 16)) : (ESCAPES[letter] ?? letter);
  });
}

export function numberLiteral(source: Source, { text, at }: Token): Expression {
  const digits = text.replace(/_|l$/gi, '').replace(/^0(?=\d+$)/, '0o');
  if (Number.isNaN(Number(digits)) || digits.length > 400) throw syntaxError(source, at, 'this is not a number');
  return { kind: 'constant', at, value: /^(0[xob].*|\d+)$/i.test(digits) ? BigInt(digits) : Number(digits) };
}

/** The offset of the first of `stops` that is outside brackets and quotes. */
function findOutside(source: Source, start: number, end: number, stops: RegExp): number {
  let [depth, quote] = [0, ''];
  for (let at = start; at < end; at++) {
    const character = source.text.charAt(at);
    if (quote) quote = character === quote ? '' : quote;
    else if (depth === 0 && stops.test(source.text.slice(at, at + 2))) return at;
    else if (`'"`.includes(character)) quote = character;
    else depth += Number('([{'.includes(character)) - Number(')]}'.includes(character));
  }
  throw syntaxError(source, start - 1, 'this { is never closed');
}

function formatted(source: Source, start: number, end: number, isRaw: boolean, parse: ParseFragment): Expression {
  const { text } = source;
  const parts: Expression[] = [];
  for (let at = start; at < end; ) {
    const literal = /^(?:[^{]+|\{\{)*/.exec(text.slice(at, end))?.[0] ?? '';
    const value = literal.replace(/([{}])\1/g, '$1');
    parts.push({ kind: 'constant', at, value: isRaw ? value : resolveEscapes(value) });
    at += literal.length + 1;
    if (at > end) break;
    const valueEnd = findOutside(source, at, end, /^([:}]|![^=])/);
    const conversion = text[valueEnd] === '!' ? text[valueEnd + 1] : undefined;
    const specStart = valueEnd + (conversion ? 2 : 0);
    const close = findOutside(source, specStart, end, /^}/);
    const spec = formatted(source, specStart + 1, close, isRaw, parse);
    const showsItself = /[^=!<>]=\s*$/.test(text.slice(at, valueEnd));
    if (showsItself) parts.push({ kind: 'unsupported', at, what: '"=" in an f-string' });
    else parts.push({ kind: 'formatted', at, value: parse(at, valueEnd), conversion, spec });
    at = close + 1;
  }
  return { kind: 'joined', at: start, parts };
}

export function stringLiteral(source: Source, { text, at }: Token, parse: ParseFragment): Expression {
  const [opening = '', prefix = '', quote = ''] = /^(\w*)('''|"""|'|")/.exec(text) ?? [];
  const [start, end] = [at + opening.length, at + text.length - quote.length];
  const isRaw = /r/i.test(prefix);
  if (/f/i.test(prefix)) return formatted(source, start, end, isRaw, parse);
  const body = source.text.slice(start, end);
  return { kind: 'constant', at, value: isRaw ? body : resolveEscapes(body) };
}
