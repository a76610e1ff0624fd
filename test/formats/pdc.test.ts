import assert from 'node:assert/strict';
import { test } from 'node:test';
import { readPdcImage, readPdcSequence, writePdcImage, writePdcSequence } from '../../src/formats/pdc.js';
import { fuzz } from '../support/fuzz.js';
import { forSeeds, type Random, seededRandom } from '../support/random.js';

function randomCommands(random: Random) {
  return Array.from({ length: random.between(1, 6) }, () => {
    const type = random.pick(['path', 'circle', 'precise-path']);
    const isCircle = type === 'circle';
    const [strokeColor, strokeWidth, fillColor] = random.bytes(3);
    const point = () => [random.between(-32768, 32767), random.between(-32768, 32767)];
    const shape = { open: !isCircle && random.below(2) === 0, radius: isCircle ? random.below(65536) : 0 };
    const points = Array.from({ length: isCircle ? 1 : random.between(2, 9) }, point);
    return { type, hidden: random.below(2) === 0, strokeColor, strokeWidth, fillColor, ...shape, points };
  });
}

function randomImage(random: Random) {
  return { width: random.below(300), height: random.below(300), commands: randomCommands(random) };
}

function randomSequence(random: Random) {
  const frame = () => ({ durationMs: random.below(65536), commands: randomCommands(random) });
  return {
    width: 80,
    height: 50,
    playCount: random.below(65536),
    frames: Array.from({ length: random.between(1, 5) }, frame),
  };
}

test('PDC images and sequences survive writing and reading', () => {
  forSeeds(100, (random) => {
    const [image, sequence] = [randomImage(random), randomSequence(random)];
    assert.deepEqual(readPdcImage(writePdcImage(image)), image);
    assert.deepEqual(readPdcSequence(writePdcSequence(sequence)), sequence);
  });
});

test('the fields lie where the watch reads them', () => {
  const paint = { hidden: false, strokeColor: 0xc0, strokeWidth: 3, fillColor: 0xff };
  const commands = [{ type: 'circle', ...paint, open: false, radius: 9, points: [[-1, 2]] }];
  const expected = '50444349 15000000 01 00 1900 3200 0100 02 00 c0 03 ff 0900 0100 ffff 0200';
  assert.equal(writePdcImage({ width: 25, height: 50, commands }).toString('hex'), expected.replaceAll(' ', ''));
});

test('fuzz: PDC', async () => {
  await fuzz([writePdcImage(randomImage(seededRandom(1)))], readPdcImage);
  await fuzz([writePdcSequence(randomSequence(seededRandom(1)))], readPdcSequence);
});
