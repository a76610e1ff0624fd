import { PebbleError } from '../../errors.js';
import { MAX_DEPTH } from '../script/limits.js';
import { placeIn, type Source } from '../script/source.js';

export interface Token {
  type: 'name' | 'number' | 'string' | 'symbol' | 'newline' | 'indent' | 'dedent' | 'end';
  text: string;
  at: number;
}

const TAB_WIDTH = 8;
const PATTERNS: [Token['type'], RegExp][] = [
  ['name', /[a-zA-Z_\u00c0-\u1fff][\w\u00c0-\u1fff]*/y],
  ['number', /0[xob][\da-f_]+l?|(?:\d[\d_]*\.?[\d_]*|\.\d[\d_]*)(?:e[-+]?\d+)?l?/iy],
  ['symbol', /(?:\*\*|\/\/|<<|>>|[-+*/%&|^@<>=:])=|\*\*|\/\/|<<|>>|<>|!=|->|\.\.\.|[-+*/%&|^~@<>=.,:;()[\]{}`]/y],
];
const STRING_START = /[rubf]{0,2}('''|"""|'|")/iy;
const SKIPPED = /[ \t\f]+|#[^\n]*|\\\n/y;

export function syntaxError(source: Source, at: number, reason: string): PebbleError {
  return new PebbleError(`This is not valid Python: ${reason}.`, {
    where: placeIn(source, at),
    hint: 'Check its brackets, straight quotes, colons and indentation.',
  });
}

function matchAt(pattern: RegExp, text: string, at: number): RegExpExecArray | null {
  pattern.lastIndex = at;
  return pattern.exec(text);
}

function readString(source: Source, start: number): Token | undefined {
  const [opening, quote] = matchAt(STRING_START, source.text, start) ?? [];
  if (!opening || !quote) return undefined;
  const { text } = source;
  for (let at = start + opening.length; at < text.length && (quote.length > 1 || text[at] !== '\n'); at++) {
    if (text.startsWith(quote, at)) return { type: 'string', text: text.slice(start, at + quote.length), at: start };
    if (text[at] === '\\') at++;
  }
  throw syntaxError(source, start, 'this string is never closed');
}

function readToken(source: Source, at: number): Token {
  const string = readString(source, at);
  if (string) return string;
  for (const [type, pattern] of PATTERNS) {
    const text = matchAt(pattern, source.text, at)?.[0];
    if (text) return { type, text, at };
  }
  const code = source.text.codePointAt(at) ?? 0;
  const name = `U+${code.toString(16).toUpperCase().padStart(4, '0')}`;
  throw syntaxError(source, at, `the character "${String.fromCodePoint(code)}" (${name}) cannot stand here`);
}

/** Python 2's rule, which old files that mix tabs and spaces rely on. */
function indentBefore(text: string, at: number): number {
  const blanks = [...text.slice(text.lastIndexOf('\n', at - 1) + 1, at)];
  return blanks.reduce((width, blank) => width + (blank === '\t' ? TAB_WIDTH - (width % TAB_WIDTH) : 1), 0);
}

function changeIndent(source: Source, at: number, levels: number[], tokens: Token[]): void {
  const width = at === 0 ? 0 : indentBefore(source.text, at);
  if (width > (levels.at(-1) ?? 0)) {
    if (levels.push(width) > MAX_DEPTH) throw syntaxError(source, at, `blocks nest more than ${MAX_DEPTH} deep`);
    tokens.push({ type: 'indent', text: '', at });
  }
  for (; width < (levels.at(-1) ?? 0); levels.pop()) tokens.push({ type: 'dedent', text: '', at });
  if (width !== (levels.at(-1) ?? 0)) throw syntaxError(source, at, 'this indentation matches no line above');
}

/** The tokens of a file, or of the expression from `start` to `end` inside an f-string. */
export function tokenize(source: Source, start = 0, end = source.text.length): Token[] {
  const tokens: Token[] = [];
  const levels: number[] = [];
  const brackets: number[] = [];
  const isFragment = start > 0;
  let startsLine = !isFragment;
  for (let at = start; at < end; ) {
    const skipped = matchAt(SKIPPED, source.text, at)?.[0].length;
    if (skipped) at += skipped;
    else if (source.text[at] === '\n') {
      if (!startsLine && !isFragment && brackets.length === 0) {
        tokens.push({ type: 'newline', text: '', at });
        startsLine = true;
      }
      at++;
    } else {
      if (startsLine) changeIndent(source, at, levels, tokens);
      startsLine = false;
      const token = readToken(source, at);
      if (/^[([{]$/.test(token.text)) brackets.push(at);
      if (/^[)\]}]$/.test(token.text)) brackets.pop();
      tokens.push(token);
      at += token.text.length;
    }
  }
  if (brackets.length > 0) throw syntaxError(source, brackets.at(-1) ?? end, 'this bracket is never closed');
  if (!startsLine && !isFragment) tokens.push({ type: 'newline', text: '', at: end });
  const closing = levels.map((): Token => ({ type: 'dedent', text: '', at: end }));
  return [...tokens, ...closing, { type: 'end', text: '', at: end }];
}

const KEYWORDS = new Set(
  `and as assert break class continue def del elif else except finally for from global if import in is lambda not or
   pass raise return try while with yield`.split(/\s+/),
);
const TOKEN_WORDS: Partial<Record<Token['type'], string>> = {
  newline: 'the end of the line',
  indent: 'an indent',
  dedent: 'the end of the block',
  end: 'the end of the file',
};

/** A position in the tokens. */
export class Tokens {
  private index = 0;
  private depth = 0;

  constructor(
    readonly source: Source,
    private readonly tokens: Token[],
  ) {}

  peek(ahead = 0): Token {
    return this.tokens[Math.min(this.index + ahead, this.tokens.length - 1)] as Token;
  }

  next(): Token {
    const token = this.peek();
    this.index++;
    return token;
  }

  sees(...texts: string[]): boolean {
    return texts.includes(this.peek().text);
  }

  seesName(): boolean {
    return this.peek().type === 'name' && !KEYWORDS.has(this.peek().text);
  }

  take(text: string): boolean {
    return this.sees(text) && Boolean(this.next());
  }

  takeType(type: Token['type']): boolean {
    return this.peek().type === type && Boolean(this.next());
  }

  expect(text: string): void {
    if (!this.take(text)) throw this.expected(`"${text}"`);
  }

  name(): string {
    if (!this.seesName()) throw this.expected('a name');
    return this.next().text;
  }

  expected(what: string): PebbleError {
    const { type, text, at } = this.peek();
    return syntaxError(this.source, at, `expected ${what}, but found ${TOKEN_WORDS[type] ?? `"${text.slice(0, 30)}"`}`);
  }

  nested<T>(parse: () => T): T {
    if (++this.depth > MAX_DEPTH)
      throw syntaxError(this.source, this.peek().at, `it nests more than ${MAX_DEPTH} deep`);
    const result = parse();
    this.depth--;
    return result;
  }

  /** Items with commas between them, and perhaps after the last, up to and including `closing`. */
  listUntil<T>(closing: string, parseItem: () => T): T[] {
    const items: T[] = [];
    while (!this.sees(closing)) {
      items.push(parseItem());
      if (!this.take(',')) break;
    }
    this.expect(closing);
    return items;
  }
}
