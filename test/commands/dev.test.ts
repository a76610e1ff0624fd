import assert from 'node:assert/strict';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { mainWith, sampleProject } from '../support/builds.js';
import { pebble, startPebble } from '../support/cli.js';
import { writeTree } from '../support/files.js';

const logging = (text: string) => mainWith(`window_stack_push(window_create(), false); APP_LOG(100, ${text});`);

test('dev installs each save on the watch, outlives a build error, and leaves the full bundle alone', async (context) => {
  // Diorite runs aplite's apps.
  const root = sampleProject({ 'src/c/main.c': logging('"first"') }, { targetPlatforms: ['aplite', 'chalk'] });
  const running = startPebble(['dev', '--emulator', 'diorite', '--engine', 'builtin'], { cwd: root });
  context.after(async () => {
    running.child.kill();
    await pebble(['kill']);
  });
  await running.waitFor(/main\.c:4> first/);
  assert.match(running.seen.stderr, /http:\/\/127\.0\.0\.1:\d+\//);

  writeTree(root, { 'src/c/main.c': logging('oops') });
  await running.waitFor(/'oops' undeclared/);
  writeTree(root, { 'src/c/main.c': logging('"sum %d", (int)strtol("0x2a", NULL, 0)') });
  await running.waitFor(/main\.c:4> sum 42/);
  assert.equal((await running.interrupt()).code, 0);
  const bundles = readdirSync(join(root, 'build')).filter((name) => name.endsWith('.pbw'));
  assert.deepEqual(bundles, ['sample_aplite.pbw']);
});
