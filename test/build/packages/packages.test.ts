import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { runInNewContext } from 'node:vm';
import { withBuildContext } from '../../../src/build/context.js';
import { usePackage } from '../../../src/build/packages/use.js';
import { readResourcePack } from '../../../src/formats/resource-pack.js';
import { PLATFORMS } from '../../../src/platforms.js';
import { newPackageFiles } from '../../../src/project/packages/new-package.js';
import { build, buildProblems, mainWith, manifestWith, sampleProject, withEnvironment } from '../../support/builds.js';
import { fixture, scratchFolder, writeTree } from '../../support/files.js';
import { fuzz } from '../../support/fuzz.js';
import { fakeNpm, installedPackage, packageManifest, zipOf } from '../../support/packages.js';
import { brief, buildAndRun } from '../../support/scripts.js';

const EMPTY_ARCHIVE = '!<arch>\n';
// Like Clay's prebuilt bundle, it has its own module table and falls back on whatever `require` it finds.
const PREBUILT = `(function (outer) { module.exports = { keys: outer('message_keys') }; })(typeof require == 'function' && require);`;

function appWith(dependencies, files = {}, pebble = {}, top = {}) {
  const manifest = manifestWith({ enableMultiJS: true, ...pebble }, { dependencies, ...top });
  return sampleProject({ 'package.json': manifest, ...files });
}

test('packages that are built here serve an app: scoped, linked, transitive, with C, JS, keys and resources', async () => {
  const home = scratchFolder();
  const media = (name: string) => ({
    media: [{ type: 'raw', name, file: 'data/bytes.bin', aliases: [`${name}_TOO`] }],
  });
  const inner = await build(
    writeTree(join(home, 'inner'), {
      'package.json': packageManifest('inner', { messageKeys: ['InnerKey', 'Block[2]'], resources: media('INNER') }),
      'include/inner.h': 'int inner_number(void);',
      'src/c/a-file-with-a-long-name.c':
        '#include <pebble.h>\n#include <inner/inner.h>\nint inner_number(void) { return RESOURCE_ID_INNER_TOO + MESSAGE_KEY_InnerKey; }',
      'src/resources/data/bytes.bin': 'inner bytes',
      'src/js/index.js': "module.exports = require('./parts/name') + ' ' + require('../../package.json').version;",
      'src/js/parts/name.json': '"inner"',
    }),
  );
  assert.equal(inner.zip.comment, 'LibraryPackage');
  assert.deepEqual(inner.zip.names.sort(), [
    'binaries/basalt/libinner.a',
    'include/inner/basalt/src/resource_ids.auto.h',
    'include/inner/inner.h',
    'include/inner/message_keys.auto.h',
    'js/index.js',
    'js/parts/name.json',
    'resources/basalt/data/bytes.bin.INNER.reso',
  ]);

  const offline = { npm_config_offline: 'true', npm_config_cache: scratchFolder() };
  const pebble = { messageKeys: ['OuterKey'], capabilities: ['location'], resources: media('OUTER') };
  const outer = writeTree(join(home, 'outer'), {
    ...newPackageFiles('@me/outer', { javascript: true }),
    'package.json': packageManifest('@me/outer', pebble, { dependencies: { inner: 'file:../inner' } }),
    'src/c/outer.c':
      '#include "outer.h"\n#include <inner/inner.h>\nconst char *outer_greeting(void) { return inner_number() ? "from the library" : ""; }',
    'src/resources/data/bytes.bin': 'outer bytes',
    'src/js/index.js': "module.exports = 'outer ' + require('inner');",
  });
  await withEnvironment(offline, () => build(outer));

  const root = writeTree(join(home, 'app'), {
    'package.json': manifestWith(
      { enableMultiJS: true, messageKeys: ['Own'], resources: media('OWN') },
      { dependencies: { '@me/outer': 'file:../outer' } },
    ),
    'resources/data/bytes.bin': 'own bytes',
    'src/c/main.c': mainWith(
      'APP_LOG(1, "%s", outer_greeting());',
      '#include <@me/outer/outer.h>\n_Static_assert(RESOURCE_ID_INNER == 3, "");',
    ),
    'src/pkjs/index.js': "console.log(require('@me/outer'));",
  });
  const app = await withEnvironment(offline, () => buildAndRun(root));
  assert.deepEqual(app.logged, ['outer inner 1.0.0']);
  assert.ok(app.binary().image.includes('from the library'));
  const { messageKeys, capabilities } = app.json('appinfo.json');
  assert.deepEqual(messageKeys, { Block: 10000, Own: 10002, OuterKey: 10003, InnerKey: 10004 });
  assert.deepEqual(capabilities, ['location']);
  const resources = readResourcePack(app.zip.read('basalt/app_resources.pbpack'));
  assert.deepEqual(resources.map(String), ['own bytes', 'outer bytes', 'inner bytes']);
  assert.deepEqual(readdirSync(root).sort(), ['build', 'node_modules', 'package.json', 'resources', 'src']);

  await build(writeTree(join(home, 'inner'), { 'src/js/parts/name.json': '"edited"' }));
  assert.deepEqual((await buildAndRun(root)).logged, ['outer edited 1.0.0']);
});

test('the package template builds for every platform without a warning', async () => {
  const built = await build(scratchFolder(newPackageFiles('3d-tools', { javascript: true })));
  assert.deepEqual(built.warnings, []);
  assert.equal(built.zip.names.filter((name) => name.endsWith('/lib3d-tools.a')).length, PLATFORMS.length);
  assert.ok(built.zip.has('js/index.js'));
});

test('a JS-only package serves a platform that it lacks, and message_keys is an empty object without keys', async () => {
  const clay = await installedPackage('pebble-clay', {
    'js/index.js': PREBUILT,
    'binaries/basalt/libpebble-clay.a': EMPTY_ARCHIVE,
  });
  const index = "console.log(JSON.stringify([require('pebble-clay').keys, require('message_keys')]));";
  const root = appWith(
    { 'pebble-clay': '^1.0.0' },
    { ...clay, 'src/pkjs/index.js': index },
    { targetPlatforms: ['gabbro'] },
  );
  assert.deepEqual((await buildAndRun(root)).logged, ['[{},{}]']);
});

test('with Clay, a modern function still works when it is turned into text and run elsewhere', async () => {
  const files = {
    ...(await installedPackage(
      'pebble-clay',
      { 'js/index.js': PREBUILT },
      { displayName: ['a fault that apps do not meet'] },
    )),
    'src/pkjs/index.js': "console.log(String(require('./loops'))); console.log(String(require('./spread')));",
    'src/pkjs/loops.js':
      'module.exports = function (rows) { let sum = 0; for (const [a, b] of rows) sum += a * b; return sum; };',
    'src/pkjs/spread.js': 'module.exports = function (rows) { return { ...rows }[1][0]; };',
  };
  const { logged } = await buildAndRun(appWith({ 'pebble-clay': '*' }, files));
  assert.deepEqual(
    logged.map((text) => runInNewContext(`(${text})([[1, 2], [3, 4]])`)),
    [14, 3],
  );
});

test('a package that cannot serve is named, with what it lacks', async () => {
  const problemWith = async (files, pebble = {}) =>
    brief((await buildProblems(appWith({ lib: '*' }, files, pebble)))[0]);
  const withC = await installedPackage('lib', { 'binaries/aplite/liblib.a': `${EMPTY_ARCHIVE}members` });
  assert.equal(await problemWith(withC), 'dist.zip The package lib 1.0.0 has no library for basalt.');
  const resources = { media: [{ type: 'raw', name: 'DATA', file: 'a.bin' }] };
  assert.match(await problemWith(await installedPackage('lib', {}, { resources })), /has no resource DATA for basalt/);
  assert.match(await problemWith({ 'node_modules/lib/package.json': packageManifest('lib') }), /has no dist.zip/);
  assert.match(await problemWith({ ...withC, 'node_modules/lib/dist.zip': 'text' }), /dist.zip of lib is not a zip/);
  const keyed = await installedPackage('lib', {}, { messageKeys: ['Taken'] });
  assert.match(await problemWith(keyed, { messageKeys: ['Taken'] }), /Both this project and lib have a message key/);
  const escaping = (await zipOf({ 'include/AA/AA/x.h': '' })).toString('latin1').replaceAll('AA', '..');
  assert.match(
    await problemWith({ ...withC, 'node_modules/lib/dist.zip': Buffer.from(escaping, 'latin1') }),
    /outside its own folder/,
  );
});

test('a header that a new version drops is no longer found', async () => {
  const main = mainWith('', '#include <lib/old.h>');
  const root = appWith(
    { lib: '*' },
    { ...(await installedPackage('lib', { 'include/lib/old.h': '' })), 'src/c/main.c': main },
  );
  await build(root);
  writeTree(root, await installedPackage('lib', { 'include/lib/new.h': '' }));
  assert.match((await buildProblems(root))[0].message, /lib\/old.h/);
});

const INSTALLS_TOOL = `fs.mkdirSync('node_modules/tool', { recursive: true });
  fs.writeFileSync('node_modules/tool/package.json', '{"version": "2.0.0"}');
  fs.writeFileSync('node_modules/tool/index.js', 'module.exports = 2;');`;

test('npm runs only when a package is missing or too old, and without scripts', async () => {
  const npm = fakeNpm(INSTALLS_TOOL);
  const old = { 'node_modules/tool/package.json': { version: '1.5.0' } };
  await withEnvironment(npm.env, async () => {
    const root = appWith({ tool: '^1.0.0' }, old, {}, { devDependencies: { eslint: '*' } });
    await build(root);
    assert.deepEqual(npm.calls(), []);
    await build(writeTree(root, { 'package.json': manifestWith({}, { dependencies: { tool: '^2.0.0' } }) }));
    await build(writeTree(root, { 'src/c/main.c': mainWith('psleep(1);') }));
  });
  assert.equal(npm.calls().length, 1);
  assert.match(npm.calls()[0], /^install --no-save .*--ignore-scripts/);
});

test('when npm cannot get the version asked for, the installed one is used with a warning', async () => {
  const root = appWith({ lib: '0.9.0' }, await installedPackage('lib', {}, { messageKeys: ['FromLib'] }));
  const built = await withEnvironment(fakeNpm('process.exit(1);').env, () => build(root));
  assert.deepEqual(built.warnings.map(brief), [
    'package.json npm could not install lib 0.9.0, so the installed 1.0.0 is used.',
  ]);
  assert.deepEqual(built.json('appinfo.json').appKeys, { FromLib: 10000 });
});

test('a devDependency is installed when a script requires it', async () => {
  const root = appWith(
    {},
    { 'src/pkjs/index.js': "console.log(require('tool'));" },
    {},
    { devDependencies: { tool: '2' } },
  );
  assert.deepEqual((await withEnvironment(fakeNpm(INSTALLS_TOOL).env, () => buildAndRun(root))).logged, [2]);
});

test("npm's failure is shown with its reason, and so is a success that installed nothing", async () => {
  const failure = (script: string) => withEnvironment(fakeNpm(script).env, () => buildProblems(appWith({ nope: '1' })));
  const [refused] = await failure("console.error('npm warn noise\\nnpm error 404 Not Found'); process.exit(1);");
  assert.deepEqual([refused.message, refused.hint], ['npm could not install nope.', 'npm error 404 Not Found']);
  assert.match((await failure(''))[0].message, /nope \(1\) is still missing/);
});

test('fuzz: dist.zip', async () => {
  const sample = await zipOf({
    'include/lib/lib.h': 'int a;',
    'include/lib/basalt/more.h': 'int b;',
    'js/index.js': 'var a;',
    'binaries/basalt/liblib.a': `${EMPTY_ARCHIVE}members`,
    'resources/basalt/table.bin.TABLE.reso': readFileSync(fixture('packages', 'python2-protocol2.reso')),
  });
  const root = scratchFolder({ 'build/.pebble/keep': '' });
  const media = [{ type: 'raw', name: 'TABLE', file: 'table.bin' }];
  const found = {
    name: 'lib',
    version: '1',
    folder: root,
    messageKeys: [],
    capabilities: [],
    media,
    publishedMedia: [],
  };
  const basalt = PLATFORMS.filter(({ name }) => name === 'basalt');
  await fuzz([sample], (input) =>
    withBuildContext(writeTree(root, { 'dist.zip': input }), { warn() {}, cache: false }, async (context) => {
      for (const read of usePackage(found, basalt, context).scripts.values()) read();
    }),
  );
  assert.deepEqual(readdirSync(root).sort(), ['build', 'dist.zip']);
});
