import assert from 'node:assert/strict';
import { cpSync, existsSync, readdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { cleanProject } from '../../src/build/clean.js';
import { build, buildProblems, sampleProject } from '../support/builds.js';
import { scratchFolder, writeTree } from '../support/files.js';

const clean = (root: string) => cleanProject(root, () => {});
const filesIn = (folder: string) => readdirSync(folder, { recursive: true }).map((name) => name.replaceAll('\\', '/'));

test('clean removes every kind of build, and keeps what is not ours', async () => {
  const root = sampleProject();
  for (const options of [{}, { debug: true, platforms: ['basalt'] }]) await build(root, options);
  writeTree(root, { 'build/notes.txt': '', 'build/sample-release.pbw': '', 'build/basalt/shot.png': '' });
  assert.deepEqual(await clean(root), ['basalt', 'notes.txt', 'sample-release.pbw']);
  assert.deepEqual(filesIn(join(root, 'build')).sort(), [
    'basalt',
    'basalt/shot.png',
    'notes.txt',
    'sample-release.pbw',
  ]);
});

test('clean leaves no folder after a failed build, and makes none when there was no build', async () => {
  const root = sampleProject({ 'src/c/main.c': 'broken' });
  await buildProblems(root);
  for (const _ of ['after the failure', 'again']) {
    assert.deepEqual(await clean(root), []);
    assert.deepEqual(readdirSync(root).sort(), ['package.json', 'src']);
  }
});

test("cleaning a copy of a built project leaves the original's build alone", async () => {
  const root = sampleProject();
  await build(root);
  const copy = join(scratchFolder(), 'sample');
  cpSync(root, copy, { recursive: true });
  await clean(copy);
  assert.equal(existsSync(join(copy, 'build')), false);
  assert.ok((await build(root)).upToDate);
});

test('where build is a link, clean keeps the link and the rest of its target', async () => {
  const [root, elsewhere] = [sampleProject(), scratchFolder({ 'thesis.tex': '' })];
  symlinkSync(elsewhere, join(root, 'build'), 'junction');
  await build(root);
  await clean(root);
  assert.deepEqual(filesIn(join(root, 'build')), ['thesis.tex']);
});
