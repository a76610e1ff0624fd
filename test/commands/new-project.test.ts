import assert from 'node:assert/strict';
import { readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { unzipSync } from 'fflate';
import { buildProject } from '../../src/build/build.js';
import { APP_FLAGS, readAppBinary } from '../../src/formats/app-binary.js';
import { type NewProjectOptions, newProjectFiles } from '../../src/project/new-project.js';
import { createFolder, packageName } from '../../src/project/scaffold.js';
import { useEmptyHome } from '../sdk/homes.js';
import { pebble } from '../support/cli.js';
import { scratchFolder } from '../support/files.js';

useEmptyHome();

async function createAndBuild(title: string, options: NewProjectOptions) {
  const root = join(scratchFolder(), title);
  createFolder(root, newProjectFiles(title, options));
  const warn = (warning) => assert.fail(warning.message);
  const { output, warnings } = await buildProject(root, { warn, werror: true });
  assert.deepEqual(warnings, []);
  const files = unzipSync(readFileSync(output));
  return { files, header: readAppBinary(Buffer.from(files['basalt/pebble-app.bin'])).header };
}

const { watchface, hasJs, hasWorker, rocky } = APP_FLAGS;
const TEMPLATES: [NewProjectOptions, flags: number, platforms: number][] = [
  [{}, 0, 7],
  [{ javascript: true, worker: true }, hasJs | hasWorker, 7],
  [{ simple: true, worker: true }, hasWorker, 7],
  [{ simple: true, watchface: true, javascript: true }, watchface | hasJs, 7],
  [{ watchface: true, javascript: true, worker: true }, watchface | hasJs | hasWorker, 7],
  [{ rocky: true }, watchface | hasJs | rocky, 4],
];

for (const [options, flags, platforms] of TEMPLATES) {
  test(`the template builds without a warning: ${Object.keys(options).join(', ') || 'default'}`, async () => {
    const { files, header } = await createAndBuild('hello', options);
    assert.equal(header.flags & (watchface | hasJs | hasWorker | rocky), flags);
    assert.equal(Object.keys(files).filter((name) => name.endsWith('/pebble-app.bin')).length, platforms);
  });
}

test('a name with quotes, template marks and emoji reaches the watch as it was typed', async () => {
  const title = `-O'Café "$&" {{name}} ⌚🙂`;
  assert.equal((await createAndBuild(title, { javascript: true })).header.name, title);
});

test('the package name is one that npm and CMake accept', () => {
  const names = ['My Face', "Café O'Clock", 'snake_case', '_x.y_', '⌚', 'a'.repeat(300)].map(packageName);
  assert.deepEqual(names, ['my-face', 'cafe-oclock', 'snake_case', 'x-y', 'app', 'a'.repeat(64)]);
});

test('each project has its own UUID, and a schema for editors', () => {
  const [first, second] = [1, 2].map(() => newProjectFiles('hello', {}));
  const manifest = JSON.parse(first['package.json']);
  assert.notEqual(manifest.pebble.uuid, JSON.parse(second['package.json']).pebble.uuid);
  const schema = JSON.parse(first[manifest.$schema.replace('./', '')]);
  for (const key of Object.keys(manifest.pebble)) assert.ok(key in schema.properties.pebble.properties, key);
});

test('no placeholder is left in any file', () => {
  for (const [options] of TEMPLATES) {
    assert.doesNotMatch(Object.values(newProjectFiles('hello', { ...options, ai: true })).join(''), /\{\{\w+\}\}/);
  }
});

test('new-project needs no other program, and writes only the project', async () => {
  const cwd = scratchFolder();
  const env = { PATH: scratchFolder(), PEBBLE_HOME: join(cwd, 'home') };
  const { code, stdout } = await pebble(['new-project', '--c', '--ai', '--worker', 'apps/My App'], { cwd, env });
  assert.deepEqual([code, stdout], [0, 'Created new project apps/My App\n']);
  const files = readdirSync(cwd, { recursive: true, withFileTypes: true }).filter((entry) => entry.isFile());
  assert.deepEqual(files.map(({ name }) => name).sort(), [
    ...['.gitignore', 'CLAUDE.md', 'CMakeLists.txt', 'README.md', 'my-app.c', 'my-app_worker.c'],
    ...['package.json', 'package.schema.json', 'pebble.mdc'],
  ]);
});

test('nothing is overwritten: not a file, an empty folder or a broken link', () => {
  const parent = scratchFolder({ file: 'mine', 'full/a': 'mine' });
  symlinkSync(join(parent, 'nowhere'), join(parent, 'link'), 'junction');
  for (const path of [join(parent, 'file'), join(parent, 'full'), join(parent, 'link'), scratchFolder()]) {
    assert.throws(() => createFolder(path, { a: 'new' }), /already exists/);
  }
  assert.deepEqual(readdirSync(parent).sort(), ['file', 'full', 'link']);
  assert.equal(readFileSync(join(parent, 'full/a'), 'utf8'), 'mine');
});

test('a failure halfway leaves no folder', () => {
  const parent = scratchFolder();
  assert.throws(() => createFolder(join(parent, 'app'), { a: '', 'a/b': '' }), /Cannot create/);
  assert.throws(() => createFolder(join(parent, 'a'.repeat(300)), { a: '' }), /its name is too long/);
  assert.deepEqual(readdirSync(parent), []);
});

test('what cannot be created is refused up front', async () => {
  const cwd = scratchFolder();
  const cases = [
    [['--alloy', 'app'], 1, /Alloy .* not supported/],
    [['--rocky', '--worker', 'app'], 2, /--rocky.* cannot be used with .*--worker/],
    [['two\nlines'], 2, /control character/],
  ] as const;
  for (const [args, expectedCode, message] of cases) {
    const { code, stderr } = await pebble(['new-project', ...args], { cwd });
    assert.equal(code, expectedCode);
    assert.match(stderr, message);
  }
  assert.deepEqual(readdirSync(cwd), []);
});

test('what a killed run left is cleared away by the next, and nothing else is', () => {
  const [dead, alive] = [2 ** 22 + 1, process.ppid];
  const kept = [`.pebble-new-${alive}`, `.pebble-new-${dead}-notes`];
  const names = [`.pebble-new-${dead}`, `.pebble-new-${process.pid}`, ...kept];
  const parent = scratchFolder(Object.fromEntries(names.map((name) => [`${name}/half`, ''])));
  createFolder(join(parent, 'app'), { a: '' });
  assert.deepEqual(readdirSync(parent).sort(), [...kept, 'app'].sort());
  assert.deepEqual(readdirSync(join(parent, 'app')), ['a']);
});
