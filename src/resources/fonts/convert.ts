import { PebbleError, type Warn } from '../../errors.js';
import { describeCharacter, writeFont } from '../../formats/font.js';
import { FieldError } from '../findings.js';
import { characterMatcher } from './character-regex.js';
import type { FontSettings } from './plan.js';
import { Typeface } from './rasterize.js';

const WILDCARD = 0x25af;
const ELLIPSIS = 0x2026;
const FIRST_PRINTABLE = 0x20;
const MAX_CHARACTERS = 256;
const MAX_EXTENDED_CHARACTERS = 255 * 128;

type Character = [codepoint: number, index: number];

function characterFilter({ regex, codepoints }: FontSettings): (codepoint: number) => boolean {
  const matches = regex === undefined || regex === '.*' ? () => true : characterMatcher(regex);
  const listed = codepoints && new Set(codepoints);
  return (codepoint) => (listed ? listed.has(codepoint) : codepoint >= FIRST_PRINTABLE) && matches(codepoint);
}

function nothingChosen({ regex, codepoints }: FontSettings): PebbleError {
  const hint = 'Check that the font has those characters.';
  if (regex !== undefined) {
    const message = `Its characterRegex, ${regex}, matches none of the ${codepoints ? 'listed' : "font's"} characters.`;
    return new FieldError(
      'characterRegex',
      message,
      `It is tried on one character at a time, so write it like "[0-9:]". ${hint}`,
    );
  }
  if (codepoints) return new FieldError('characterList', "Its characterList has none of the font's characters.", hint);
  return new PebbleError('The font has no Unicode characters.', { hint: 'Export it with a Unicode encoding.' });
}

function chooseCharacters(typeface: Typeface, settings: FontSettings, warn: Warn): Character[] {
  const isWanted = characterFilter(settings);
  const limit = settings.extended ? MAX_EXTENDED_CHARACTERS : MAX_CHARACTERS;
  const chosen: Character[] = [];
  for (const [codepoint, index] of typeface.characters()) {
    // The watch itself needs these two, for missing characters and for text that is cut off.
    if (codepoint !== WILDCARD && codepoint !== ELLIPSIS && !isWanted(codepoint)) continue;
    if (chosen.length < limit) {
      chosen.push([codepoint, index]);
      continue;
    }
    if ((settings.regex || settings.codepoints) && isWanted(codepoint)) {
      const message = `A font holds ${limit} characters, so those from ${describeCharacter(codepoint)} on are left out.`;
      warn({ message, hint: 'Choose fewer, or set "extended": true.' });
    }
    break;
  }
  if (!chosen.some(([codepoint]) => isWanted(codepoint))) throw nothingChosen(settings);
  return chosen;
}

export function convertFont(bytes: Buffer, settings: FontSettings, warn: Warn): Buffer {
  const typeface = new Typeface(bytes, settings);
  const characters: Character[] = [[WILDCARD, 0], ...chooseCharacters(typeface, settings, warn)];
  return writeFont({
    height: settings.pixelHeight,
    wildcard: WILDCARD,
    compressed: settings.compressed,
    glyphs: characters.map(([codepoint, index]) => [codepoint, typeface.glyph(index)]),
  });
}
