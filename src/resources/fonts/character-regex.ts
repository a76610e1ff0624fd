import {
  type CharacterTest,
  classTest,
  ignoringCase,
  PatternReader,
  readCharacter,
  readSetMembers,
  testFor,
} from './regex-characters.js';

// The text is always one character, so a pattern can match in only three ways. Working out which of them hold needs
// no backtracking, and so no pattern can hang the build. It also spares translating Python's dialect into JavaScript's.
const EMPTY_BEFORE = 1;
const CONSUMES = 2;
const EMPTY_AFTER = 4;
const EMPTY = EMPTY_BEFORE | EMPTY_AFTER;
const FROM_START = EMPTY_BEFORE | CONSUMES;

const MAX_PATTERN_LENGTH = 20_000;
const MAX_NESTING = 50;
const NEWLINE = 10;
const QUANTIFIER = /(?:([*+?])|\{(?!\})(\d*)(,\d*)?\})([?+]?)/y;

/** The ways in which part of a pattern matches a character. */
type Matcher = (codepoint: number) => number;

interface Scope {
  /** The letters of the flags in force: a, i, s, x and so on. */
  flags: string;
  depth: number;
}

function followedBy(first: number, second: number): number {
  const consumes = (first & EMPTY_BEFORE && second & CONSUMES) || (first & CONSUMES && second & EMPTY_AFTER);
  return (first & second & EMPTY) | (consumes ? CONSUMES : 0);
}

function consuming(test: CharacterTest): Matcher {
  return (codepoint) => (test(codepoint) ? CONSUMES : 0);
}

function lookaround(kind: string, inner: Matcher): Matcher {
  return (codepoint) => {
    const ways = inner(codepoint);
    const throughCharacter = kind.startsWith('<') ? EMPTY_AFTER : EMPTY_BEFORE;
    const holds = (ways & EMPTY) | (ways & CONSUMES ? throughCharacter : 0);
    return kind.endsWith('!') ? EMPTY & ~holds : holds;
  };
}

function readGroup(reader: PatternReader, { flags, depth }: Scope): Matcher {
  if (depth >= MAX_NESTING) reader.fail(`its groups nest over ${MAX_NESTING} deep`);
  const look = reader.take(/\?(<?[=!])/y)?.[1];
  const [, added = '', removed = ''] = reader.take(/\?(?:([aimsux]*)(?:-([imsx]+))?:|P<\w+>)/y) ?? [];
  if (reader.peek(/\?/y)) reader.fail('this kind of group is not supported');
  const kept = [...flags].filter((flag) => !removed.includes(flag) && !(flag === 'a' && added.includes('u')));
  const inner = readAlternatives(reader, { flags: kept.join('') + added, depth: depth + 1 });
  if (!reader.take(/\)/y)) reader.fail('a ( is never closed');
  return look ? lookaround(look, inner) : inner;
}

function readAtom(reader: PatternReader, scope: Scope): Matcher {
  const ascii = scope.flags.includes('a');
  if (reader.peek(QUANTIFIER)) reader.fail('there is nothing to repeat');
  if (reader.take(/\(/y)) return readGroup(reader, scope);
  if (reader.take(/\^|\\A/y)) return () => EMPTY_BEFORE;
  if (reader.take(/\$|\\Z/y)) return () => EMPTY_AFTER;
  if (reader.take(/\./y)) return consuming((codepoint) => codepoint !== NEWLINE || scope.flags.includes('s'));
  const boundary = reader.take(/\\([bB])/y)?.[1];
  if (boundary) {
    const holds = classTest(boundary === 'b' ? 'w' : 'W', ascii);
    return (codepoint) => (holds(codepoint) ? EMPTY : 0);
  }
  const set = reader.take(/\[\^?/y)?.[0];
  const exact = set ? readSetMembers(reader, ascii) : testFor(readCharacter(reader, ascii, false));
  const test = scope.flags.includes('i') ? ignoringCase(exact, ascii) : exact;
  return consuming(set === '[^' ? (codepoint) => !test(codepoint) : test);
}

function readRepeated(reader: PatternReader, atom: Matcher): Matcher {
  const quantifier = reader.take(QUANTIFIER);
  if (!quantifier) return atom;
  const [, sign, low = '', high, manner] = quantifier;
  const fewest = sign ? Number(sign === '+') : Number(low);
  const most = sign || high === ',' ? Infinity : Number(high?.slice(1) ?? low);
  if (most < fewest) reader.fail('a repeat has its limits the wrong way round');
  if (most === 0) return () => EMPTY;
  return (codepoint) => {
    const once = atom(codepoint);
    const ways = fewest > 1 ? followedBy(once, once) : once | (fewest === 0 ? EMPTY : 0);
    // A possessive repeat never gives back a character that it could take.
    return manner === '+' && once & CONSUMES ? ways & ~EMPTY_BEFORE : ways;
  };
}

function skipComments(reader: PatternReader, { flags }: Scope): void {
  reader.take(flags.includes('x') ? /(?:[ \t-\r]|#.*|\(\?#[^)]*\))*/y : /(?:\(\?#[^)]*\))*/y);
}

function readSequence(reader: PatternReader, scope: Scope): Matcher {
  const parts: Matcher[] = [];
  for (skipComments(reader, scope); !reader.isAtEnd && !reader.peek(/[|)]/y); skipComments(reader, scope)) {
    const atom = readAtom(reader, scope);
    skipComments(reader, scope);
    parts.push(readRepeated(reader, atom));
  }
  return (codepoint) => parts.reduce((ways, part) => ways && followedBy(ways, part(codepoint)), EMPTY);
}

function readAlternatives(reader: PatternReader, scope: Scope): Matcher {
  const choices = [readSequence(reader, scope)];
  while (reader.take(/\|/y)) choices.push(readSequence(reader, scope));
  return (codepoint) => choices.reduce((ways, choice) => ways | choice(codepoint), 0);
}

/** Tells whether Python's `re.match(pattern, character)` would succeed. */
export function characterMatcher(pattern: string): CharacterTest {
  const reader = new PatternReader(pattern);
  if (pattern.length > MAX_PATTERN_LENGTH) reader.fail(`it is over ${MAX_PATTERN_LENGTH} characters long`);
  const flags = reader.take(/(?:\(\?[aimsux]+\))+/y)?.[0] ?? '';
  const matcher = readAlternatives(reader, { flags, depth: 0 });
  if (!reader.isAtEnd) reader.fail('a ) has no (');
  return (codepoint) => (matcher(codepoint) & FROM_START) !== 0;
}
