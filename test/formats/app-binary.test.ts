import assert from 'node:assert/strict';
import { test } from 'node:test';
import { APP_HEADER_SIZE, readAppBinary, writeAppBinary } from '../../src/formats/app-binary.js';
import { uuidFromBytes } from '../../src/formats/uuid.js';
import { fuzz } from '../support/fuzz.js';
import { forSeeds, type Random, seededRandom } from '../support/random.js';

function randomBinary(random: Random) {
  const version = () => ({ major: random.below(256), minor: random.below(256) });
  const text = () =>
    Array.from({ length: random.below(9) }, () => random.pick(['a', '"', 'é', '時', '⌚', '😀'])).join('');
  const words = ['entryPoint', 'iconResourceId', 'jumpTableOffset', 'flags', 'resourceCrc', 'timestamp'];
  const header = {
    ...Object.fromEntries(words.map((field) => [field, random.word()])),
    ...{ sdkVersion: version(), appVersion: version(), name: text(), company: text() },
    ...{ uuid: uuidFromBytes(random.bytes(16)), virtualSize: random.below(65536) },
  };
  const relocations = Array.from({ length: random.below(9) }, random.word);
  return { header, image: random.bytes(APP_HEADER_SIZE + random.below(99)), relocations };
}

test('an app binary survives writing and reading', () => {
  forSeeds(200, (random) => {
    const binary = randomBinary(random);
    const { header, image, relocations } = readAppBinary(writeAppBinary(binary));
    assert.deepEqual([header, relocations], [binary.header, binary.relocations]);
    assert.deepEqual(image.subarray(APP_HEADER_SIZE), binary.image.subarray(APP_HEADER_SIZE));
  });
});

test('a long name ends in two dots, and is not cut in mid-character', () => {
  const binary = randomBinary(seededRandom(1));
  const nameAfter = (name: string) =>
    readAppBinary(writeAppBinary({ ...binary, header: { ...binary.header, name } })).header.name;
  assert.equal(nameAfter('x'.repeat(32)), 'x'.repeat(32));
  assert.equal(nameAfter('x'.repeat(33)), `${'x'.repeat(30)}..`);
  assert.equal(nameAfter('😀'.repeat(9)), `${'😀'.repeat(7)}..`);
});

test('damage and the binaries of SDK 1 are named', () => {
  const good = writeAppBinary({ ...randomBinary(seededRandom(1)), image: Buffer.alloc(200), relocations: [140] });
  assert.throws(() => readAppBinary(good.subarray(0, 202)), /cut short/);
  assert.throws(() => readAppBinary(Buffer.from(good).fill(1, 150, 151)), /checksum/);
  assert.throws(() => readAppBinary(Buffer.from(good).fill(8, 8, 9)), /SDK 1/);
});

test('fuzz: app binary', async () => {
  await fuzz(
    [1, 2, 3].map((seed) => writeAppBinary(randomBinary(seededRandom(seed)))),
    readAppBinary,
  );
});
