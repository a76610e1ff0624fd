/** The test of an `#if` or its like, in the form that `#if` takes. */
export interface Condition {
  text: string;
  words: readonly string[];
}

/** A use of `##`, which can make a name that is written nowhere. Any such name starts and ends with these. */
export interface Paste {
  prefix: string;
  suffix: string;
}

/** One `#define` or `#undef`. */
export interface Definition {
  name: string;
  words: readonly string[];
  pastes: readonly Paste[];
  /** The conditions that decide whether it takes effect. */
  guards: readonly Condition[];
}

export interface Include {
  name: string;
  /** `beside` looks next to the including file first; `next` is `#include_next`. */
  search: 'beside' | 'folders' | 'next';
}

/** What a C file mentions, whichever way its conditions go. */
export interface Scan {
  /** The names and numbers of its code, and of its directives other than definitions and conditions. */
  words: ReadonlySet<string>;
  /** Such words that stand before the file's own definitions of them, as a prototype does before its no-op macro. */
  earlyWords: ReadonlySet<string>;
  /** The conditions that decide whether any of those take effect. */
  guards: ReadonlySet<Condition>;
  definitions: readonly Definition[];
  includes: readonly Include[];
  /** It uses something whose effect this scan cannot follow. */
  opaque: boolean;
  /** It pulls in a file that gcc does not report. */
  readsUnreported: boolean;
}

const WORD = /[\w$\x80-\xff]+/g;
const LINE_SPLICE = /\\[ \t]*\n/g;
// A header's name may hold what would elsewhere start a comment. A literal left open ends with its line, as in gcc.
const COMMENT_OR_LITERAL =
  /\/\*[\s\S]*?(?:\*\/|$)|\/\/[^\n]*|include(?:_next)?[ \t(]*(?:<[^<>\n]*>|"[^"\n]*")|"(?:\\.|[^"\\\n])*"?|'(?:\\.|[^'\\\n])*'?/g;
const DIRECTIVE = /^[ \t\f\v]*#[ \t\f\v]*(\w*)(.*)$/gm;
const HEADER_NAME = /include(_next)?[ \t(]*(?:<([^<>\n]*)>|"([^"\n]*)")/g;
/** Trigraphs that alter lines or strings, and NUL bytes. */
const OPAQUE_SOURCE = /\?\?[=/']|\0/;
/** Digraphs, escapes in names, raw strings, and macros whose values are not in the source. */
const OPAQUE_CODE = /%:|\\[uU]|\b(?:u8|[uUL])?R"|\b__(?:DATE|TIME|TIMESTAMP)__\b/;
/** An #if that expands __COUNTER__ has an effect even when it guards nothing. Newlib's own uses cannot be in one. */
const HARMLESS_COUNTER = /^\s*(defined\W+__COUNTER__\W*$|_Static_assert\()/;

function wordsOf(text: string): string[] {
  return text.match(WORD) ?? [];
}

function withoutCommentsAndLiterals(text: string): string {
  return text.replace(COMMENT_OR_LITERAL, (found) => {
    if (found[0] === '/') return ' ';
    return found[0] === 'i' ? found : '""';
  });
}

function conditionOf(directive: string, rest: string): Condition {
  const test = directive.endsWith('ndef') ? '!defined ' : directive.endsWith('def') ? 'defined ' : '';
  return { text: test + rest, words: wordsOf(rest) };
}

/** The ends of a chain such as `prefix_ ## x ## _suffix` are fixed, unless they are parameters. */
function pastesOf(definition: string): Paste[] {
  const parameters = wordsOf(/^\s*[^\s(]+\(([^)]*)/.exec(definition)?.[1] ?? '');
  const fixed = (word = '') => (parameters.includes(word) || word.startsWith('__VA_') ? '' : word);
  const tokens: string[] = definition.match(/[\w$\x80-\xff]+|##|\S/g) ?? [];
  const pastes: Paste[] = [];
  for (let at = tokens.indexOf('##'); at >= 0; at = tokens.indexOf('##', at + 1)) {
    const first = tokens[at - 1] ?? '';
    while (tokens[at + 2] === '##') at += 2;
    // After a comma, `##` only drops that comma when there are no arguments.
    if (first === ',' && tokens[at - 1] === ',') continue;
    pastes.push({ prefix: fixed(wordsOf(first)[0]), suffix: fixed(wordsOf(tokens[at + 1] ?? '')[0]) });
  }
  return pastes;
}

class Scanner implements Scan {
  readonly words = new Set<string>();
  readonly earlyWords = new Set<string>();
  readonly guards = new Set<Condition>();
  readonly definitions: Definition[] = [];
  readonly includes: Include[] = [];
  opaque = false;
  readsUnreported = false;
  /** The conditions of each open `#if`, with its `#elif`s so far. */
  private readonly open: Condition[][] = [];
  private readonly defined = new Set<string>();
  /** A file that is read twice meets its own definitions from its first line on. */
  private isReadOnce = false;

  code(text: string): void {
    if (!/\S/.test(text)) return;
    for (const word of wordsOf(text)) this.words.add(word);
    for (const chain of this.open) for (const condition of chain) this.guards.add(condition);
  }

  directive(name: string, rest: string): void {
    if (/^if(n?def)?$/.test(name)) this.open.push([conditionOf(name, rest)]);
    else if (/^elif(n?def)?$/.test(name)) this.open.at(-1)?.push(conditionOf(name, rest));
    else if (name === 'endif') this.open.pop();
    else if (name === 'define' || name === 'undef') this.definition(rest);
    else if (name !== 'else') this.code(`${name} ${rest}`);
    if (rest.includes('include') || name.startsWith('include')) this.headerNames(name, rest);
    if (name === 'pragma' && rest.trim() === 'once' && this.open.length === 0) this.isReadOnce = true;
    if (name === 'import' || name === 'embed') this.opaque = true;
    if (rest.includes('__COUNTER__') && !HARMLESS_COUNTER.test(rest)) this.opaque = true;
  }

  private definition(rest: string): void {
    const words = wordsOf(rest);
    const name = words.shift() ?? '';
    if (this.isReadOnce && !this.defined.has(name) && this.words.delete(name)) this.earlyWords.add(name);
    this.defined.add(name);
    this.definitions.push({ name, words, pastes: rest.includes('##') ? pastesOf(rest) : [], guards: this.open.flat() });
  }

  private headerNames(directive: string, rest: string): void {
    const line = directive + rest;
    const names = [...line.matchAll(HEADER_NAME)];
    for (const [, next, angled, quoted] of names) {
      const search = next ? 'next' : quoted === undefined ? 'folders' : 'beside';
      this.includes.push({ name: Buffer.from(angled ?? quoted ?? '', 'latin1').toString(), search });
    }
    const asked = (directive.startsWith('include') ? 1 : 0) + (rest.match(/__has_include(_next)?\s*\(/g)?.length ?? 0);
    // The name comes from a macro. A file may also define a fallback for __has_include, which asks for nothing.
    if (asked > names.filter((match) => match[2] || match[3]).length && !/^define\s+__has_include/.test(line))
      this.opaque = true;
  }
}

/** Reads C without preprocessing it. It may report more than a compile would use, but never less. */
export function scanC(bytes: Buffer): Scan {
  const source = bytes
    .toString('latin1')
    .replace(/^\xef\xbb\xbf/, '')
    .replace(/\r\n?/g, '\n')
    .replace(LINE_SPLICE, '');
  const text = withoutCommentsAndLiterals(source);
  const scanner = new Scanner();
  scanner.readsUnreported = /\.(incbin|include)\s*\\?"/.test(source);
  scanner.opaque = scanner.readsUnreported || OPAQUE_SOURCE.test(source) || OPAQUE_CODE.test(text);
  let end = 0;
  for (const match of text.matchAll(DIRECTIVE)) {
    scanner.code(text.slice(end, match.index));
    scanner.directive(match[1] as string, match[2] as string);
    end = match.index + match[0].length;
  }
  scanner.code(text.slice(end));
  return scanner;
}
