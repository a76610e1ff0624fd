import assert from 'node:assert/strict';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { before, test } from 'node:test';
import { GifReader } from 'omggif';
import { PNG } from 'pngjs';
import { PLATFORMS } from '../../src/platforms.js';
import { pebble, startPebble } from '../support/cli.js';
import { scratchFolder } from '../support/files.js';

const parent = scratchFolder();
const cwd = join(parent, 'hello');

async function succeed(args: string[], folder = cwd) {
  const { code, output } = await pebble(args, { cwd: folder });
  assert.equal(code, 0, output);
  return output;
}

before(() => succeed(['new-project', '--javascript', 'hello'], parent));

test('new-project, build, install --phone, logs and screenshot work end to end on the built-in watch', async (t) => {
  await succeed(['build']);
  const phone = startPebble(['phone', '--platform', 'basalt', '--engine', 'builtin', '--port', '0']);
  t.after(() => phone.interrupt());
  const [, address] = await phone.waitFor(/ws:\/\/([\d.:]+)/);

  const install = startPebble(['install', '--phone', address, '--logs'], { cwd });
  await install.waitFor(/App install succeeded\./);
  await install.waitFor(/\.c:\d+> .*phone/i);
  await install.waitFor(/pkjs> src\/pkjs\/index\.js:\d+/);
  assert.equal((await install.interrupt()).code, 0);

  await succeed(['screenshot', '--phone', address, '--no-correction', 'screen.png']);
  const { width, height, data } = PNG.sync.read(readFileSync(join(cwd, 'screen.png')));
  assert.deepEqual([width, height, data.includes(0), data.includes(255)], [144, 168, true, true]);
  assert.equal((await pebble(['ping', '--phone', address])).output, 'Pong!\n');

  const logs = startPebble(['logs', '--phone', address], { cwd });
  const sources = readdirSync(join(cwd, 'src', 'c')).filter((name) => name.endsWith('.c'));
  const main = sources
    .map((name) => join(cwd, 'src', 'c', name))
    .find((path) => readFileSync(path, 'utf8').includes('int main'));
  const original = readFileSync(main, 'utf8');
  t.after(() => writeFileSync(main, original));
  writeFileSync(main, original.replace(/int main\(void\) \{/, '$& free(malloc(heap_bytes_used()) + 1);'));
  await pebble(['install', '--phone', address], { cwd });
  await pebble(['install', '--phone', address], { cwd });
  const line = original.split('\n').findIndex((text) => text.includes('int main')) + 1;
  await logs.waitFor(new RegExp(`Invalid free: .* at main \\(.*\\.c:${line}\\)`));
  await logs.interrupt();
});

test('screenshot --all-platforms gives a picture for each platform, the same bytes every time', async () => {
  const face = join(parent, 'face');
  await succeed(['new-project', '--watchface', 'face'], parent);
  const shoot = async (folder: string, ...flags: string[]) => {
    await succeed(['screenshot', '--all-platforms', folder, ...flags], face);
    return PLATFORMS.map(({ name }) => readFileSync(join(face, folder, `${name}.png`)));
  };
  const [first, again, later] = [
    await shoot('a'),
    await shoot('b', '--gif-all-platforms', '--gif-fps', '5'),
    await shoot('c', '--at', '2030-01-01 23:45'),
  ];
  assert.deepEqual(
    first.map((bytes) => PNG.sync.read(bytes).width),
    PLATFORMS.map(({ width }) => width),
  );
  assert.deepEqual(again, first);
  assert.notDeepEqual(later[0], first[0]);

  const film = new GifReader(readFileSync(join(face, 'b', 'chalk.gif')));
  const delays = Array.from({ length: film.numFrames() }, (_, frame) => film.frameInfo(frame).delay);
  assert.deepEqual([delays.length, delays[0] + delays[1]], [2, 700]);
});
