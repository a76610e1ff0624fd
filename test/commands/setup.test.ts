// The set-up troubles of the official tool, which needs Python, native libraries and an SDK download.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { test } from 'node:test';
import { packageFile } from '../../src/package-root.js';
import { newProjectFiles } from '../../src/project/new-project.js';
import { findCompiler } from '../../src/sdk/compiler.js';
import { useEmptyHome } from '../sdk/homes.js';
import { pebble, startPebble } from '../support/cli.js';
import { scratchFolder, writeTree } from '../support/files.js';

const compiler = findCompiler().path;

function projectWithFont() {
  const files = newProjectFiles('hello', { javascript: true });
  const manifest = JSON.parse(files['package.json']);
  manifest.pebble.targetPlatforms = ['basalt'];
  manifest.pebble.resources.media = [{ type: 'font', name: 'FONT_20', file: 'font.ttf', characterRegex: '[0-9]' }];
  const font = readFileSync(createRequire(import.meta.url).resolve('dejavu-fonts-ttf/ttf/DejaVuSansMono.ttf'));
  return writeTree(join(scratchFolder(), 'hello'), { ...files, 'package.json': manifest, 'resources/font.ttf': font });
}

/** Variables that make the command run this script first. */
function preloading(script: string) {
  const path = join(scratchFolder({ 'preload.cjs': script }), 'preload.cjs');
  return { NODE_OPTIONS: `--require ${JSON.stringify(path)}` };
}

async function buildBundle(cwd: string, env: object) {
  const { code, output } = await pebble(['build', '--no-cache'], {
    cwd,
    env: { ...env, SOURCE_DATE_EPOCH: '1700000000' },
  });
  assert.equal(code, 0, output);
  return { output, bundle: readFileSync(join(cwd, 'build', 'hello.pbw')) };
}

test('a project with a font and JavaScript builds with only the compiler on PATH, whatever Python is told', async () => {
  const [project, bin] = [projectWithFont(), scratchFolder()];
  symlinkSync(compiler, join(bin, 'arm-none-eabi-gcc'));
  const bare = await buildBundle(project, { PATH: bin });
  assert.deepEqual(await buildBundle(project, { PYTHONPATH: '/no/such', PYTHONHOME: '\u{1f40d}' }), bare);
});

test('build and clean work beside an official SDK that has lost its Python', async () => {
  const { env, officialSdks } = useEmptyHome();
  writeTree(officialSdks, { '4.9/sdk-core/manifest.json': { version: '4.9' } });
  const cwd = projectWithFont();
  await buildBundle(cwd, { ...env, PEBBLE_COMPILER: compiler });
  assert.equal((await pebble(['clean'], { cwd, env })).code, 0);
  assert.ok(!existsSync(join(cwd, 'build')));
});

test('--help and --version use no network, start no program and write nothing', async () => {
  const home = scratchFolder();
  const tripwire = `
    const trip = () => { console.error('tripped'); process.exit(9); };
    require('node:net').Socket.prototype.connect = trip;
    require('node:child_process').ChildProcess.prototype.spawn = trip;
    globalThis.fetch = trip;`;
  const env = { ...preloading(tripwire), HOME: home, PEBBLE_HOME: join(home, 'state') };
  for (const args of [['--help'], ['--version'], ['sdk', 'install', '--help']]) {
    const { code, stderr } = await pebble(args, { cwd: home, env });
    assert.deepEqual([code, stderr], [0, '']);
  }
  assert.deepEqual(readdirSync(home), []);
  assert.equal((await pebble(['sdk', 'list', '--server', 'http://127.0.0.1:1'], { env })).code, 9);
});

test('no dependency needs its install script, a C++ compiler or Python', () => {
  // These have a script, but ship their machine code and work without it.
  const prebuilt = ['@julusian/freetype2', '@serialport/bindings-cpp', 'esbuild'];
  const { packages } = JSON.parse(readFileSync(packageFile('package-lock.json'), 'utf8'));
  const scripted = Object.keys(packages).filter(
    (path) => path && packages[path].hasInstallScript && !packages[path].dev,
  );
  assert.deepEqual(scripted.map((path) => path.replace(/.*node_modules\//, '')).sort(), prebuilt);
  for (const name of prebuilt) assert.ok(createRequire(import.meta.url)(name));
});

test('install and logs need none of what Windows lacks: symbolic links, signals or programs on PATH', async (t) => {
  const cwd = writeTree(join(scratchFolder(), 'hello'), newProjectFiles('hello', {}));
  await buildBundle(cwd, {});
  t.after(() => pebble(['kill']));
  await pebble(['ping', '--emulator', 'basalt', '--engine', 'builtin']);
  const phone = (await pebble(['emu-status'])).stdout.match(/127\.0\.0\.1:\d+/)[0];

  const tripwire = `
    const trip = () => { console.error('tripped'); process.exit(9); };
    const fs = require('node:fs');
    fs.symlink = fs.symlinkSync = fs.promises.symlink = process.kill = trip;
    require('node:child_process').ChildProcess.prototype.spawn = trip;
    require('node:module').syncBuiltinESMExports();`;
  const env = { ...preloading(tripwire), PATH: 'C:\\Windows;C:\\Program Files\\nodejs' };
  const install = startPebble(['install', 'build/hello.pbw', '--phone', phone, '--logs'], { cwd, env });
  t.after(() => install.child.kill());
  await install.waitFor(/App install succeeded/);
  await install.waitFor(/hello\.c:\d+> The app has started/);
});

test('an old Node, and a copy that was never built, are explained', async () => {
  const old = await pebble([], {
    env: preloading("Object.defineProperty(process.versions, 'node', { value: '18.0.0' })"),
  });
  assert.match(old.stderr, /^error: pebble needs Node.js 20/);
  const copy = scratchFolder({ 'bin/pebble.js': readFileSync(packageFile('bin', 'pebble.js')) });
  const { status, stderr } = spawnSync(process.execPath, [join(copy, 'bin/pebble.js')], { encoding: 'utf8' });
  assert.equal(status, 1);
  assert.match(stderr, /has not been built.*\n.*without --ignore-scripts/);
});

test('a project with JavaScript builds the same from a package.json in UTF-16', async () => {
  const cwd = projectWithFont();
  const usual = await buildBundle(cwd, {});
  writeTree(cwd, { 'package.json': Buffer.from(`\ufeff${readFileSync(join(cwd, 'package.json'))}`, 'utf16le') });
  assert.deepEqual(await buildBundle(cwd, {}), usual);
});
