import assert from 'node:assert/strict';
import { chmodSync, existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { ensureBuilt } from '../../src/commands/ensure-built.js';
import { findCompiler } from '../../src/sdk/compiler.js';
import { build, mainWith, sampleProject, withEnvironment } from '../support/builds.js';
import { pebble, startPebble } from '../support/cli.js';
import { scratchFolder, writeTree } from '../support/files.js';

const env = { SOURCE_DATE_EPOCH: '1700000000' };
const bundleOf = (root: string) => readFileSync(join(root, 'build/sample.pbw'));
const UNIX_ONLY = { skip: process.platform === 'win32' };

/** A compiler that runs `script` in place of each compile, and is otherwise the real one. */
function compilerThat(script: string) {
  const text = `#!/bin/sh\ncase " $* " in *" -c "*) ${script};; esac\nexec '${findCompiler().path}' "$@"\n`;
  const path = join(scratchFolder({ gcc: text }), 'gcc');
  chmodSync(path, 0o755);
  return path;
}

test('build works from a subfolder, reports memory, and then has nothing to do', async () => {
  const root = sampleProject({ 'src/c/main.c': mainWith('int unused;') });
  const cwd = join(root, 'src');
  const first = await pebble(['build'], { cwd });
  assert.equal(first.code, 0);
  const [, used, free] = /basalt +(\d+) of 64 KB +([\d,]+) +4,092 of 1024 KB\nBuilt \.\..build.sample\.pbw\n$/.exec(
    first.stdout,
  );
  assert.equal(Number(used) + Number(free.replace(',', '')), 65536);
  assert.match(
    first.stderr,
    /^c.main\.c:4:7: warning: unused variable 'unused' \[-Wunused-variable\]\n +int unused;\n +\^\n$/,
  );

  const second = await pebble(['build'], { cwd, env: { PEBBLE_DEBUG: '1' } });
  assert.match(second.stdout, /sample\.pbw is up to date\.\n$/);
  assert.equal(second.stderr, first.stderr);
  assert.match(
    (await pebble(['analyze-size'], { cwd })).stdout,
    new RegExp(`${used} bytes of RAM.*main +src.c.main\\.c`, 's'),
  );
  assert.equal((await pebble(['build', '--werror'], { cwd })).code, 1);
  assert.equal((await pebble(['build', '--platform', 'basalte'], { cwd })).code, 2);
  assert.equal((await pebble(['clean'], { cwd })).code, 0);
  assert.equal(existsSync(join(root, 'build')), false);
});

test('builds that start at once both succeed, and one does the work', async () => {
  const root = sampleProject({}, { targetPlatforms: ['aplite', 'basalt'] });
  const runs = await Promise.all([1, 2].map(() => pebble(['build', '-v'], { cwd: root, env })));
  assert.deepEqual(
    runs.map(({ code }) => code),
    [0, 0],
  );
  assert.equal(runs.filter(({ stderr }) => stderr.includes('compile src')).length, 1);
});

test('a killed build leaves the old bundle, and the next build needs no clean', async () => {
  const root = sampleProject();
  await pebble(['build'], { cwd: root, env });
  for (const [signal, moment] of [
    ['SIGKILL', /^compile/m],
    ['SIGINT', /^link/m],
  ] as const) {
    const before = bundleOf(root);
    writeTree(root, { 'src/c/main.c': mainWith(`APP_LOG(1, "${signal}");`) });
    const running = startPebble(['build', '-v'], { cwd: root, env });
    await running.waitFor(moment);
    running.child.kill(signal);
    await running.finished;
    const left = bundleOf(root);
    assert.equal((await pebble(['build'], { cwd: root, env })).code, 0);
    assert.ok(bundleOf(root).includes(signal));
    assert.ok(left.equals(before) || left.equals(bundleOf(root)));
  }
  assert.ok(!readdirSync(join(root, 'build/.pebble')).some((name) => name.startsWith('lock')));
});

test(
  'a compiler that fails in silence, crashes or finds the disk full is reported with a cause',
  UNIX_ONLY,
  async () => {
    const root = sampleProject();
    const failures = [
      ['exit 1', /main\.c: error: The compiler failed\.\n +It printed nothing/],
      ['kill -SEGV $$', /was stopped by SIGSEGV, working on src.c.main\.c for basalt/],
      ["echo \"as: can't write 4 bytes to 0.o: 'No space left on device'\"; exit 1", /the disk is full/],
    ] as const;
    for (const [script, expected] of failures) {
      const { code, stderr } = await pebble(['build'], { cwd: root, env: { PEBBLE_COMPILER: compilerThat(script) } });
      assert.equal(code, 1);
      assert.match(stderr, expected);
    }
  },
);

test('build --watch builds again on a save, and ends on Ctrl-C', UNIX_ONLY, async () => {
  const root = sampleProject({ 'src/c/main.c': mainWith('oops++;') });
  const running = startPebble(['build', '--watch'], { cwd: root });
  await running.waitFor(/'oops' undeclared.*Watching for changes/s);
  writeTree(root, { 'src/c/main.c': mainWith() });
  await running.waitFor(/Built build.sample\.pbw/);
  assert.equal((await running.interrupt()).code, 0);
});

test('installing takes the bundle as it was built, and builds again only after a change', async () => {
  const source = (text) => mainWith(`#ifdef DEMO\nAPP_LOG(1, "demo");\n#endif\n${text}`);
  const root = sampleProject({ 'src/c/main.c': source('') });
  await withEnvironment({ CFLAGS: '-DDEMO' }, () => build(root, { werror: true }));
  assert.ok(readFileSync(await ensureBuilt(root)).includes('demo\0'));
  writeTree(root, { 'src/c/main.c': source('int unused;') });
  await assert.rejects(ensureBuilt(root), /-Werror=unused-variable/);
});
