import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { packageFile } from '../../src/package-root.js';
import { readManifest } from '../../src/project/manifest.js';
import { numberMessageKeys } from '../../src/project/message-keys.js';
import { findProjectRoot } from '../../src/project/root.js';
import { schemaText } from '../../src/project/schema.js';
import { scratchFolder } from '../support/files.js';
import { fuzz } from '../support/fuzz.js';
import { appInfo, failures, packageJson, UUID } from '../support/projects.js';

function read(content, name = 'package.json') {
  const warnings = [];
  const manifest = readManifest(scratchFolder({ [name]: content }), (warning) => warnings.push(warning));
  return { ...manifest, warnings };
}

test('package.json gives the app its identity, and unknown keys reach appinfo.json', () => {
  const pebble = { uuid: UUID.toUpperCase(), watchapp: { watchface: true }, configPage: { url: 'x' } };
  const manifest = read(packageJson(pebble, { author: 'Example Co <mail@example.com> (example.com)' }));
  assert.deepEqual([manifest.uuid, manifest.company, manifest.watchface], [UUID, 'Example Co', true]);
  assert.deepEqual(manifest.version, { major: 1, minor: 2, label: '1.2.3' });
  assert.deepEqual([manifest.appInfo.configPage, manifest.appInfo.shortName], [{ url: 'x' }, 'Tides']);
  assert.deepEqual(manifest.warnings, []);
});

test('appinfo.json is the manifest when package.json is only for npm tools', () => {
  const root = scratchFolder({ 'package.json': { name: 'tools' }, 'appinfo.json': appInfo({ appKeys: { a: '7' } }) });
  const manifest = readManifest(root, assert.fail);
  assert.deepEqual([manifest.displayName, manifest.appInfo.longName], ['Tides', 'Tide Tables']);
  assert.deepEqual(manifest.messageKeys, { a: 7 });
});

test('the project is found from a subfolder, past other package.json files and build/', async () => {
  const root = scratchFolder({
    'package.json': packageJson(),
    'web/package.json': {},
    'build/appinfo.json': appInfo(),
  });
  assert.equal(findProjectRoot(join(root, 'web')), root);
  assert.equal(findProjectRoot(join(root, 'build')), root);
  const [problem] = await failures(() => findProjectRoot(scratchFolder({ 'package.json': {} })));
  assert.match(problem.message, /no "pebble" object/);
});

test('a byte-order mark, UTF-16 and CRLF make no difference', () => {
  const text = JSON.stringify(packageJson({ displayName: 'Marée "🌊"' }), null, 2);
  const utf16 = Buffer.from(`\ufeff${text}`, 'utf16le');
  for (const saved of [`\ufeff${text}`, text.replaceAll('\n', '\r\n'), utf16, Buffer.from(utf16).swap16()]) {
    assert.equal(read(saved).displayName, 'Marée "🌊"');
  }
});

test('every mistake of type is reported at once, with its line, column and text', async () => {
  const pebble = {
    capabilities: 'health',
    watchapp: { watchface: 'yes' },
    resources: { media: [{ name: 'A', type: 'raw' }] },
  };
  const problems = await failures(() => read(packageJson(pebble)));
  assert.deepEqual(
    problems.map(({ message }) => message),
    [
      '"capabilities" must be a list in [ ], not "health".',
      '"watchface" must be true or false, not "yes".',
      'Each item of "media" needs a "file".',
    ],
  );
  assert.deepEqual([problems[0].where.line, problems[0].where.column], [13, 21]);
  assert.match(problems[0].where.excerpt, /"capabilities": "health"/);
});

test('loose values that the SDK of their day took keep their plain meaning', () => {
  const media = [{ name: 'A', type: 'raw', file: 'a', targetPlatforms: 'aplite' }];
  const loose = { versionLabel: 'v2.1 beta', versionCode: 2.1, watchapp: { watchface: 'true' }, resources: { media } };
  const root = scratchFolder({ 'appinfo.json': appInfo({ ...loose, sdkVersion: undefined }) });
  const { version, watchface, resources } = readManifest(root, () => {});
  assert.deepEqual([version.label, watchface, resources.media[0].targetPlatforms], ['2.1', true, ['aplite']]);
});

test('a misspelt key, platform or type of project suggests the right one', async () => {
  const { warnings } = read(packageJson({ messagekeys: [], _capabilities: [], watchapp: { watchFace: true } }));
  assert.deepEqual(
    warnings.map(({ hint }) => hint),
    ['Did you mean "messageKeys"?', 'Did you mean "watchface"?'],
  );
  const hintFor = async (pebble) => (await failures(() => read(packageJson(pebble))))[0].hint;
  assert.equal(await hintFor({ targetPlatforms: ['basalt', 'chlak'] }), 'Did you mean "chalk"?');
  assert.equal(await hintFor({ projectType: 'pakage' }), 'Did you mean "package"?');
  assert.equal(
    await hintFor({ resources: { media: [{ name: 'A', type: 'raw', fiel: 'a' }] } }),
    'Did you mean "file"?',
  );
});

test('a platform that is newer than the tool is left out with a warning', () => {
  const { platforms, warnings } = read(packageJson({ targetPlatforms: ['obsidian', 'emery'] }));
  assert.deepEqual(
    platforms.map(({ name }) => name),
    ['emery'],
  );
  assert.match(warnings[0].message, /unknown platform "obsidian"/);
});

test('a missing author or name does not leave the watch a blank in silence', () => {
  const { displayName, warnings } = read(packageJson({ displayName: '' }, { author: '<mail@example.com>' }));
  assert.deepEqual([displayName, warnings[0].message], ['tides', 'The app has no author to show.']);
});

test('a bad UUID, version or message key is refused', async () => {
  const problems = await failures(() =>
    read(packageJson({ uuid: 'abc', messageKeys: ['A[]'] }, { version: '1.300.0' })),
  );
  assert.deepEqual(problems.map(({ where }) => where.excerpt.trim()).sort(), [
    '"A[]"',
    '"uuid": "abc",',
    '"version": "1.300.0",',
  ]);
});

test('Alloy and SDK 1 projects are refused with the way forward', async () => {
  const [alloy] = await failures(() => read(packageJson({ projectType: 'moddable' })));
  assert.match(alloy.message, /Alloy \(Moddable\) projects are not supported/);
  const [sdk1] = await failures(() => read({ media: [] }, 'resources/src/resource_map.json'));
  assert.match(sdk1.hint, /pebble convert-project/);
});

test("blocks of message keys are numbered first, over the app's keys and its packages'", () => {
  const keys = numberMessageKeys({ file: 'f', messageKeys: ['A', 'B[3]'] }, [
    { name: 'p', messageKeys: ['C', 'D[2]'] },
  ]);
  assert.deepEqual(keys.messageKeys, { B: 10000, D: 10003, A: 10005, C: 10006 });
  assert.deepEqual(keys.appKeys, { A: 10005, C: 10006 });
});

test("given numbers are kept, and a package's key may not be taken already", async () => {
  const app = { file: 'f', messageKeys: { A: 0 } };
  assert.deepEqual(numberMessageKeys(app, [{ name: 'p', messageKeys: ['B'] }]).appKeys, { A: 0, B: 10000 });
  const [problem] = await failures(() => numberMessageKeys(app, [{ name: 'p', messageKeys: ['A'] }]));
  assert.equal(problem.message, 'Both this project and p have a message key "A".');
});

test('the shipped schema is the one that the reader checks against (npx tsx scripts/write-schema.ts)', () => {
  assert.equal(readFileSync(packageFile('schema/package.schema.json'), 'utf8'), schemaText());
});

for (const [name, make] of [
  ['package.json', packageJson],
  ['appinfo.json', appInfo],
]) {
  test(`fuzz: ${name}`, async () => {
    const media = [{ type: 'font', name: 'F_12', file: 'f.ttf', trackingAdjust: 1, targetPlatforms: ['basalt'] }];
    const sample = JSON.stringify(
      make({ messageKeys: ['A', 'B[2]'], watchapp: { watchface: true }, resources: { media } }),
    );
    const root = scratchFolder();
    await fuzz([sample], (input) => {
      writeFileSync(join(root, name), input);
      numberMessageKeys(readManifest(root, () => {}));
    });
  });
}

test('a slip in JSON is named, at the character to change', async () => {
  const slips = [
    ['{"a": 1\n "b": 2}', '1:8', /Add it here/],
    ['{"a": [1,\n]}', '1:9', /Delete it/],
    ['{"a": 1, // why\n}', '1:10', /no comments\.$/],
    ['{“a”: 1}', '1:2', /straight double quotes/],
    ['{a: 1}', '1:2', /go in double quotes/],
    ['{"a": True}', '1:7', /lower case/],
    ['{"a": "images\\logo.png"}', '1:7', /backslash/],
    ['{"a":\u00a01}', '1:6', /invisible/],
    ['{\n<<<<<<< HEAD\n}', '2:1', /merge conflict/],
    ['{"a": {}', '1:9', /ends too soon/],
  ];
  for (const [text, place, advice] of slips) {
    const [{ where, hint }] = await failures(() => read(text));
    assert.equal(`${where.line}:${where.column}`, place, text);
    assert.match(hint, advice);
  }
});

test('a key that is given twice, or in the wrong object, is not lost in silence', () => {
  const twice = JSON.stringify(packageJson({ messageKeys: [] }), null, 2).replace('"uuid"', '"messageKeys": ["a"], $&');
  const [repeat, ...others] = read(twice).warnings;
  assert.deepEqual([repeat.where.line, others], [7, []]);
  assert.match(repeat.message, /"messageKeys" is ignored, because there is another on line 13/);

  const { warnings } = read(packageJson({ watchface: true }, { messageKeys: ['a'] }));
  assert.deepEqual(
    warnings.map(({ message, hint }) => `${message} ${hint}`),
    [
      '"messageKeys" has no effect here. Move it into "pebble".',
      '"watchface" has no effect here. Move it into "watchapp" in "pebble".',
    ],
  );
});

test('names have their accents composed, and a null one falls back', () => {
  assert.equal(read(packageJson({ displayName: 'Cafe\u0301' })).displayName, 'Café');
  const { longName } = read(appInfo({ shortName: 'Cafe\u0301', longName: null }), 'appinfo.json').appInfo;
  assert.equal(longName, 'Café');
});
