import assert from 'node:assert/strict';
import { type TestContext, test } from 'node:test';
import { Launcher } from '../../../src/build/c/launcher.js';
import { scratchFolder } from '../../support/files.js';

function launcherFor(t: TestContext, minutes = 1) {
  const launcher = new Launcher({ cwd: scratchFolder({ 'a.c': '' }), env: process.env, minutes });
  t.after(() => launcher.close());
  return launcher;
}

test('arguments arrive as they are, whatever a shell would make of them', async (t) => {
  const launcher = launcherFor(t);
  const odd = ['*.c', '$HOME', '`id`', '$(id)', ' a  b ', 'back\\slash\\', `"'`, '; exit', '-n', 'é🙂', '>x', '#'];
  for (const args of [odd, ['two\nlines', ''], odd]) {
    const ending = await launcher.run('printf', ['[%s]', ...args]);
    assert.deepEqual(ending, { succeeded: true, output: args.map((arg) => `[${arg}]`).join('') });
  }
});

test('a program that fails, is missing, is killed or never ends is told apart', async (t) => {
  const launcher = launcherFor(t);
  assert.deepEqual(await launcher.run('sh', ['-c', 'cat; echo no >&2; exit 3']), { succeeded: false, output: 'no\n' });
  assert.equal((await launcher.run('./missing', [])).trouble, 'could not be started (ENOENT)');
  assert.equal((await launcher.run('sh', ['-c', 'kill -9 $$'])).trouble, 'was stopped by SIGKILL');
  assert.equal((await launcher.run('yes', [])).succeeded, false);
  assert.equal((await launcherFor(t, 0.001).run('sleep', ['2'])).trouble, 'took over 0.001 minutes');
});
