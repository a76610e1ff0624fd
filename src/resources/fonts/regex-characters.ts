import { FieldError } from '../findings.js';

export type CharacterTest = (codepoint: number) => boolean;

const CONTROL_ESCAPES: Record<string, number> = { a: 7, b: 8, t: 9, n: 10, v: 11, f: 12, r: 13 };
const CLASSES: Record<string, { unicode: RegExp; ascii: RegExp }> = {
  d: { unicode: /\p{Nd}/u, ascii: /\d/ },
  w: { unicode: /[\p{L}\p{N}_]/u, ascii: /\w/ },
  s: { unicode: /\p{White_Space}/u, ascii: /[ \t-\r]/ },
};

/** A Python regular expression's text, read from left to right. */
export class PatternReader {
  private position = 0;

  constructor(private readonly pattern: string) {}

  get isAtEnd(): boolean {
    return this.position === this.pattern.length;
  }

  /** What `sticky` matches here, without moving on. */
  peek(sticky: RegExp): RegExpExecArray | undefined {
    sticky.lastIndex = this.position;
    return sticky.exec(this.pattern) ?? undefined;
  }

  take(sticky: RegExp): RegExpExecArray | undefined {
    const match = this.peek(sticky);
    this.position += match?.[0].length ?? 0;
    return match;
  }

  takeCodepoint(missing: string): number {
    return this.take(/./suy)?.[0].codePointAt(0) ?? this.fail(missing);
  }

  fail(reason: string): never {
    throw new FieldError(
      'characterRegex',
      `Its characterRegex, ${this.pattern.slice(0, 200)}, is not valid at character ${this.position}: ${reason}.`,
      'Write a Python regular expression for one character, like "[0-9:]". JSON needs each backslash twice.',
    );
  }
}

/** The test for `\d`, `\w` or `\s`; in upper case, its opposite. */
export function classTest(letter: string, ascii: boolean): CharacterTest {
  const lower = letter.toLowerCase();
  const pattern = CLASSES[lower]?.[ascii ? 'ascii' : 'unicode'] as RegExp;
  // Python counts ASCII's four separators as white space.
  const isSeparator = (codepoint: number) => lower === 's' && !ascii && codepoint >= 0x1c && codepoint <= 0x1f;
  return (codepoint) =>
    (pattern.test(String.fromCodePoint(codepoint)) || isSeparator(codepoint)) === (letter === lower);
}

function readEscaped(reader: PatternReader, inSet: boolean): number {
  const hex = reader.take(/x[\da-fA-F]{2}|u[\da-fA-F]{4}|U00(0[\da-fA-F]|10)[\da-fA-F]{4}/y);
  if (hex) return Number.parseInt(hex[0].slice(1), 16);
  const octal = reader.take(inSet ? /[0-7]{1,3}/y : /0[0-7]{0,2}|[0-3][0-7]{2}/y);
  if (octal) return Number.parseInt(octal[0], 8);
  if (reader.peek(/N\{/y)) reader.fail('characters cannot be given by name; write the character itself');
  const letter = reader.take(/[a-zA-Z\d]/y)?.[0];
  if (letter) return CONTROL_ESCAPES[letter] ?? reader.fail(`\\${letter} is not a character or a class`);
  return reader.takeCodepoint('it ends in a backslash');
}

/** One character, plain or escaped, or a class such as `\d`. */
export function readCharacter(reader: PatternReader, ascii: boolean, inSet: boolean): number | CharacterTest {
  const letter = reader.take(/\\([dwsDWS])/y)?.[1];
  if (letter) return classTest(letter, ascii);
  return reader.take(/\\/y) ? readEscaped(reader, inSet) : reader.takeCodepoint('a [ is never closed');
}

export function testFor(item: number | CharacterTest): CharacterTest {
  return typeof item === 'number' ? (codepoint) => codepoint === item : item;
}

/** The members of a set, up to and including its `]`. A `]` that comes first is a member. */
export function readSetMembers(reader: PatternReader, ascii: boolean): CharacterTest {
  const members: CharacterTest[] = [];
  do {
    const first = readCharacter(reader, ascii, true);
    if (!reader.take(/-(?!\])/y)) {
      members.push(testFor(first));
      continue;
    }
    const last = readCharacter(reader, ascii, true);
    if (typeof first !== 'number' || typeof last !== 'number' || last < first) {
      reader.fail('a range must run from one character up to another');
    }
    members.push((codepoint) => codepoint >= first && codepoint <= last);
  } while (!reader.take(/\]/y));
  return (codepoint) => members.some((member) => member(codepoint));
}

function caseForms(codepoint: number): number[] {
  const character = String.fromCodePoint(codepoint);
  // A capital of two letters, such as the SS of ß, is no form of one letter.
  const capital = [...character.toUpperCase()].length === 1 ? character.toUpperCase() : character;
  return [character, character.toLowerCase(), capital].map((form) => form.codePointAt(0) as number);
}

/** Makes a test blind to letter case. */
export function ignoringCase(test: CharacterTest, ascii: boolean): CharacterTest {
  return (codepoint) =>
    ascii && codepoint > 0x7f ? test(codepoint) : caseForms(codepoint).flatMap(caseForms).some(test);
}
