import assert from 'node:assert/strict';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { readPdcSequence } from '../../src/formats/pdc.js';
import { pebble } from '../support/cli.js';
import { scratchFolder } from '../support/files.js';
import { convertOne, gif, png, svg } from '../support/resources.js';

const MOVIE = gif(1, 1, { palette: [0, 0xff0000], loop: 0 }, [{ pixels: [0] }, { pixels: [1] }]);
const cwd = scratchFolder({
  'my art/1.svg': svg('<circle r="5"/>'),
  'my art/2.svg': svg('<text/><circle r="6"/>'),
  'broken.svg': svg('<g>'),
  'a.gif': MOVIE,
  'a.png': png(2, 2),
});
const run = (...args: string[]) => pebble(['convert-resource', ...args], { cwd });

test('a folder of frames becomes a sequence, with warnings by file and line', async () => {
  const { code, stdout, stderr } = await run('my art', 'out/a.pdc', '--frame-duration', '50', '--play-count', '3');
  assert.equal(code, 0);
  assert.match(stdout, /pdc-sequence, 40x40, 2 frames, 3 plays/);
  assert.match(stderr, /2\.svg:2: warning: PDC cannot show text/);
  assert.equal(readPdcSequence(readFileSync(join(cwd, 'out/a.pdc'))).frames[1].durationMs, 50);
});

test('it writes what a build would', async () => {
  await run('a.gif', 'a.apng', '--platform', 'flint');
  const built = await convertOne({ type: 'apng', file: 'a.gif' }, MOVIE, ['flint']);
  assert.deepEqual(readFileSync(join(cwd, 'a.apng')), built.data());
});

test('a failure names the place and writes nothing', async () => {
  const { code, stderr } = await run('broken.svg', 'broken.pdc');
  assert.deepEqual([code, existsSync(join(cwd, 'broken.pdc'))], [1, false]);
  assert.match(stderr, /^broken.svg:3:\d+: error: It is not valid XML/);
});

test('it never writes over a source, and refuses a flag that does not apply', async () => {
  const results = await Promise.all([
    run('a.png', './a.png'),
    run('a.png', 'a.gif'),
    run('a.gif', 'b.apng', '--pixel-height', '9'),
  ]);
  assert.deepEqual(
    results.map(({ code }) => code),
    [2, 2, 2],
  );
  assert.deepEqual([readFileSync(join(cwd, 'a.png')), readFileSync(join(cwd, 'a.gif'))], [png(2, 2), MOVIE]);
});
