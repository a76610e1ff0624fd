import assert from 'node:assert/strict';
import { readFileSync, realpathSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { pebble } from '../support/cli.js';
import { scratchFolder } from '../support/files.js';
import { packageJson } from '../support/projects.js';

test('a wrong command line says what to type, and exits with 2', async () => {
  const slips = {
    biuld: 'Did you mean build?',
    'create face': 'Did you mean `pebble new-project NAME`?',
    xyzzy: '`pebble --help` lists the commands.',
    'sdk uninstall': 'Usage: pebble sdk uninstall [options] <version>. `pebble sdk uninstall --help` says more.',
    'new-project My Face': 'Put quotes around a name or text that has spaces.',
    'install -emulator basalt': 'Did you mean --emulator, with two dashes?',
    '--emulator basalt install': 'Flags go after the command: pebble COMMAND --emulator',
    'install basalt': 'Try: pebble install --emulator basalt',
    'install 192.0.2.1': 'Try: pebble install --phone 192.0.2.1',
    'install .': "Leave it out: in a project's folder, `pebble install` builds the app and installs it.",
    'emu-battery 50': 'It takes only flags: --percent <number>, --charging.',
    'config engine quemu': 'Did you mean "qemu"?',
    'config cache-size lots': 'Give a number. Size limit of the build cache, in MB.',
    'build chalk': 'Try: pebble build --platform chalk',
  };
  for (const [line, advice] of Object.entries(slips)) {
    const { code, stderr } = await pebble(line.split(' '));
    assert.deepEqual([code, stderr.split('\n')[1]], [2, `  ${advice}`]);
  }
});

test("in the folder above a project, the error names the project's folder", async () => {
  const { stderr } = await pebble(['build'], { cwd: scratchFolder({ 'My Face/package.json': packageJson() }) });
  assert.match(stderr, /Go into the project's folder first: cd "My Face"/);
});

test('a file named build is named, and kept', async () => {
  const cwd = scratchFolder({ 'package.json': packageJson(), build: 'make all' });
  for (const command of ['build', 'clean']) {
    assert.match((await pebble([command], { cwd })).stderr, /^build: error: This file has the name that the build/);
  }
  assert.equal(readFileSync(join(cwd, 'build'), 'utf8'), 'make all');
});

test('a current folder that was deleted is explained', { skip: process.platform === 'win32' }, async () => {
  const preload = join(
    scratchFolder({ 'gone.cjs': "process.chdir('.'); require('fs').rmdirSync(process.env.GONE)" }),
    'gone.cjs',
  );
  const cwd = scratchFolder();
  const env = { GONE: cwd, NODE_OPTIONS: `--require ${JSON.stringify(preload)}` };
  const { stderr } = await pebble(['clean'], { cwd, env });
  assert.match(stderr, /^error: The current folder no longer exists/);
});

test('a screenshot replaces no file of another kind', async () => {
  const cwd = scratchFolder({ 'main.c': 'mine' });
  const { code, stderr } = await pebble(['screenshot', 'main.c'], { cwd });
  assert.deepEqual([code, stderr.split('\n')[0]], [2, "error: main.c exists, and its name is not a PNG file's."]);
});

test('a path that is saved as a setting holds in any folder', async () => {
  const cwd = realpathSync(scratchFolder());
  const env = { PEBBLE_HOME: scratchFolder() };
  await pebble(['config', 'compiler', 'tools/gcc'], { cwd, env });
  assert.equal((await pebble(['config', 'compiler'], { env })).stdout, `${join(cwd, 'tools/gcc')}\n`);
});
