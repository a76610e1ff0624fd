import assert from 'node:assert/strict';
import { test } from 'node:test';
import { readFont } from '../../src/formats/font.js';
import { characterMatcher } from '../../src/resources/fonts/character-regex.js';
import { convertFont } from '../../src/resources/fonts/convert.js';
import { fuzz } from '../support/fuzz.js';
import { assertFails, convert, convertOne, declare, dejaVu, png } from '../support/resources.js';

const SANS = dejaVu();
const BDF = `STARTFONT 2.1
FONT -test-dots-medium-r-normal--8-80-75-75-c-40-iso10646-1
SIZE 8 75 75
FONTBOUNDINGBOX 4 8 0 -2
STARTPROPERTIES 5
PIXEL_SIZE 8
FONT_ASCENT 6
FONT_DESCENT 2
CHARSET_REGISTRY "ISO10646"
CHARSET_ENCODING "1"
ENDPROPERTIES
CHARS 1
STARTCHAR A
ENCODING 65
SWIDTH 500 0
DWIDTH 5 0
BBX 3 2 1 -1
BITMAP
A0
40
ENDCHAR
ENDFONT
`;

const font = (name: string, options = {}, platforms?: string[]) =>
  convertOne({ type: 'font', name, file: 'f.ttf', characterRegex: 'A', ...options }, SANS, platforms);
const fontOf = async (name: string, options = {}) => readFont((await font(name, options)).data());
const charactersOf = (data: Buffer) =>
  String.fromCodePoint(...[...new Map(readFont(data).glyphs).keys()].sort((a, b) => a - b));

test('a BDF font keeps its pixels, and is refused at a size that it lacks', async () => {
  const bdf = (name: string) => convertOne({ type: 'font', name, file: 'f.bdf' }, BDF);
  const glyph = new Map(readFont((await bdf('F_8')).data()).glyphs).get(65);
  assert.deepEqual(glyph, {
    width: 3,
    height: 2,
    left: 1,
    top: 7,
    advance: 5,
    pixels: Uint8Array.of(1, 0, 1, 0, 1, 0),
  });
  await assertFails(bdf('F_12'), /cannot be drawn at 12 pixels. \| .* own size: 8\./);
});

test('a BDF font is read however an editor saved it', async () => {
  const bdf = async (content) => (await convertOne({ type: 'font', name: 'F_8', file: 'f.bdf' }, content)).data();
  for (const saved of [
    `\ufeff${BDF}`,
    Buffer.from(`\ufeff${BDF}`, 'utf16le'),
    BDF.trimEnd().replaceAll('\n', '\r\n'),
  ]) {
    assert.deepEqual(await bdf(saved), await bdf(BDF));
  }
});

test('a PBF font goes in as it is, and a file that is no font is named', async () => {
  const pbf = (await font('F_14')).data();
  assert.deepEqual((await convertOne({ type: 'font', file: 'f.PBF' }, pbf)).data(), pbf);
  await assertFails(convertOne({ type: 'font', file: 'f.pbf' }, pbf.subarray(0, 500)), /PBF font is damaged/);
  await assertFails(
    convertOne({ type: 'font', name: 'F_9', file: 'f.ttf' }, png(1, 1)),
    /is a PNG image, not a readable font/,
  );
});

test('pixelHeight sets the size, and an extended font keeps the baseline of the size in its name', async () => {
  const plain = await fontOf('F_18');
  assert.deepEqual(await fontOf('NO_SIZE', { pixelHeight: 18 }), plain);
  const extended = await fontOf('F_24', { pixelHeight: 18, extended: true });
  assert.equal(new Map(extended.glyphs).get(65).top, new Map(plain.glyphs).get(65).top + 6);
});

test('a name without a size is refused, and so is one whose first number cannot be its size', async () => {
  await assertFails(font('FONT_BOLD'), /^Resource FONT_BOLD \(f.ttf\): Its name has no size. \| .* FONT_BOLD_24/);
  await assertFails(font('FONT_04B_21'), /more than one number, and the first, 4, .* "pixelHeight": 21/);
  await assertFails(font('FONT_1942_21'), /more than one number/);
  await assertFails(font('FONT_300'), /300, is impossible/);
});

test('a name with two numbers, the first of them a possible size, builds at that size with a warning', async () => {
  const { data, warnings } = await font('FONT_21_V2');
  assert.equal(readFont(data()).height, 21);
  assert.match(warnings[0].message, /more than one number, and the first, 21/);
});

test('a glyph over the limit is named, with the watches that it is too large for', async () => {
  const conversion = font('F_60', { characterRegex: '[iW]' }, ['basalt', 'emery']);
  await assertFails(
    conversion,
    /"W" \(U\+0057\) is too large: it takes \d+ bytes, .* is 256. This concerns basalt. \| Use a smaller/,
  );
});

test('a regex that matches nothing, or is not valid, is refused', async () => {
  await assertFails(font('F_14', { characterRegex: '0123456789' }), /matches none .* one character at a time/);
  await assertFails(font('F_14', { characterRegex: '[0-9' }), /not valid at character 4: a \[ is never closed/);
});

test('a font holds 256 characters unless it is extended, and says what was left out', async () => {
  const wide = { characterRegex: '[\\u0100-\\u022b]' };
  const [cut, whole] = [await font('F_9', wide), await font('F_9', { ...wide, extended: true })];
  assert.deepEqual(
    [charactersOf(cut.data()).length, charactersOf(whole.data()).length, whole.warnings],
    [257, 302, []],
  );
  assert.match(cut.warnings[0].message, /those from "Ȁ" \(U\+0200\) on are left out/);
});

test('characterList is found from the project or its resources, narrows the regex, and may be UTF-16', async () => {
  const listed = (characterList: string, list: string | Buffer) =>
    convert(
      declare([{ type: 'font', name: 'F_9', file: 'f.ttf', characterList, characterRegex: '\\D' }], {
        'f.ttf': SANS,
        'l.json': list,
      }),
    );
  const list = '{"codepoints": [48, 65, "8364"]}';
  assert.equal(charactersOf((await listed('resources/l.json', list)).data()), 'A…€▯');
  assert.equal(charactersOf((await listed('l.json', Buffer.from(`\ufeff${list}`, 'utf16le'))).data()), 'A…€▯');
  await assertFails(listed('l.json', '{"codepoints": ["A"]}'), /not a list of character numbers/);
  await assertFails(listed('k.json', list), /characterList, k.json, does not exist/);
});

test("characterRegex has Python's meaning", () => {
  const candidates = [...'aAbé5٣_ ]-:{😀'];
  const cases = {
    '\\d': '5٣',
    '\\w': 'aAbé5٣_',
    '(?a)\\w': 'aAb5_',
    '[]a]': 'a]',
    '[^]\\w\\s]': '-:{😀',
    '[a\\-\\:]': 'a-:',
    '[5-]': '5-',
    '(?i)[A]|É': 'aAé',
    '(?i:A)|B': 'aA',
    '\\U0001F600|\\x41|\\142': 'Ab😀',
    '(?P<name>a){,2}b': 'b',
    '{|a{2}': '{',
    '^(?!\\d)\\w$': 'aAbé_',
    '\\w(?<!a)\\Z': 'Abé5٣_',
    '(?x) a | b # comment': 'ab',
    'a*+a|b': 'b',
    'x*': candidates.join(''),
    [`${'(|)'.repeat(99)}ab`]: '',
  };
  for (const [pattern, expected] of Object.entries(cases)) {
    const matches = characterMatcher(pattern);
    assert.equal(candidates.filter((character) => matches(character.codePointAt(0))).join(''), expected, pattern);
  }
  for (const pattern of ['(a', 'a)', '*', '[b-a]', '\\q', 'a{2,1}', '('.repeat(9999)]) {
    assert.throws(() => characterMatcher(pattern), /is not valid/, pattern);
  }
});

test('fuzz: characterRegex', async () => {
  const samples = ['(?i)[^]a-z\\d]|(?:\\u00e9{1,2})+?', '(?x)^(?P<n>\\b.(?<!\\101))$ # note'];
  await fuzz(samples, (input) => characterMatcher(input.toString())(65));
});

test('fuzz: BDF and TTF fonts', async () => {
  const settings = { output: 'font', pixelHeight: 8, regex: '[A-F]', compressed: true, extended: false };
  await fuzz([BDF], (input) => convertFont(input, settings, () => {}));
  await fuzz([dejaVu('DejaVuSansMono-Oblique')], (input) => convertFont(input, settings, () => {}), 40);
});
