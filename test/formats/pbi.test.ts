import assert from 'node:assert/strict';
import { test } from 'node:test';
import { BITMAP_FORMATS, bitsPerPixel, packBitmap, unpackBitmap } from '../../src/formats/bitmap.js';
import { readPbi, writePbi } from '../../src/formats/pbi.js';
import { imageSizeOf, resourceKindOf } from '../../src/formats/resource-kind.js';
import { fuzz } from '../support/fuzz.js';
import { forSeeds, type Random, seededRandom } from '../support/random.js';

function randomPbi(random: Random) {
  const [width, height, format] = [random.between(1, 70), random.between(1, 9), random.pick(BITMAP_FORMATS)];
  const values = new Uint8Array(width * height).map(() => random.below(2 ** bitsPerPixel(format)));
  const bitmap = packBitmap({ width, height, pixels: values }, format, [...random.bytes(16)]);
  return { pbi: { ...bitmap, x: random.between(-5, 99), y: random.below(99) }, values };
}

test('a PBI survives writing and reading in every format, and is recognised', () => {
  forSeeds(200, (random) => {
    const { pbi, values } = randomPbi(random);
    const bytes = writePbi(pbi);
    assert.deepEqual(readPbi(bytes), pbi);
    const colors = pbi.format === '1Bit' ? [0xc0, 0xff] : pbi.palette;
    assert.deepEqual(unpackBitmap(pbi).pixels, pbi.format === '8Bit' ? values : values.map((value) => colors[value]));
    assert.equal(resourceKindOf(bytes), 'pbi');
    assert.deepEqual(imageSizeOf(bytes), { width: pbi.width, height: pbi.height });
  });
});

test('1Bit rows start from the low bit and fill a word; palette rows start from the high bit', () => {
  const image = { width: 3, height: 1, pixels: Uint8Array.of(1, 1, 0) };
  assert.equal(packBitmap(image, '1Bit').data.toString('hex'), '03000000');
  assert.equal(packBitmap(image, '1BitPalette').data.toString('hex'), 'c0');
});

test('fuzz: PBI', async () => {
  const samples = [1, 2, 3, 4, 5, 6, 7, 8].map((seed) => writePbi(randomPbi(seededRandom(seed)).pbi));
  await fuzz(samples, (input) => [imageSizeOf(input), unpackBitmap(readPbi(input))]);
});
