import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import { stm32Crc } from '../../src/formats/crc.js';
import { readResourcePack, resourcePackCrc, writeResourcePack } from '../../src/formats/resource-pack.js';
import { fixture } from '../support/files.js';
import { fuzz } from '../support/fuzz.js';
import { forSeeds } from '../support/random.js';

const CONTENT_START = 4108;

test('a pack survives writing and reading, and holds equal contents once', () => {
  forSeeds(100, (random) => {
    const contents = Array.from({ length: 12 }, () => random.bytes(random.pick([0, 1, 3, 50])));
    const resources = Array.from({ length: random.pick([1, 5, 30, 256]) }, () => random.pick(contents));
    const pack = writeResourcePack(resources);
    assert.deepEqual(readResourcePack(pack), resources);
    const distinct = [...new Set(resources.map((data) => data.toString('latin1')))];
    assert.equal(pack.length, CONTENT_START + distinct.join('').length);
    assert.equal(resourcePackCrc(pack), stm32Crc(pack.subarray(CONTENT_START)));
  });
});

test('an official pack is written again byte for byte, and an empty one has the official size', () => {
  const official = readFileSync(fixture('resources', 'expected', 'basalt.pbpack'));
  assert.ok(writeResourcePack(readResourcePack(official)).equals(official));
  assert.equal(writeResourcePack([]).length, 4092);
  assert.deepEqual(readResourcePack(writeResourcePack([])), []);
});

test('a changed byte is caught', () => {
  const pack = writeResourcePack([Buffer.from('one'), Buffer.from('two')]);
  assert.throws(() => readResourcePack(pack.fill(0, pack.length - 1)), /resource 2 fails its checksum/);
});

test('fuzz: resource pack', async () => {
  const resources = Array.from({ length: 200 }, (_, index) => Buffer.from(`resource ${index}`));
  await fuzz([writeResourcePack(resources), writeResourcePack([]).subarray(0, 28)], (input) => readResourcePack(input));
});
