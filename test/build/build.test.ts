import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync, rmSync, symlinkSync } from 'node:fs';
import { basename, join } from 'node:path';
import { test } from 'node:test';
import { writeCompileCommands } from '../../src/build/editor-support.js';
import { APP_FLAGS } from '../../src/formats/app-binary.js';
import { stm32Crc } from '../../src/formats/crc.js';
import { readElf } from '../../src/formats/elf.js';
import { readResourcePack, resourcePackCrc } from '../../src/formats/resource-pack.js';
import { readSymbols } from '../../src/formats/symbols.js';
import { PLATFORM_NAMES, platformNamed } from '../../src/platforms.js';
import {
  build,
  buildProblems,
  mainWith,
  manifestWith,
  sampleProject,
  UUID,
  withEnvironment,
} from '../support/builds.js';
import { scratchFolder, writeTree } from '../support/files.js';

const WORKER = '#include <pebble_worker.h>\nint main(void) { worker_event_loop(); }\n';
const TRUNCATING = mainWith('char text[4]; snprintf(text, sizeof text, "%d items", rand()); APP_LOG(1, "%s", text);');

test('the bundle has a sound binary, pack and manifest for every platform, from one compile', async () => {
  const root = sampleProject(
    { 'resources/note.txt': 'hello' },
    {
      targetPlatforms: PLATFORM_NAMES,
      watchapp: { watchface: true },
      resources: { media: [{ type: 'raw', name: 'NOTE', file: 'note.txt' }] },
    },
  );
  const built = await withEnvironment({ SOURCE_DATE_EPOCH: '1700000000' }, () => build(root));
  assert.equal(built.output, join(root, 'build', 'sample.pbw'));
  assert.equal(built.compiles.length, 1);
  for (const name of PLATFORM_NAMES) {
    const { header } = built.binary(name);
    const [binary, pack] = ['pebble-app.bin', 'app_resources.pbpack'].map((file) => built.zip.read(`${name}/${file}`));
    const sdk_version = { major: 5, minor: name === 'aplite' ? 78 : 86 };
    assert.deepEqual(header.sdkVersion, sdk_version);
    assert.deepEqual([header.name, header.company, header.uuid], ['Sample', 'Maker', UUID]);
    assert.deepEqual([header.appVersion, header.timestamp], [{ major: 1, minor: 2 }, 1700000000]);
    assert.equal(header.flags, APP_FLAGS.watchface | (platformNamed(name).headerId << 6));
    assert.equal(header.resourceCrc, resourcePackCrc(pack));
    assert.deepEqual(readResourcePack(pack).map(String), ['hello']);
    const part = (file, data) => ({ name: file, timestamp: 1700000000, size: data.length, crc: stm32Crc(data) });
    assert.deepEqual(built.json(`${name}/manifest.json`), {
      manifestVersion: 2,
      generatedAt: 1700000000,
      generatedBy: '',
      debug: {},
      application: { ...part('pebble-app.bin', binary), sdk_version },
      resources: part('app_resources.pbpack', pack),
      type: 'application',
    });
    const place = readSymbols(readFileSync(join(root, 'build', name, 'pebble-app.elf'))).locate(header.entryPoint);
    assert.deepEqual([place?.function, basename(place?.file ?? ''), place?.line], ['main', 'main.c', 3]);
    const usage = built.usage.find(({ platform }) => platform === name);
    assert.deepEqual(usage?.app, { used: header.virtualSize, limit: platformNamed(name).limits.appMemory });
    assert.ok(header.virtualSize < 256, 'no start-up code or C library data is linked');
  }
});

test('a worker gets its own binary, and its files go when it does', async () => {
  const root = sampleProject({ 'worker_src/c/worker.c': WORKER });
  const built = await build(root);
  assert.equal(built.json('basalt/manifest.json').type, 'worker');
  for (const kind of ['app', 'worker']) assert.ok(built.binary('basalt', kind).header.flags & APP_FLAGS.hasWorker);
  assert.equal(built.binary('basalt', 'worker').header.resourceCrc, 0);
  assert.equal(built.usage[0].worker?.limit, 10 * 1024);

  rmSync(join(root, 'worker_src'), { recursive: true });
  assert.equal((await build(root)).zip.has('basalt/pebble-worker.bin'), false);
  assert.equal(existsSync(join(root, 'build/basalt/pebble-worker.elf')), false);
});

test('a new message key is seen without a clean, and the result equals a fresh build', () =>
  withEnvironment({ SOURCE_DATE_EPOCH: '1' }, async () => {
    const root = sampleProject({}, { messageKeys: ['First'] });
    await build(root);
    writeTree(root, {
      'package.json': manifestWith({ messageKeys: ['First', 'Second', 'Block[3]'], custom: { kept: true } }),
      'src/c/main.c': mainWith('persist_delete(MESSAGE_KEY_Second);'),
    });
    const built = await build(root);
    const symbols = readElf(readFileSync(join(root, 'build/basalt/pebble-app.elf'))).symbols();
    const key = symbols.find(({ name }) => name === 'MESSAGE_KEY_Second');
    assert.equal(built.binary().image.readUInt32LE(key?.value), 10004);
    const { messageKeys, appKeys, custom } = built.json('appinfo.json');
    assert.deepEqual(messageKeys, { Block: 10000, First: 10003, Second: 10004 });
    assert.deepEqual([appKeys, custom], [{ First: 10003, Second: 10004 }, { kept: true }]);
    assert.deepEqual(built.bytes, (await build(root, { cache: false })).bytes);
  }));

test("a build leaves the project's files as they were, patch number included", async () => {
  const root = sampleProject();
  const contents = () => ['package.json', 'src/c/main.c'].map((name) => readFileSync(join(root, name)));
  const before = contents();
  assert.equal((await build(root)).json('appinfo.json').versionLabel, '1.2.3');
  assert.deepEqual(contents(), before);
});

test('debug and one-platform builds have bundles of their own', async () => {
  const source = mainWith('#if defined(PBL_DEBUG) && !defined(__OPTIMIZE__)\nAPP_LOG(1, "debugging");\n#endif');
  const root = sampleProject({ 'src/c/main.c': source }, { targetPlatforms: ['aplite', 'basalt'] });
  const full = await build(root);
  const narrow = await build(root, { platforms: ['basalt'] });
  const debug = await build(root, { debug: true });
  assert.deepEqual([basename(narrow.output), basename(debug.output)], ['sample_basalt.pbw', 'sample_debug.pbw']);
  assert.equal(narrow.zip.has('aplite/manifest.json'), false);
  assert.deepEqual(narrow.compiles, []);
  assert.deepEqual(
    [full, debug].map((each) => each.binary().image.includes('debugging')),
    [false, true],
  );
  assert.deepEqual(readFileSync(full.output), full.bytes);
});

test('CFLAGS reach the compiler, split as a shell would', async () => {
  const root = sampleProject({ 'src/c/main.c': mainWith('APP_LOG(1, WORDS);') });
  const built = await withEnvironment({ CFLAGS: `-D 'WORDS="two words"' -O1` }, () => build(root));
  assert.ok(built.binary().image.includes('two words\0'));
  const [problem] = await withEnvironment({ CFLAGS: '-fno-such-flag' }, () => buildProblems(root));
  assert.match(problem.message, /unrecognized.*-fno-such-flag/);
});

test("a newer gcc's warning is shown once, again when nothing changed, and is an error only with werror", async () => {
  const root = sampleProject({ 'src/c/main.c': TRUNCATING }, { targetPlatforms: ['aplite', 'basalt', 'chalk'] });
  const { warnings } = await build(root);
  assert.equal(warnings.length, 1);
  assert.match(warnings[0].message, /\[-Wformat-truncation=\]$/);
  assert.deepEqual([warnings[0].where?.file, warnings[0].where?.line], [join(root, 'src/c/main.c'), 4]);

  const again = [];
  assert.ok((await build(root, { warn: (warning) => again.push(warning.message) })).upToDate);
  assert.deepEqual(again, [warnings[0].message]);
  const errors = await buildProblems(root, { werror: true });
  assert.equal(errors.length, 1);
  assert.match(errors[0].message, /-Werror=format-truncation/);
});

test('code that gcc 4.7 accepted still builds', async () => {
  const root = sampleProject({
    'src/c/shared.h': 'int counter;\n',
    'src/c/other.c': '#include "shared.h"\nbump() { int *p = counter; char *c = p; return ++counter + !c; }\n',
    'src/c/main.c': mainWith('counter = bump();', '#include "shared.h"'),
  });
  assert.ok((await build(root)).warnings.some(({ message }) => /implicit declaration/.test(message)));
});

test('every error of a run is reported with its place, and says when only some platforms have it', async () => {
  const root = sampleProject(
    {
      'src/c/main.c': mainWith('#ifdef PBL_ROUND\n  missing = 1;\n#endif'),
      'src/c/other.c': '#include "absent.h"\n',
    },
    { targetPlatforms: ['basalt', 'chalk'] },
  );
  const problems = await buildProblems(root);
  assert.deepEqual(
    problems.map(({ where }) => [basename(where?.file ?? ''), where?.line, where?.column]),
    [
      ['other.c', 1, 10],
      ['main.c', 5, 3],
    ],
  );
  assert.match(problems[1].message, /'missing' undeclared.*\(on chalk\)$/);
});

test('an old API that fails to compile gets its porting hint', async () => {
  const [problem] = await buildProblems(sampleProject({ 'src/c/main.c': mainWith('InverterLayer *layer;') }));
  assert.match(problem.hint ?? '', /InverterLayer is from an old SDK/);
});

test('an app that is too big is told by how much, and for which watch', async () => {
  const withBss = (size) => mainWith('app_log(1, room, 1, "x");', `static char room[${size}];`);
  const root = sampleProject({ 'src/c/main.c': withBss(4) }, { targetPlatforms: ['aplite', 'basalt'] });
  const spare = 24 * 1024 - (await build(root)).usage[0].app.used;
  writeTree(root, { 'src/c/main.c': withBss(4 + spare + 1200) });
  const problems = await buildProblems(root);
  assert.equal(problems.length, 1);
  assert.match(problems[0].message, /^The app is 1,200 bytes too big for aplite \(Pebble, Pebble Steel\)/);

  writeTree(root, { 'package.json': manifestWith({ targetPlatforms: ['emery'] }), 'src/c/main.c': withBss(70_000) });
  assert.match((await buildProblems(root))[0].message, /too big for emery.*65,532 bytes fit/);
});

test('every entry of compile_commands.json compiles', async () => {
  const root = sampleProject({ 'worker_src/c/worker.c': WORKER }, { targetPlatforms: ['aplite', 'emery'] });
  const beside = await writeCompileCommands(root, { warn: () => {}, platforms: ['aplite'] });
  const check = (path, define) => {
    const entries = JSON.parse(readFileSync(path, 'utf8'));
    assert.deepEqual(
      entries.map(({ file }) => basename(file)),
      ['main.c', 'worker.c'],
    );
    for (const {
      directory,
      arguments: [program, ...args],
    } of entries) {
      assert.ok(args.includes(define));
      execFileSync(program, [...args, '-fsyntax-only'], { cwd: directory });
    }
  };
  check(beside, '-DPBL_PLATFORM_APLITE');
  await build(root);
  check(join(root, 'build/compile_commands.json'), '-DPBL_PLATFORM_EMERY');
});

test('odd names of folders, files and apps are only names', async () => {
  const names = [
    '-o.c',
    '@list.c',
    'a b#$(x);&é.c',
    'sub/main.c',
    ...(process.platform === 'win32' ? [] : ['q"\'\\:*.c']),
  ];
  const sources = names.map((name, index) => [
    `src/c/${name}`,
    `#include <h #$é.h>\nint f${index}(void) { return VALUE; }`,
  ]);
  const calls = names.map((_, index) => `int f${index}(void); srand(f${index}());`).join(' ');
  const root = sampleProject(
    { ...Object.fromEntries(sources), 'include/h #$é.h': '#define VALUE 0x1234567', 'src/c/main.c': mainWith(calls) },
    { displayName: 'say "hi" \\ 😀😀😀😀😀😀' },
    "-my wätch, it's $HOME",
  );
  const built = await build(root);
  assert.equal(basename(built.output), "-my wätch, it's $HOME.pbw");
  assert.equal(built.binary().header.name, 'say "hi" \\ 😀😀😀😀..');
  assert.ok((await build(root)).upToDate);
  writeTree(root, { 'include/h #$é.h': '#define VALUE 0x7654321' });
  assert.ok((await build(root)).binary().image.includes(Buffer.from('21436507', 'hex')));
});

test('the build folder may be a link to somewhere else', async () => {
  const [root, elsewhere] = [sampleProject(), scratchFolder()];
  symlinkSync(elsewhere, join(root, 'build'), 'junction');
  await build(root);
  assert.ok(existsSync(join(elsewhere, 'sample.pbw')));
  assert.ok((await build(root)).upToDate);
});

test('a bad build time or cache size is refused by name', async () => {
  for (const name of ['SOURCE_DATE_EPOCH', 'PEBBLE_CACHE_SIZE']) {
    const [{ message, hint }] = await withEnvironment({ [name]: 'soon' }, () => buildProblems(sampleProject()));
    assert.match(message + hint, new RegExp(name));
  }
});

test('a source or header saved as UTF-16 gets one error that says so', async () => {
  const header = Buffer.from('\ufeff#define VALUE 1\n', 'utf16le');
  const root = sampleProject({
    'src/c/main.c': mainWith('srand(VALUE);', '#include "wide.h"'),
    'src/c/wide.h': header,
  });
  const problems = await buildProblems(root);
  assert.deepEqual(
    problems.map(({ where, hint }) => [basename(where?.file ?? ''), hint]),
    [['wide.h', 'Save it as UTF-8.']],
  );
});

test('a string in a legacy code page gets a warning, and a comment in one does not', async () => {
  const latin1 = (text) => Buffer.from(text, 'latin1');
  const root = sampleProject({
    'src/c/main.c': latin1(mainWith('// café\n  APP_LOG(1, "20°");')),
    'src/c/other.c': latin1('/* "café" */ int other;'),
  });
  const { warnings } = await build(root);
  assert.deepEqual(
    warnings.map(({ where }) => [basename(where?.file ?? ''), where?.line]),
    [['main.c', 5]],
  );
});
