import assert from 'node:assert/strict';
import { existsSync, readdirSync, truncateSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { readBytes, writeAtomically } from '../../src/system/files.js';
import { parseJson } from '../../src/system/json.js';
import { readText } from '../../src/system/text.js';
import { scratchFolder } from '../support/files.js';

test('a file beyond its limit is refused, and one at the limit is read', () => {
  const path = join(scratchFolder({ big: '' }), 'big');
  truncateSync(path, 2 ** 20);
  assert.equal(readBytes(path, 1).length, 2 ** 20);
  truncateSync(path, 2 ** 25 + 1);
  assert.throws(() => readText(path), /big is over 32 MB/);
});

test('a device that never ends is refused', { skip: !existsSync('/dev/zero') }, () => {
  assert.throws(() => readBytes('/dev/zero', 2), /is over 2 MB/);
  assert.equal(readBytes('/dev/null').length, 0);
});

test('JSON may nest 100 deep and no more, whatever its strings hold', () => {
  const nested = (depth) => `${'['.repeat(depth)}"[[\\"["${']'.repeat(depth)}`;
  assert.deepEqual(parseJson(nested(100), 'a').value.flat(100), ['[["[']);
  assert.throws(() => parseJson(nested(101), 'a'), /nested more than 100 deep/);
});

test("a durable write clears away a killed one's draft, and no other file", () => {
  const dead = 2 ** 22 + 1;
  const kept = [`a.json.${dead}.tmp`, `b.json.${dead}.pebble-tmp`];
  const folder = scratchFolder(Object.fromEntries([`a.json.${dead}.pebble-tmp`, ...kept].map((name) => [name, ''])));
  writeAtomically(join(folder, 'a.json'), '{}', { durable: true });
  assert.deepEqual(readdirSync(folder).sort(), ['a.json', ...kept]);
});
