import assert from 'node:assert/strict';
import { test } from 'node:test';
import { unpackBitmap } from '../../src/formats/bitmap.js';
import { readPbi } from '../../src/formats/pbi.js';
import { readWatchPng } from '../../src/formats/watch-png.js';
import { officialPaletteOrder } from '../../src/resources/bitmaps/palette-order.js';
import { assertFails, convertOne, png, rawPng } from '../support/resources.js';

const [CLEAR, BLACK, WHITE] = [0, 0xc0, 0xff];
const colors = (count: number) => png(count, 1, (x) => BLACK + x);
const bitmap = (options, content = colors(5), platforms?: string[]) =>
  convertOne({ type: 'bitmap', file: 'a.png', ...options }, content, platforms);

/** A black box in a transparent picture of 12 by 10. */
const box = (left: number, top: number, right: number, bottom: number) =>
  png(12, 10, (x, y) => (x >= left && x < right && y >= top && y < bottom ? BLACK : CLEAR));

async function cropOf(content: Buffer) {
  const { data, warnings } = await convertOne({ type: 'pbi', file: 'a.png' }, content);
  const { x, y, width, height } = readPbi(data());
  return { region: [x, y, width, height], warnings: warnings.map(({ message }) => message) };
}

test('too many colours for the format asked says how many, and which format would do', async () => {
  await assertFails(
    bitmap({ memoryFormat: '2BitPalette' }),
    /too many colours .*: 5, where 4 fit. \| Use "4BitPalette"/,
  );
  await assertFails(bitmap({ memoryFormat: 'SmallestPalette' }, colors(17)), /17, where 16 fit. \| Use "8Bit"/);
});

test('impossible combinations are refused', async () => {
  await assertFails(bitmap({ storageFormat: 'png', memoryFormat: '1Bit' }), /cannot be combined .* Use "1BitPalette"/);
  await assertFails(bitmap({ storageFormat: 'png', spaceOptimization: 'memory' }), /cannot be combined .* Remove one/);
  await assertFails(bitmap({ memoryFormat: '8Bit' }, colors(2), ['basalt', 'flint']), /cannot draw .* concerns flint/);
  await assertFails(bitmap({ spaceOptimization: 'memroy' }), /Did you mean "memory"/);
});

test('a format may be written in any letter case', async () => {
  assert.equal(readWatchPng((await bitmap({ memoryFormat: '8bit' })).data()).format, '8Bit');
});

test('an image over the pixel limit is refused by name', async () => {
  const huge = rawPng({ width: 2049, height: 2048, depth: 8, colorType: 0 }, []);
  await assertFails(
    bitmap({}, huge),
    /^Resource IT \(a.png\): The image is 2049x2048, over the limit of 4194304 pixels/,
  );
});

test("a PBI's palette is in the order of a Python set", () => {
  assert.deepEqual(officialPaletteOrder([255, 192, 0]), [192, 0, 255]);
  assert.deepEqual(officialPaletteOrder([240, 192, 204, 255, 0, 224, 223]), [0, 192, 224, 223, 204, 240, 255]);
});

test('the older types crop as the official converter does, and warn where that cuts the picture', async () => {
  assert.deepEqual(await cropOf(box(2, 1, 7, 9)), { region: [2, 1, 9, 8], warnings: [] });
  const { region, warnings } = await cropOf(box(0, 0, 12, 7));
  assert.deepEqual(region, [0, 0, 9, 7]);
  assert.match(warnings[0], /cuts 3 visible columns/);
});

test('cropping never gives a negative size', async () => {
  assert.deepEqual((await cropOf(box(9, 0, 12, 2))).region, [9, 0, 3, 2]);
  assert.deepEqual((await cropOf(box(0, 0, 0, 0))).region, [0, 0, 0, 0]);
});

test('png-trans gives a white and a black mask, whatever colours its name has', async () => {
  const { data } = await convertOne(
    { type: 'png-trans', name: 'WHITE_KING', file: 'a.png' },
    png(3, 1, (x) => [WHITE, CLEAR, BLACK][x]),
  );
  const masks = [0, 1].map((index) =>
    [...unpackBitmap(readPbi(data(index))).pixels].map((color) => Number(color === WHITE)),
  );
  assert.deepEqual(masks, [
    [1, 0, 0],
    [0, 0, 1],
  ]);
});
