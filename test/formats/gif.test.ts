import assert from 'node:assert/strict';
import { test } from 'node:test';
import { readGif } from '../../src/formats/gif.js';
import { forSeeds } from '../support/random.js';
import { gif } from '../support/resources.js';

const palette = [0x000000, 0xffffff];

test("another encoder's pixels are read back, also after its code table has filled", () => {
  forSeeds(40, (random) => {
    const [width, height, colors] = [random.between(1, 150), random.between(1, 150), random.pick([2, 4, 32, 256])];
    const range = random.pick([1, 2, colors]);
    const pixels = Array.from({ length: width * height }, () => random.below(range));
    const bytes = gif(width, height, { palette: Array.from({ length: colors }, (_, index) => index) }, [{ pixels }]);
    assert.ok(Buffer.from(pixels).equals(readGif(bytes).frames[0].indices));
  });
});

test('interlaced rows are put in order', () => {
  const bytes = gif(1, 8, { palette: [0, 1, 2, 3, 4, 5, 6, 7] }, [{ pixels: [0, 4, 2, 6, 1, 3, 5, 7] }]);
  bytes[bytes.indexOf(0x2c) + 9] |= 0x40;
  assert.deepEqual([...readGif(bytes).frames[0].indices], [0, 1, 2, 3, 4, 5, 6, 7]);
});

test('a loop count means repeats after the first play', () => {
  const playsOf = (loop) => readGif(gif(1, 1, { palette, loop }, [{ pixels: [0] }])).playCount;
  assert.deepEqual([undefined, 0, 2].map(playsOf), [1, 0, 3]);
});

test('a huge picture and too many frames are refused', () => {
  const huge = gif(1, 1, { palette }, [{ pixels: [0] }]).fill(0xff, 6, 10);
  assert.throws(() => readGif(huge), /65535x65535, over the limit/);
  assert.throws(() => readGif(gif(1, 1, { palette }, Array(2001).fill({ pixels: [0] }))), /limit of 2000 frames/);
});
