import assert from 'node:assert/strict';
import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { scratchFolder } from '../support/files.js';
import { appInfo, failures, load, packageJson, projectWith } from '../support/projects.js';

test('without a build script, src/c, worker_src and src/pkjs are built', async () => {
  const files = ['src/c/ui/dial.c', 'src/c/._main.c', 'worker_src/c/steps.c', 'src/pkjs/index.js', 'src/pkjs/api.js'];
  const root = projectWith(Object.fromEntries(files.map((name) => [name, ''])));
  symlinkSync(join(root, 'src'), join(root, 'src/c/loop'), 'junction');
  const { basalt, js, project } = await load(root);
  assert.deepEqual(basalt.main.sources, ['src/c/main.c', 'src/c/ui/dial.c']);
  assert.deepEqual(basalt.worker.sources, ['worker_src/c/steps.c']);
  assert.deepEqual(js, { kind: 'bundle', entry: 'src/pkjs/index.js' });
  assert.ok(project.consulted.folders.includes(join(root, 'src/c/ui')));
  assert.ok(project.consulted.files.includes(join(root, 'wscript')));
});

test('the older layout has C in src and one plain script in src/js', async () => {
  const root = scratchFolder({ 'appinfo.json': appInfo(), 'src/face.c': '', 'src/js/pebble-js-app.js': '' });
  const { basalt, js } = await load(root);
  assert.deepEqual(basalt.main.sources, ['src/face.c']);
  assert.deepEqual(js, { kind: 'scripts', files: ['src/js/pebble-js-app.js'], extras: [] });
});

test('modules with no entry are an error, not an app without its JavaScript', async () => {
  const [problem] = await failures(() => load(projectWith({ 'src/pkjs/weather.js': '' })));
  assert.match(problem.message, /has JavaScript \(src.pkjs.weather\.js\) but no entry/);
});

test('a package exports its headers and scripts', async () => {
  const manifest = packageJson({ projectType: 'package', uuid: undefined });
  const { exports } = await load(projectWith({ 'package.json': manifest, 'include/t.h': '', 'src/js/index.js': '' }));
  assert.deepEqual(exports, { headers: ['include/t.h'], js: ['src/js/index.js'] });
});

test("an IDE's CMakeLists.txt is not taken for the build script", async () => {
  const { basalt, warnings } = await load(projectWith({ 'CMakeLists.txt': 'project(x)\nadd_executable(x other.c)\n' }));
  assert.match(warnings[0].message, /is ignored/);
  assert.deepEqual(basalt.main.sources, ['src/c/main.c']);
});

test("only the project's own platforms can be asked for", async () => {
  const { project } = await load(projectWith(), { platforms: ['chalk'] });
  assert.deepEqual([...project.recipe.targets.keys()], ['chalk']);
  const [problem] = await failures(() => load(projectWith(), { platforms: ['emery'] }));
  assert.match(problem.message, /not built for emery, only for basalt, chalk/);
});
