import assert from 'node:assert/strict';
import { chmodSync, existsSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { findCompiler } from '../../src/sdk/compiler.js';
import { pebble } from '../support/cli.js';
import { scratchFolder } from '../support/files.js';

function script(body: string) {
  const path = join(scratchFolder({ program: `#!/bin/sh\n${body}\n` }), 'program');
  chmodSync(path, 0o755);
  return path;
}

async function problems(env = {}, cwd?: string) {
  const { code, stdout } = await pebble(['doctor', '--json'], { env, cwd });
  const found = JSON.parse(stdout).checks.filter(({ status }) => status === 'problem');
  assert.equal(code, found.length > 0 ? 1 : 0);
  return Object.fromEntries(found.map(({ name, detail, hint }) => [name, `${detail}\n${hint}`]));
}

test('doctor passes a working set-up, and writes nothing', async () => {
  const home = join(scratchFolder(), 'home');
  const { code, stdout } = await pebble(['doctor'], { env: { PEBBLE_HOME: home } });
  assert.match(stdout, /^ok +Compiler +gcc [\d.]+ compiles and links with newlib/m);
  assert.match(stdout, /^note +Real firmware .*built-in watch/m);
  assert.deepEqual([code, existsSync(home)], [0, false]);
});

test('doctor says how to install a missing compiler', async () => {
  assert.match((await problems({ PATH: scratchFolder() })).Compiler, /was not found\.\nInstall /);
});

test('doctor reports every fault in one run, and names the library that QEMU lacks', async () => {
  const complaint =
    'qemu-pebble: error while loading shared libraries: libSDL2-2.0.so.0: cannot open shared object file';
  const project = scratchFolder({ 'package.json': '{"pebble": {\n"uuid": 5,}}' });
  const found = await problems(
    {
      PEBBLE_COMPILER: script(`exec "${findCompiler().path}" -nostdinc "$@"`),
      PEBBLE_QEMU_PATH: script(`echo "${complaint}" >&2; exit 127`),
      PEBBLE_ACTIVE_SDK: '4.9',
      PEBBLE_HOME: join(project, 'package.json', 'home'),
    },
    project,
  );
  assert.deepEqual(Object.keys(found), ['State folder', 'Compiler', 'Project', 'Chosen SDK', 'QEMU']);
  assert.match(found.Compiler, /locale\.h.*newlib, may be missing/s);
  assert.match(found.Project, /package\.json:2: This is not valid JSON/);
  assert.match(found.QEMU, /libSDL2-2\.0\.so\.0/);
});

test('doctor reports damaged settings once', async () => {
  const found = await problems({ PEBBLE_HOME: scratchFolder({ 'settings.json': '{"phone": }' }) });
  assert.deepEqual(Object.keys(found), ['Settings']);
});
