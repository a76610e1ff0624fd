import assert from 'node:assert/strict';
import { test } from 'node:test';
import { readApng } from '../../src/formats/apng.js';
import { convertGif } from '../../src/resources/animations/convert.js';
import { picturesOf } from '../../src/resources/pictures.js';
import { fuzz } from '../support/fuzz.js';
import { assertFails, convertOne, gif, png } from '../support/resources.js';

const [CLEAR, RED, BLUE, GREEN, BLACK, WHITE] = [0, 0xf0, 0xc3, 0xcc, 0xc0, 0xff];
const [TO_BACKGROUND, TO_PREVIOUS] = [2, 3];
const MOVIE = gif(3, 1, { palette: [0, 0xfe0101, 0x0000ff, 0], loop: 2 }, [
  { pixels: [1, 1, 0], transparent: 0, delay: 5 },
  { x: 1, w: 2, pixels: [0, 2], transparent: 0, delay: 120, disposal: TO_PREVIOUS },
  { w: 1, pixels: [1], palette: [0, 0x00ff00], delay: 1, disposal: TO_BACKGROUND },
  { x: 2, w: 1, pixels: [0], transparent: 0 },
]);

const apngOf = async (options = {}, platform = 'basalt') =>
  (await convertOne({ type: 'apng', file: 'a.gif', ...options }, MOVIE, [platform])).data();
const played = (data: Buffer) => [...picturesOf(data, assert.fail)].map(({ pixels }) => [...pixels]);

test("a GIF's frames show what a browser would, through transparency, local palettes and both disposals", async () => {
  assert.deepEqual(played(await apngOf()), [
    [RED, RED, CLEAR],
    [RED, RED, BLUE],
    [GREEN, RED, CLEAR],
    [CLEAR, RED, CLEAR],
  ]);
});

test('delays and the loop count carry over, and a frame holds only what changed', async () => {
  const { frames, playCount } = readApng(await apngOf());
  assert.deepEqual([playCount, frames.map(({ delayMs }) => delayMs)], [3, [50, 1200, 10, 100]]);
  assert.deepEqual([frames[1].x, frames[1].width], [2, 1]);
  assert.equal(readApng(await apngOf({ playCount: 0 })).playCount, 0);
});

test('a black-and-white watch gets greyscale, which is all that it can play into a 1Bit bitmap', async () => {
  const data = await apngOf({ type: 'gif' }, 'diorite');
  const [depth, colorType] = data.subarray(24, 26);
  assert.deepEqual([depth, colorType, played(data)[2]], [1, 0, [WHITE, BLACK, WHITE]]);
});

test('a file that is no GIF is named', async () => {
  await assertFails(convertOne({ type: 'apng', file: 'a.gif' }, png(1, 1)), /is a PNG image, not a GIF image/);
});

test('fuzz: GIF', async () => {
  const noise = gif(20, 20, { palette: [1, 2, 3, 4] }, [
    { pixels: Array.from({ length: 400 }, (_, at) => ((at * at) % 7) & 3) },
  ]);
  await fuzz([MOVIE, noise], (input) => convertGif(input, { output: 'apng', color: true }));
});
