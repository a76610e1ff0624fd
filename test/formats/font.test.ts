import assert from 'node:assert/strict';
import { test } from 'node:test';
import { readFont, writeFont } from '../../src/formats/font.js';
import { glyphBufferSize } from '../../src/formats/font-glyph.js';
import { resourceKindOf } from '../../src/formats/resource-kind.js';
import { fuzz } from '../support/fuzz.js';
import { forSeeds, type Random, seededRandom } from '../support/random.js';

function glyphOf(width: number, height: number, inkAt: (at: number) => number) {
  return {
    width,
    height,
    left: 0,
    top: 0,
    advance: 0,
    pixels: new Uint8Array(width * height).map((_, at) => inkAt(at)),
  };
}

function randomFont(random: Random, count = random.between(1, 40), side = 15) {
  const step = random.pick([1, 255, 3000]);
  const glyphs = [];
  for (let index = 0; index < count; index++) {
    const shape = glyphOf(random.between(1, side), random.between(0, side), () => Number(random.below(5) === 0));
    const [left, top, advance] = [0, 0, 0].map(() => random.between(-128, 127));
    const shared = index > 0 && random.below(4) === 0;
    glyphs.push([32 + index * step, shared ? glyphs.at(-1)[1] : { ...shape, left, top, advance }]);
  }
  return { height: random.below(256), wildcard: 0x25af, compressed: side <= 15 && random.below(2) === 0, glyphs };
}

test('a font survives writing and reading, plain and in RLE4, with short and long codepoints', () => {
  forSeeds(150, (random) => {
    const font = randomFont(random);
    const bytes = writeFont(font);
    assert.deepEqual(readFont(bytes), font);
    assert.ok(writeFont(readFont(bytes)).equals(bytes));
    assert.equal(resourceKindOf(bytes), 'font');
  });
});

test('glyphs of over 64 KB in all get long offsets', () => {
  const font = randomFont(seededRandom(1), 200, 160);
  const bytes = writeFont(font);
  assert.equal(bytes[9], 0);
  assert.deepEqual(readFont(bytes), font);
});

test('the fonts of older SDKs are read', () => {
  const expected = [[65, { width: 2, height: 2, left: 1, top: -1, advance: 3, pixels: Uint8Array.of(1, 0, 0, 1) }]];
  const first = ['01 0e 0100 af25', '4100 0100', '00000000', '02 02 01 ff 000000 03 09000000'];
  const second = ['02 0e 0100 af25 01 02', '00 01 0000', '4100 04000000', '00000000', '02 02 01 ff 03 09000000'];
  for (const parts of [first, second]) {
    assert.deepEqual(readFont(Buffer.from(parts.join('').replaceAll(' ', ''), 'hex')).glyphs, expected);
  }
});

test('a compressed glyph needs room for its header, and for the runs that are still unread', () => {
  assert.equal(
    glyphBufferSize(
      glyphOf(32, 32, () => 1),
      false,
    ),
    128,
  );
  assert.equal(
    glyphBufferSize(
      glyphOf(32, 32, () => 1),
      true,
    ),
    5 + 128,
  );
  const solidThenSpeckled = glyphOf(8, 20, (at) => (at < 80 ? 1 : at % 2));
  assert.equal(glyphBufferSize(solidThenSpeckled, true), 5 + 10 + 43);
});

test('what the format cannot hold is refused by character', () => {
  const font = (glyph, compressed = false) => ({ height: 9, wildcard: 0, compressed, glyphs: [[87, glyph]] });
  assert.throws(() => writeFont(font({ ...glyphOf(1, 1, () => 1), advance: 128 })), /"W" \(U\+0057\) is too large/);
  assert.throws(
    () =>
      writeFont(
        font(
          glyphOf(16, 16, (at) => at % 2),
          true,
        ),
      ),
    /needs 256 runs/,
  );
});

test('fuzz: font', async () => {
  await fuzz(
    [1, 2, 3, 4, 5].map((seed) => writeFont(randomFont(seededRandom(seed)))),
    readFont,
  );
});
