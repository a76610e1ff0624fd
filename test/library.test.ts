import assert from 'node:assert/strict';
import { execFile } from 'node:child_process';
import { cpSync, mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { promisify } from 'node:util';
import { packageFile } from '../src/package-root.js';
import { scratchFolder } from './support/files.js';
import { bundle, MockWatch, servePhone } from './support/mock-watch.js';

const node = (cwd, ...args) =>
  promisify(execFile)(process.execPath, args, { cwd }).catch((error) => assert.fail(error.stdout + error.stderr));

test("the manual's example checks against the package's declarations, and runs", async (t) => {
  const [, example] = /```ts\n([\s\S]*?)```/.exec(readFileSync(packageFile('docs', 'library.md'), 'utf8'));
  const mistake = "import { ping } from 'pebble-cli';\n// @ts-expect-error\nping('not a connection');\n";
  const folder = scratchFolder({ 'example.mts': example, 'mistake.mts': mistake, 'build/hello.pbw': bundle() });
  const installed = join(folder, 'node_modules', 'pebble-cli');
  mkdirSync(join(folder, 'node_modules', '@types'), { recursive: true });
  for (const name of ['@types/node', 'ws'])
    symlinkSync(packageFile('node_modules', name), join(folder, 'node_modules', name), 'junction');
  for (const name of ['package.json', 'dist']) cpSync(packageFile(name), join(installed, name), { recursive: true });

  const tsc = packageFile('node_modules', 'typescript', 'bin', 'tsc');
  await node(packageFile(), tsc, '--project', 'tsconfig.library.json', '--outDir', join(installed, 'dist', 'types'));
  await node(folder, tsc, '--strict', '--module', 'nodenext', '--types', 'node', 'example.mts', 'mistake.mts');
  const { stdout } = await node(folder, 'example.mjs', (await servePhone(t, new MockWatch())).flags[1]);
  assert.equal(stdout, 'first line of init\n');
  assert.equal(readFileSync(join(folder, 'hello.png'), 'latin1').slice(1, 4), 'PNG');
});
