import assert from 'node:assert/strict';
import { test } from 'node:test';
import { readApng, writeApng } from '../../src/formats/apng.js';
import { writeWatchPng } from '../../src/formats/watch-png.js';
import { fuzz } from '../support/fuzz.js';
import { resealed } from '../support/png-fuzz.js';
import { forSeeds, type Random, seededRandom } from '../support/random.js';

function randomApng(random: Random) {
  const size = { width: random.between(1, 30), height: random.between(1, 12) };
  const palette = random.pick([[0xc0, 0xff], [0, 0xc0, 0xd5, 0xea, 0xff], [...random.bytes(4)], [...random.bytes(60)]]);
  const frames = Array.from({ length: random.between(1, 5) }, (_, index) => {
    const [x, y] = index === 0 ? [0, 0] : [random.below(size.width), random.below(size.height)];
    const [width, height] = [size.width - x, size.height - y];
    const pixels = new Uint8Array(width * height).map(() => random.pick(palette));
    const [dispose, blend] = [random.pick(['none', 'background', 'previous']), random.pick(['source', 'over'])];
    return { x, y, width, height, pixels, delayMs: random.pick([1, 33, 65_535, 655_350]), dispose, blend };
  });
  return { ...size, playCount: random.below(4), frames };
}

test('an animation survives writing and reading', () => {
  forSeeds(100, (random) => {
    const animation = randomApng(random);
    assert.deepEqual(readApng(writeApng(animation)), animation);
  });
});

test('a plain PNG is one frame that stays', () => {
  const [frame, ...others] = readApng(writeWatchPng({ width: 2, height: 1, pixels: Uint8Array.of(0xf0, 0xc3) })).frames;
  assert.deepEqual([[...frame.pixels], frame.delayMs, others], [[0xf0, 0xc3], Infinity, []]);
});

test('fuzz: APNG', async () => {
  const samples = [1, 2, 3, 4].map((seed) => writeApng(randomApng(seededRandom(seed))));
  await fuzz(samples, (input) => readApng(resealed(input)));
});
