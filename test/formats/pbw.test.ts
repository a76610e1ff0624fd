import assert from 'node:assert/strict';
import { truncateSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { unzipSync, zipSync } from 'fflate';
import { buildFor, MAX_PBW_BYTES, parsePbw, readPbw } from '../../src/formats/pbw.js';
import { Zip } from '../../src/formats/zip.js';
import { platformNamed } from '../../src/platforms.js';
import { scratchFolder } from '../support/files.js';
import { fuzz } from '../support/fuzz.js';
import { APP, appBinary, bundle } from '../support/mock-watch.js';

const zipOf = (files, level = 6) => Buffer.from(zipSync(files, { level }));

test('a bundle gives its builds, keys and script, stored or deflated', () => {
  const files = { 'pebble-js-app.js': '// é', 'appinfo.json': '\ufeff{"appKeys":{"A":1},"messageKeys":{"B[2]":7}}' };
  const stored = bundle({ platforms: ['basalt', 'chalk'], worker: true, files });
  for (const bytes of [stored, zipOf(unzipSync(stored))]) {
    const { uuid, name, js, messageKeys, builds } = parsePbw(bytes);
    assert.deepEqual([uuid, name, js, messageKeys], [APP, 'Probe', '// é', { A: 1, B: 7 }]);
    assert.deepEqual(
      builds.map(({ platform, binary, worker }) => [platform, binary.length, worker.length]),
      [
        ['basalt', 3352, 200],
        ['chalk', 3352, 200],
      ],
    );
  }
});

test("a watch gets the build that a phone would choose, and an old bundle's root is aplite's", () => {
  const choice = (platforms, watch) => buildFor(parsePbw(bundle({ platforms })), platformNamed(watch))?.platform;
  assert.equal(choice(['aplite', 'basalt'], 'emery'), 'basalt');
  assert.equal(choice([''], 'diorite'), 'aplite');
  assert.equal(choice(['', 'basalt'], 'chalk'), undefined);
});

test('a damaged bundle is diagnosed', () => {
  const sound = bundle();
  const flipped = (bytes, at) => Buffer.from(bytes).fill(bytes[at] ^ 1, at, at + 1);
  const cases = [
    [sound.subarray(0, 5000), /app.pbw is damaged: it is cut short/],
    [Buffer.alloc(0), /is empty/],
    [Buffer.from('<html>Not found</html>'), /not a zip archive/],
    [zipOf({ 'appinfo.json': Buffer.from('{}') }), /has no manifest.json/],
    [flipped(sound, 1000), /basalt\/pebble-app.bin fails its checksum/],
    [
      bundle({ files: { 'basalt/pebble-app.bin': flipped(appBinary(), 500) } }),
      /binary is damaged: it fails its checksum/,
    ],
    [bundle({ files: { 'basalt/app_resources.pbpack': 'other' } }), /does not match its manifest/],
    [bundle({ files: { 'basalt/manifest.json': '{"application":{"name":"gone.bin"}}' } }), /has no basalt\/gone.bin/],
    [zipOf({ 'manifest.json': Buffer.from('{"firmware":{}}') }), /is firmware, not an app/],
  ];
  for (const [bytes, message] of cases) assert.throws(() => parsePbw(bytes, 'app.pbw'), message);
});

test('an archive beyond the limits is refused before it is unpacked', () => {
  const withSize = (size) => {
    const bytes = zipOf({ bomb: Buffer.alloc(100_000) });
    bytes.writeUInt32LE(size, bytes.lastIndexOf('PK\x01\x02') + 24);
    return new Zip(bytes, 'it');
  };
  assert.throws(() => withSize(2 ** 30), /a file of over 64 MB/);
  assert.throws(() => withSize(10).read('bomb'), /cannot be unpacked/);
  const huge = join(scratchFolder({ 'huge.pbw': '' }), 'huge.pbw');
  truncateSync(huge, MAX_PBW_BYTES + 1);
  assert.throws(() => readPbw(huge), /over 32 MB/);
});

test('fuzz: zip and pbw', async () => {
  const small = bundle({ header: { size: 140 }, resources: Buffer.alloc(20), worker: true });
  await fuzz([small, zipOf(unzipSync(small))], (bytes) => parsePbw(bytes));
  // Past the archive's checksums, which stop most damage.
  const manifest = Buffer.from(unzipSync(small)['basalt/manifest.json']);
  await fuzz([manifest], (text) => parsePbw(bundle({ files: { 'basalt/manifest.json': text } })), 100);
  await fuzz(
    [appBinary({ size: 140 })],
    (binary) => parsePbw(bundle({ files: { 'basalt/pebble-app.bin': binary } })),
    100,
  );
});
