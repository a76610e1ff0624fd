import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { test } from 'node:test';
import { PNG } from 'pngjs';
import { unpackBitmap } from '../../src/formats/bitmap.js';
import { toRgbaImage } from '../../src/formats/image.js';
import { readPng, writePng } from '../../src/formats/png.js';
import { readWatchPng, writeWatchPng } from '../../src/formats/watch-png.js';
import { fixture } from '../support/files.js';
import { fuzz } from '../support/fuzz.js';
import { resealed } from '../support/png-fuzz.js';
import { forSeeds } from '../support/random.js';
import { png, rawPng } from '../support/resources.js';

const GREYS = [0x00, 0xc0, 0xd5, 0xea, 0xff];
const rgbaOf = (bytes: Buffer, options = {}) => [...readPng(bytes, options).rgba];

test('an RGBA image survives writing and reading', () => {
  forSeeds(50, (random) => {
    const [width, height] = [random.between(1, 40), random.between(1, 40)];
    const rgba = random.bytes(4 * width * height);
    assert.deepEqual(readPng(writePng({ width, height, rgba })), { width, height, rgba });
  });
});

test('an image for the watch survives writing and reading, and another decoder sees the same colours', () => {
  forSeeds(200, (random) => {
    const [width, height] = [random.between(1, 40), random.between(1, 20)];
    const colors = Array.from({ length: random.pick([1, 2, 3, 5, 17, 200]) }, () => random.below(256));
    const palette = random.below(2) ? colors : colors.map(() => random.pick(GREYS));
    const image = { width, height, pixels: new Uint8Array(width * height).map(() => random.pick(palette)) };
    const bytes = writeWatchPng(image, random.pick([undefined, 8]));
    assert.deepEqual(unpackBitmap(readWatchPng(bytes)), image);
    assert.deepEqual([...PNG.sync.read(bytes).data], [...toRgbaImage(image).rgba]);
  });
});

test('a colour key makes its colour transparent and keeps the colour, at any depth', () => {
  const grey = rawPng({ width: 2, height: 1, depth: 2, colorType: 0 }, [0, 0b1101_0000], { tRNS: [0, 3] });
  assert.deepEqual(rgbaOf(grey), [255, 255, 255, 0, 85, 85, 85, 255]);
  const nearlyEqual = [0, 255, 255, 0, 0, 0, 1, 255, 255, 0, 0, 0, 2];
  const deep = rawPng({ width: 2, height: 1, depth: 16, colorType: 2 }, nearlyEqual, { tRNS: [255, 255, 0, 0, 0, 1] });
  assert.deepEqual(rgbaOf(deep), [255, 0, 0, 0, 255, 0, 0, 255]);
});

test('significant bits count only when asked for', () => {
  const bytes = rawPng({ width: 1, height: 1, depth: 8, colorType: 0 }, [0, 130], { sBIT: [1] });
  assert.deepEqual(rgbaOf(bytes), [130, 130, 130, 255]);
  assert.deepEqual(rgbaOf(bytes, { significantBitsOnly: true }), [255, 255, 255, 255]);
});

test('bytes after the end, surplus rows and a damaged comment are passed over', () => {
  const bytes = rawPng({ width: 1, height: 1, depth: 8, colorType: 0 }, [0, 7, 0, 9], { tEXt: [65, 0, 66] });
  bytes[bytes.indexOf('tEXt') + 4] = 67;
  assert.deepEqual(rgbaOf(Buffer.concat([bytes, Buffer.from('Made with Pixel Paint')])), [7, 7, 7, 255]);
});

test('damage is named', () => {
  const good = png(4, 4);
  assert.throws(() => readPng(good.subarray(0, good.length - 15)), /damaged: it is cut short/);
  assert.throws(() => readPng(Buffer.from(good).fill(1, 45, 46)), /damaged: it fails its checksum/);
  assert.throws(() => readPng(rawPng({ width: 1, height: 2, depth: 8, colorType: 0 }, [0, 7])), /cannot be unpacked/);
  assert.throws(() => readWatchPng(good), /only palette and greyscale/);
});

test('a huge image is refused by its header, and pixels that inflate without end are refused', () => {
  assert.throws(
    () => readPng(rawPng({ width: 30000, height: 30000, depth: 8, colorType: 6 }, [])),
    /30000x30000, over the limit/,
  );
  const bomb = rawPng({ width: 8, height: 8, depth: 8, colorType: 0, interlaced: true }, Buffer.alloc(5_000_000));
  assert.throws(() => readPng(bomb), /cannot be unpacked/);
});

test('fuzz: PNG', async () => {
  const folder = fixture('resources', 'resources');
  const samples = readdirSync(folder).flatMap((name) =>
    name.endsWith('.png') ? readFileSync(`${folder}/${name}`) : [],
  );
  await fuzz(samples, (input) => readPng(resealed(input), { significantBitsOnly: true }));
  await fuzz(samples, (input) => unpackBitmap(readWatchPng(resealed(input))));
});
