import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { test } from 'node:test';
import { readPackageResource, writePackageResource } from '../../src/formats/package-resource.js';
import { PickledName, PickledObject, readPickle } from '../../src/formats/pickle.js';
import { fixture } from '../support/files.js';
import { fuzz } from '../support/fuzz.js';
import { seededRandom } from '../support/random.js';

// One resource, as the picklers of Python 2.7 and 3.11 write it in each protocol.
const NAMES = readdirSync(fixture('packages')).filter((name) => name.endsWith('.reso'));
const SAMPLES = NAMES.map((name) => readFileSync(fixture('packages', name)));
const DATA = Buffer.concat([
  Buffer.from(Array.from({ length: 256 }, (_, byte) => byte)),
  Buffer.from('\n.'.repeat(30)),
]);

test('pickles of Python 2 and 3 give the same resource', () => {
  assert.equal(SAMPLES.length, 5);
  for (const sample of SAMPLES) {
    assert.deepEqual(readPackageResource(sample, 'It'), { name: 'TABLE', aliases: ['LOOKUP'], data: DATA });
    const fields = readPickle(sample, 'It').state.get('definition').state;
    const names = ['tracking_adjust', 'height', 'big', 'ratio', 'menu_icon', 'target_platforms'];
    assert.deepEqual(
      names.map((name) => fields.get(name)),
      [-2, 300, 2 ** 40, 0.5, false, null],
    );
  }
});

test('a call in a pickle is only described', () => {
  const pickle = Buffer.from('\x80\x02cos\ngetcwd\n)R.', 'latin1');
  assert.deepEqual(readPickle(pickle, 'It'), new PickledObject(new PickledName('os.getcwd'), []));
  assert.throws(() => readPackageResource(pickle, 'It'), /It does not hold a resource/);
});

test('a pickle that is cut short, claims a huge length or never ends is refused', () => {
  assert.throws(() => readPickle(SAMPLES[0].subarray(0, 200), 'It'), /It is damaged: it is cut short, at byte \d+/);
  assert.throws(() => readPickle(Buffer.from(`\x8e${'\xff'.repeat(8)}`, 'latin1'), 'It'), /cut short/);
  assert.throws(() => readPickle(Buffer.alloc(200_000, ']'), 'It'), /more than 100000 parts/);
});

test('any resource survives writing and reading', () => {
  for (let seed = 1; seed <= 50; seed++) {
    const random = seededRandom(seed);
    const resource = {
      name: `R${seed}`,
      aliases: ['A', 'B'].slice(random.below(3)),
      data: random.bytes(random.below(900)),
    };
    const entry = {
      type: 'raw',
      name: resource.name,
      file: 'dätä.bin',
      targetPlatforms: seed % 2 ? ['chalk'] : undefined,
    };
    assert.deepEqual(readPackageResource(writePackageResource(resource, entry), 'It'), resource);
  }
});

test('fuzz: package resources', () => fuzz(SAMPLES, (input) => readPackageResource(input, 'It'), 2000));
