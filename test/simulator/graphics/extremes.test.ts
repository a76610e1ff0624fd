import assert from 'node:assert/strict';
import { test } from 'node:test';
import { PLATFORMS, platformNamed } from '../../../src/platforms.js';
import { circleIn, drawArc, fillRadial } from '../../../src/simulator/graphics/arcs.js';
import { drawBitmap } from '../../../src/simulator/graphics/blit.js';
import { Canvas } from '../../../src/simulator/graphics/canvas.js';
import { drawCircle, fillCircle } from '../../../src/simulator/graphics/circles.js';
import { BLACK, WHITE } from '../../../src/simulator/graphics/color.js';
import { frameLayout } from '../../../src/simulator/graphics/frame-buffer.js';
import { containsPoint, rect } from '../../../src/simulator/graphics/geometry.js';
import { drawFineLine, drawLine } from '../../../src/simulator/graphics/lines.js';
import { fillPolygon } from '../../../src/simulator/graphics/polygons.js';
import { drawRect, fillRect } from '../../../src/simulator/graphics/rectangles.js';
import { drawRotatedBitmap } from '../../../src/simulator/graphics/rotation.js';
import { drawText, measureText } from '../../../src/simulator/text/layout.js';
import { SystemFonts } from '../../../src/simulator/text/system-fonts.js';
import { type Random, seededRandom } from '../../support/random.js';

const fonts = new SystemFonts();
const EXTREMES = [-32768, -32767, -4097, -1, 0, 1, 255, 256, 4095, 4096, 32767];

function anyDrawing(canvas: Canvas, random: Random) {
  const value = () => (random.below(3) === 0 ? random.pick(EXTREMES) : random.between(-40, 220));
  const point = () => ({ x: value(), y: value() });
  const box = () => rect(value(), value(), value(), value());
  const size = () => value() & 0xffff;
  const angle = () => random.word() >> random.below(20);
  // A one-bit bitmap runs past the clip on a round screen, as it does on the watch.
  const format = random.between(canvas.platform.round ? 1 : 0, 7);
  const bitmap = { format, rowSize: size(), data: random.bytes(64), bounds: box(), palette: random.bytes(2) };
  const text = Array.from({ length: random.below(60) }, () => random.pick([...'aW -\n\u200b\u2060漢😀'])).join('');
  const flow = {
    perimeter: { screen: canvas.platform, inset: size() & 0xff },
    paging: { origin: point(), page: box() },
  };
  const style = { font: fonts.get('GOTHIC_18'), overflow: random.below(4), alignment: random.below(4) };
  return random.pick([
    () => drawLine(canvas, point(), point()),
    () => drawFineLine(canvas, point(), point()),
    () => drawRect(canvas, box(), size()),
    () => fillRect(canvas, box(), size(), random.below(256)),
    () => drawCircle(canvas, point(), size()),
    () => fillCircle(canvas, point(), size()),
    () => drawArc(canvas, circleIn(box(), random.below(2)), angle(), angle()),
    () => fillRadial(canvas, circleIn(box(), random.below(2)), size(), angle(), angle()),
    () => fillPolygon(canvas, Array.from({ length: random.below(9) }, point)),
    () => drawBitmap(canvas, bitmap, box()),
    () => drawRotatedBitmap(canvas, bitmap, point(), angle(), point()),
    () => drawText(canvas, text, box(), random.below(2) ? style : { ...style, flow }),
    () => measureText(text, box(), { ...style, flow }),
  ]);
}

test('fuzz: drawing with extreme arguments ends, and keeps inside the clip', () => {
  const runs = 700 * Number(process.env.FUZZ_SCALE ?? 1);
  const clip = rect(20, 30, 70, 60);
  let marked = 0;
  for (let seed = 1; seed <= runs; seed++) {
    const random = seededRandom(seed);
    const canvas = new Canvas(random.pick([...PLATFORMS]));
    const [compositing, antialiased] = [random.below(8), random.below(2) === 0];
    const strokeWidth = random.pick([1, 1, 2, 5, 255]);
    canvas.set({ clip, compositing, antialiased, strokeWidth, strokeColor: WHITE, fillColor: WHITE });
    anyDrawing(canvas, random)();
    const { pixels, width } = canvas.toScreen();
    const outside = (at: number) => !containsPoint(clip, { x: at % width, y: Math.floor(at / width) });
    assert.equal(
      pixels.findIndex((color, at) => (color | BLACK) !== BLACK && outside(at)),
      -1,
      `seed ${seed}`,
    );
    marked += Number(pixels.includes(WHITE));
  }
  assert.ok(marked > runs / 10);
});

test("each frame buffer has its watch's size, and round ones their rows", () => {
  const layouts = Object.fromEntries(PLATFORMS.map((platform) => [platform.name, frameLayout(platform)]));
  assert.deepEqual(
    Object.values(layouts).map(({ byteLength }) => byteLength),
    [3360, 24192, 25944, 3360, 45600, 3360, 67600],
  );
  assert.deepEqual(layouts.chalk.rows[1], { offset: 33, minX: 71, maxX: 108 });
  assert.deepEqual(layouts.gabbro.rows[2], { offset: 520, minX: 102, maxX: 157 });
});

test('`with` puts the settings back, also when drawing fails', () => {
  const canvas = new Canvas(platformNamed('basalt'));
  const before = canvas.state;
  assert.throws(() => canvas.with({ strokeWidth: 9 }, () => assert.equal(canvas.state.strokeWidth, 1)));
  assert.equal(canvas.state, before);
});
