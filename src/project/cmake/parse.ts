import { PebbleError } from '../../errors.js';
import { MAX_DEPTH } from '../script/limits.js';
import { placeIn, type Source } from '../script/source.js';

export interface RawArgument {
  text: string;
  kind: 'bare' | 'quoted' | 'bracket';
}

export interface Invocation {
  /** In lower case. */
  name: string;
  args: RawArgument[];
  source: Source;
  at: number;
  /** The commands inside an `if`, `elseif`, `else`, loop or definition. */
  body: Invocation[];
  /** The `elseif` or `else` that follows an `if`. */
  otherwise?: Invocation;
}

const BLOCKS = new Set(['if', 'foreach', 'while', 'function', 'macro', 'block']);
const BRACKET_OPENING = /#?\[(=*)\[/y;
const BLANK = /\s+|#[^\n]*/y;
const COMMAND_OPENING = /([a-z_]\w*)[ \t]*\(/iy;
const QUOTED = /"((?:[^"\\]|\\.)*)"/sy;
// Quotes inside a bare argument are kept, as in NAME="text".
const BARE = /(?:[^\s()#"\\]|\\.)(?:[^\s()#"\\]|\\.|"(?:[^"\\\n]|\\.)*")*/sy;

function syntaxError(source: Source, at: number, reason: string): PebbleError {
  const hint = 'Each command is a name with its arguments in brackets, and text is in straight double quotes.';
  return new PebbleError(`This is not valid CMake: ${reason}.`, { where: placeIn(source, at), hint });
}

class Reader {
  at = 0;

  constructor(readonly source: Source) {}

  take(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.at;
    const match = pattern.exec(this.source.text);
    if (match) this.at = pattern.lastIndex;
    return match;
  }

  /** The text of a `[[...]]`, which is a comment when it follows a `#`. */
  takeBracketed(isComment: boolean): string | undefined {
    const start = this.at;
    const opening = (this.source.text[start] === '#') === isComment ? this.take(BRACKET_OPENING) : null;
    if (!opening) return undefined;
    const end = this.source.text.indexOf(`]${opening[1]}]`, this.at);
    if (end < 0) throw syntaxError(this.source, start, 'this bracket is never closed');
    const text = this.source.text.slice(this.at, end);
    this.at = end + 2 + (opening[1]?.length ?? 0);
    return text.replace(/^\n/, '');
  }

  skipBlanks(): boolean {
    while (this.takeBracketed(true) !== undefined || this.take(BLANK));
    return this.at < this.source.text.length;
  }

  argument(): RawArgument {
    const bracketed = this.takeBracketed(false);
    if (bracketed !== undefined) return { text: bracketed, kind: 'bracket' };
    const quoted = this.take(QUOTED);
    if (quoted) return { text: quoted[1] ?? '', kind: 'quoted' };
    const bare = this.take(BARE) ?? this.take(/[()]/y);
    if (!bare) throw syntaxError(this.source, this.at, 'this text is never closed');
    if (/^[\u2018-\u201d]/.test(bare[0])) throw syntaxError(this.source, bare.index, 'this is a curly quote');
    return { text: bare[0], kind: 'bare' };
  }

  invocation(): Invocation {
    const { source, at } = this;
    const name = this.take(COMMAND_OPENING)?.[1]?.toLowerCase();
    if (!name) throw syntaxError(source, at, 'expected a command');
    const args: RawArgument[] = [];
    for (let depth = 1; this.skipBlanks(); ) {
      const argument = this.argument();
      if (argument.kind === 'bare') depth += Number(argument.text === '(') - Number(argument.text === ')');
      if (depth === 0) return { name, args, source, at, body: [] };
      args.push(argument);
    }
    throw syntaxError(source, at, `the bracket of ${name}( is never closed`);
  }
}

export function parseCMake(source: Source): Invocation[] {
  const reader = new Reader(source);
  const top: Invocation[] = [];
  const open: { first: Invocation; current: Invocation }[] = [];
  while (reader.skipBlanks()) {
    const command = reader.invocation();
    const { name, at } = command;
    const block = open.at(-1);
    if (name === 'else' || name === 'elseif') {
      if (block?.first.name !== 'if' || block.current.name === 'else')
        throw syntaxError(source, at, `this ${name}() has no if()`);
      block.current.otherwise = command;
      block.current = command;
    } else if (name.startsWith('end') && BLOCKS.has(name.slice(3))) {
      if (open.pop()?.first.name !== name.slice(3))
        throw syntaxError(source, at, `this ${name}() ends no ${name.slice(3)}()`);
    } else {
      (block?.current.body ?? top).push(command);
      if (BLOCKS.has(name)) open.push({ first: command, current: command });
      if (open.length > MAX_DEPTH) throw syntaxError(source, at, `blocks nest more than ${MAX_DEPTH} deep`);
    }
  }
  const unclosed = open.at(-1)?.first;
  if (unclosed) throw syntaxError(source, unclosed.at, `this ${unclosed.name}() has no end${unclosed.name}()`);
  return top;
}
