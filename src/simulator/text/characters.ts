export const NEWLINE = 0x0a;
export const SPACE = 0x20;
export const HYPHEN = 0x2d;
export const ELLIPSIS = 0x2026;
export const WORD_JOINER = 0x2060;
const ZERO_WIDTH_SPACE = 0x200b;
const LAST_ALPHABETIC = 0x2e80;

/** Delete, the joiners, direction marks, variation selectors and the byte-order mark. */
const FORMATTING = new Set([0x7f, 0x200c, 0x200d, 0x200e, 0x200f, 0x202a, 0x202c, 0x202d, 0xfe0e, 0xfe0f, 0xfeff]);
const SYMBOLS_DRAWN_AS_EMOJI = new Set([
  0x2192, 0x25ba, 0x2605, 0x260e, 0x261d, 0x263a, 0x270a, 0x270b, 0x270c, 0x2764,
]);

function within(codepoint: number, first: number, last: number): boolean {
  return codepoint >= first && codepoint <= last;
}

function isIgnored(codepoint: number): boolean {
  const isSkinTone = within(codepoint, 0x1f3fb, 0x1f3ff);
  return (codepoint < SPACE && codepoint !== NEWLINE) || isSkinTone || FORMATTING.has(codepoint);
}

/** The characters that take part in layout. */
export function codepointsOf(text: string): number[] {
  return Array.from(text, (character) => character.codePointAt(0) as number).filter((code) => !isIgnored(code));
}

export function hasNoWidth(codepoint: number): boolean {
  return codepoint === ZERO_WIDTH_SPACE || codepoint === WORD_JOINER;
}

/** Whether a line may break before this character. Ideographs need no space between them. */
export function startsWord(codepoint: number): boolean {
  return (
    codepoint === SPACE ||
    codepoint === NEWLINE ||
    codepoint === HYPHEN ||
    codepoint === ZERO_WIDTH_SPACE ||
    codepoint > LAST_ALPHABETIC
  );
}

/** Whether a system font takes this character from the emoji font of its size. */
export function isEmoji(codepoint: number): boolean {
  return (
    SYMBOLS_DRAWN_AS_EMOJI.has(codepoint) || within(codepoint, 0xe000, 0xe537) || within(codepoint, 0x1f300, 0x1f6ff)
  );
}
