import { codepointsOf, ELLIPSIS, HYPHEN, hasNoWidth, NEWLINE, SPACE, startsWord, WORD_JOINER } from './characters.js';
import type { Font } from './font.js';

/** Characters that stay together on a line, with the space or hyphen before them. */
interface Word {
  start: number;
  end: number;
  width: number;
}

export interface Line {
  /** The index of its first character. It shows as many as fit in its width. */
  start: number;
  width: number;
  /** A hyphen or an ellipsis. */
  suffix?: number;
}

export interface PlacedCharacter {
  codepoint: number;
  x: number;
}

/** Cuts a text into lines, one at a time, since each may have a different width to fill. */
export class LineBreaker {
  private readonly text: number[];
  /** The first word that is on no line yet. */
  private pending: Word | undefined;

  constructor(
    text: string,
    private readonly font: Font,
    private readonly newlinesAreSpaces: boolean,
  ) {
    this.text = codepointsOf(text);
    this.pending = this.wordFrom(0);
  }

  get finished(): boolean {
    return this.pending === undefined;
  }

  takeLine(room: number): Line {
    const line: Line = { start: this.pending?.start ?? 0, width: 0 };
    while (this.pending && room > 0) {
      const next = this.wordFrom(this.pending.end);
      const atNewline = this.text[this.pending.start] === NEWLINE;
      // The watch measures a newline that stands for a space as if it were the word after it.
      const word = atNewline ? next : this.pending;
      if (!word || (atNewline && !this.newlinesAreSpaces)) {
        this.pending = next;
        break;
      }
      if (line.width === 0) line.start = word.start;
      if (line.width + word.width > room) {
        if (line.width === 0) return this.hyphenate(word, room);
        this.pending = this.withoutLeadingSpace(word);
        break;
      }
      line.width += word.width;
      this.pending = next;
    }
    return line;
  }

  /** Refills a line with as much of the text as leaves room for an ellipsis. */
  withEllipsis(line: Line, room: number): Line {
    return this.withSuffix(line, ELLIPSIS, room).line;
  }

  /** The characters of a line, each with its distance from the line's start. */
  characters({ start, width, suffix }: Line): PlacedCharacter[] {
    const { placed, suffixX } = this.fit(start, width - (suffix ? this.advance(suffix) : 0));
    if (suffix && suffixX !== undefined) placed.push({ codepoint: suffix, x: suffixX });
    return placed.filter(({ codepoint }) => !hasNoWidth(codepoint));
  }

  private advance(codepoint: number): number {
    return hasNoWidth(codepoint) ? 0 : Math.max(0, this.font.glyph(codepoint).advance);
  }

  private wordFrom(index: number): Word | undefined {
    const { text } = this;
    let start = index;
    while (hasNoWidth(text[start] as number)) start++;
    if (start >= text.length) return undefined;
    if (text[start] === NEWLINE) return { start, end: start + 1, width: 0 };
    let [end, width] = [start, 0];
    const isJoined = (): boolean => text[end - 1] === WORD_JOINER && text[end] !== NEWLINE;
    do width += this.advance(text[end++] as number);
    while (end < text.length && (isJoined() || !startsWord(text[end] as number)));
    return { start, end, width };
  }

  private withoutLeadingSpace(word: Word): Word | undefined {
    return this.text[word.start] === SPACE ? this.wordFrom(word.start + 1) : word;
  }

  /** Breaks a word that is too long for a line of its own. At least one character is used up, shown or not. */
  private hyphenate(word: Word, room: number): Line {
    const { line, count } = this.withSuffix({ start: word.start, width: 0 }, HYPHEN, room);
    const start = word.start + Math.max(1, count);
    const width = word.width - (line.width - this.advance(HYPHEN));
    this.pending = start > this.text.length ? undefined : { start, end: word.end, width };
    return line;
  }

  private withSuffix({ start, width }: Line, suffix: number, room: number): { line: Line; count: number } {
    const { placed, suffixX } = this.fit(start, room - this.advance(suffix));
    const line = { start, suffix, width: suffixX === undefined ? width : suffixX + this.advance(suffix) };
    return { line, count: placed.length };
  }

  /** Places the characters that fit in `room`, and finds where a suffix would go, if anywhere. */
  private fit(start: number, room: number): { placed: PlacedCharacter[]; suffixX?: number } {
    const placed: PlacedCharacter[] = [];
    if (room < 0 || this.shownAt(start) === NEWLINE) return { placed };
    let x = 0;
    for (let at = start; at < this.text.length; at++) {
      const codepoint = this.shownAt(at);
      if (codepoint === NEWLINE || x + this.advance(codepoint) > room) break;
      placed.push({ codepoint, x });
      x += this.advance(codepoint);
    }
    return { placed, suffixX: placed.length > 0 ? this.backOverSpaces(start + placed.length, x) : 0 };
  }

  /** The watch starts from the first character that did not fit, so a space there pulls the suffix back too far. */
  private backOverSpaces(end: number, endX: number): number {
    let x = endX;
    for (let at = end, code = this.shownAt(at); code === SPACE || code === NEWLINE; code = this.text[--at] as number) {
      const width = code === SPACE ? this.advance(SPACE) : 0;
      if (x < width) break;
      x -= width;
    }
    return x;
  }

  private shownAt(index: number): number {
    const codepoint = this.text[index] ?? 0;
    return codepoint === NEWLINE && this.newlinesAreSpaces ? SPACE : codepoint;
  }
}
