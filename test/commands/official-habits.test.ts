import assert from 'node:assert/strict';
import { test } from 'node:test';
import { expandAbbreviations } from '../../src/cli/official-habits.js';
import { createProgram } from '../../src/cli/program.js';
import { pebble } from '../support/cli.js';
import { scratchFolder } from '../support/files.js';

test('a flag may be cut to a start that no other shares', () => {
  const cases = {
    'install --emu basalt --log': 'install --emulator basalt --logs',
    'screenshot --emu=chalk --no-corr': 'screenshot --emulator=chalk --no-correction',
    'sdk uninstall 4.3 --keep': 'sdk uninstall 4.3 --keep-data',
    'install --qemu --e basalt': 'install --qemu --e basalt',
    'notify Title --subtitle --emu': 'notify Title --subtitle --emu',
    'gdb --deb -- --deb': 'gdb --debug -- --deb',
  };
  for (const [typed, meant] of Object.entries(cases)) {
    assert.equal(expandAbbreviations(createProgram(), typed.split(' ')).join(' '), meant);
  }
});

test('project commands that need no SDK still take --sdk', async () => {
  const cwd = scratchFolder();
  assert.equal((await pebble(['new-project', '--sdk', '4.3', '--simp', 'app'], { cwd })).code, 0);
  assert.equal((await pebble(['clean', '--sdk', '4.3'], { cwd: `${cwd}/app` })).code, 0);
});
