import assert from 'node:assert/strict';
import { readdirSync, readFileSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { BuildCache } from '../../../src/build/state/cache.js';
import { withEnvironment } from '../../support/builds.js';
import { scratchFolder } from '../../support/files.js';
import { fuzz } from '../../support/fuzz.js';

function inNewHome(work: (entries: () => string[]) => unknown, variables = {}) {
  const home = scratchFolder();
  const folder = join(home, 'cache/build-v1');
  const entries = () => readdirSync(folder).flatMap((name) => (name === 'tally' ? [] : join(folder, name)));
  return withEnvironment({ PEBBLE_HOME: home, ...variables }, () => work(entries));
}

test('the cache stays within its limit, and keeps what was used last', () =>
  inNewHome(
    (entries) => {
      for (let index = 0; index < 30; index++) {
        const cache = new BuildCache();
        cache.set(index, { value: index, blobs: [Buffer.alloc(100_000)] });
        assert.equal(cache.get(0)?.value, 0);
        cache.close();
        assert.ok(entries().reduce((sum, path) => sum + statSync(path).size, 0) <= 1024 * 1024);
        for (const path of entries()) utimesSync(path, new Date(), new Date(statSync(path).mtimeMs - 60_000));
      }
      assert.deepEqual(
        [1, 29].map((key) => new BuildCache().get(key)?.value),
        [undefined, 29],
      );
    },
    { PEBBLE_CACHE_SIZE: '1' },
  ));

test('fuzz: a damaged entry is a miss', () =>
  inNewHome((entries) => {
    const cache = new BuildCache();
    const entry = { value: { text: 'two\nlines' }, blobs: [Buffer.from('one'), Buffer.alloc(0), Buffer.from('three')] };
    cache.set('key', entry);
    assert.deepEqual(cache.get('key'), entry);
    const [path] = entries();
    const sound = readFileSync(path);
    return fuzz([sound], (input) => {
      writeFileSync(path, input);
      assert.deepEqual(cache.get('key'), input.equals(sound) ? entry : undefined);
    });
  }));

test('a cache that cannot be written is only empty', () =>
  withEnvironment({ PEBBLE_HOME: scratchFolder({ cache: 'a file in the way' }) }, () => {
    const cache = new BuildCache();
    cache.set('key', { value: 1, blobs: [] });
    cache.close();
    assert.equal(cache.get('key'), undefined);
  }));
