import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { test } from 'node:test';
import { PLATFORM_NAMES, platformNamed } from '../../src/platforms.js';
import { resourceIds } from '../../src/resources/ids.js';
import { assertFails, convert, convertOne, declare, dejaVu, png, svg } from '../support/resources.js';

const raw = (name: string, file = 'a.bin', more = {}) => ({ type: 'raw', name, file, ...more });
const bitmap = (name: string, file: string, more = {}) => ({ type: 'bitmap', name, file, ...more });
const given = (name: string, data = Buffer.from(name)) => ({ name, aliases: [], data });

function countingCache() {
  const stored = new Map<string, Buffer>();
  const cache = { stored, sets: 0, get: (key: string) => stored.get(key) };
  return Object.assign(cache, {
    set(key: string, value: Buffer) {
      cache.sets++;
      stored.set(key, value);
    },
  });
}

test('ids follow the table, what is prepended, the media and then packages, and need no files', () => {
  const media = [
    raw('ROUND', 'a', { targetPlatforms: ['chalk'] }),
    { type: 'png-trans', name: 'LOGO', file: 'b' },
    raw('ICON', 'c', { aliases: ['ALSO'], menuIcon: true }),
  ];
  const extras = { prepended: [given('SCRIPT')], fromPackages: () => [given('THEIRS')] };
  const declarations = declare(media, {}, [{ name: 'PIN', id: 3, glance: 'ICON' }]);
  const { ids, publishedIds, menuIconId } = resourceIds(declarations, platformNamed('basalt'), extras);
  const expected = { TIMELINE_LUT: 1, SCRIPT: 2, LOGO_WHITE: 3, LOGO_BLACK: 4, ICON: 5, ALSO: 5, THEIRS: 6 };
  assert.deepEqual([Object.fromEntries(ids), [...publishedIds], menuIconId], [expected, [['PIN', 3]], 5]);
  assert.equal(resourceIds(declarations, platformNamed('chalk'), { isPackage: true }).menuIconId, 4);
});

test('one name can mean a different file on each platform, and stays the menu icon', async () => {
  const media = [
    raw('ICON', 'a', { targetPlatforms: ['aplite'], menuIcon: true }),
    raw('ICON', 'b', { targetPlatforms: ['chalk'] }),
  ];
  const { data, on } = await convert(declare(media, { a: 'A', b: 'B' }), ['aplite', 'chalk']);
  assert.deepEqual([`${data(0, 'aplite')}${data(0, 'chalk')}`, on('chalk').menuIconId], ['AB', 1]);
});

test('the variant with the most tags wins, with Windows separators and either form of an accent', async () => {
  const names = ['é.bin', 'é~color.bin', 'é~color~round.bin', 'é~diorite.bin', 'é2~aplite.bin'];
  const files = Object.fromEntries(names.map((name, index) => [`data/${name.normalize('NFD')}`, String(index)]));
  const platforms = ['aplite', 'basalt', 'chalk', 'diorite'];
  const { data } = await convert(declare([raw('IT', 'data\\é.bin')], files), platforms);
  assert.equal(platforms.map((platform) => data(0, platform)).join(''), '0123');
});

test('a tag that no watch has is pointed out', async () => {
  const { warnings } = await convert(declare([raw('IT')], { 'a.bin': '', 'a~colour.bin': '' }), ['basalt', 'chalk']);
  assert.deepEqual(
    warnings.map(({ message, hint }) => [message, hint]),
    [['Resource IT (a.bin): a~colour.bin is never used: no watch has the tag "colour".', 'Did you mean "color"?']],
  );
});

test('every fault is reported in one run, once, with its resource, file and fix', async () => {
  const media = [
    bitmap('CASE', 'Images/logo.png'),
    bitmap('TYPO', 'images/lgoo.png'),
    bitmap('ELSEWHERE', 'logo.png'),
    raw('TIE', 'tie.bin'),
    raw('UNMATCHED', 'only.bin'),
    bitmap('PHOTO', 'photo.png'),
    bitmap('POINTER', 'lfs.png'),
    { type: 'bitmpa', name: 'KIND', file: 'a.bin' },
    raw('FOLDER', 'images'),
    raw('TWICE'),
    raw('TWICE', 'photo.png'),
    raw('my-data'),
  ];
  const files = {
    ...{ 'images/Logo.png': png(1, 1), 'a.bin': '', 'tie~color.bin': '', 'tie~rect.bin': '', 'only~color.bin': '' },
    'photo.png': Buffer.from('ffd8ffe000104a464946', 'hex'),
    'lfs.png': 'version https://git-lfs.github.com/spec/v1\noid sha256:0\nsize 9\n',
  };
  await assertFails(
    convert(declare(media, files), ['aplite', 'basalt']),
    /^Resource CASE \(Images\/logo.png\): The file does not exist. \| Did you mean "images\/Logo.png"\? Letter case/,
    /^Resource TYPO .* \| Did you mean "images\/Logo.png"\?$/,
    /^Resource ELSEWHERE .* \| Did you mean "images\/Logo.png"\?$/,
    /^Resource TIE \(tie.bin\): .* ambiguous: tie~color.bin and tie~rect.bin both fit. This concerns basalt. \| Give/,
    /^Resource UNMATCHED .* fits: only~color.bin. This concerns aplite. \| Add only.bin/,
    /^Resource PHOTO \(photo.png\): The file is a JPEG image, not a PNG image. \| Export it as PNG/,
    /^Resource POINTER \(lfs.png\): It is a Git LFS pointer.* `git lfs pull`/,
    /^Resource KIND .* Did you mean "bitmap"\?/,
    /^Resource FOLDER \(images\): It is not a file/,
    /^Resource TWICE \(photo.png\): The name TWICE is a duplicate: it is already used for a.bin. \| Rename/,
    /^Resource my-data .* not a name that C accepts/,
  );
});

test('an error points at the field in the manifest', async () => {
  const error = await convertOne(bitmap('IT', 'a.png', { memoryFormat: '3Bit' }), png(1, 1)).catch((thrown) => thrown);
  const [{ where }] = error.problems;
  assert.deepEqual([basename(where.file), where.excerpt.trim()], ['package.json', '"memoryFormat": "3Bit"']);
});

test("a package's resource may not take a name of the app's", async () => {
  const conversion = convert(declare([raw('IT')], { 'a.bin': '' }), ['basalt'], { fromPackages: () => [given('IT')] });
  await assertFails(conversion, /IT is a duplicate: it is already used for a package/);
});

test('an oversized menu icon builds, with a warning that names the file and the size', async () => {
  const iconOf = (side: number) =>
    convertOne(bitmap('ICON', 'icon.png', { menuIcon: true }), png(side, side), PLATFORM_NAMES);
  const { warnings, on } = await iconOf(28);
  assert.equal(on().menuIconId, 1);
  assert.deepEqual(
    warnings.map(({ message }) => message),
    ["Resource ICON (icon.png): The menu icon is 28x28, over the launcher's 25x25."],
  );
  assert.deepEqual((await iconOf(25)).warnings, []);
});

test('two menu icons for one watch are refused', async () => {
  const media = ['A', 'B'].map((name) => bitmap(name, 'a.png', { menuIcon: true }));
  await assertFails(convert(declare(media, { 'a.png': png(1, 1) })), /Only one .* not A \(a.png\) and B/);
});

test('256 resources fit, and 257 do not', async () => {
  const many = (length: number) =>
    convert(
      declare(
        Array.from({ length }, (_, index) => raw(`R${index}`)),
        { 'a.bin': 'x' },
      ),
    );
  assert.equal((await many(256)).on().resources.length, 256);
  await assertFails(many(257), /has 257 resources, and a watch takes 256/);
});

test("a pack over the watch's limit is an error, and one over the app store's is a warning", async () => {
  const packOf = (size: number) => convertOne(raw('BIG'), Buffer.alloc(size - 4108), ['aplite', 'basalt']);
  assert.deepEqual((await packOf(128 * 1024)).warnings, []);
  const [warning, ...others] = (await packOf(128 * 1024 + 1)).warnings;
  assert.match(warning.message, /1 over the app store's limit of 128 KB. This concerns aplite.$/);
  assert.deepEqual(others, []);
  await assertFails(
    packOf(512 * 1024 + 7),
    /7 over the watch's limit of 512 KB. This concerns aplite. .* BIG \(520187 bytes\)/,
  );
});

test("published media fills the lookup table, also from a vector and through a package's alias", async () => {
  const media = [bitmap('TINY', 'a.png'), { type: 'pdc', name: 'LARGE', file: 'b.svg' }];
  const published = [
    { name: 'OURS', id: 1, glance: 'TINY', timeline: { large: 'LARGE' } },
    { name: 'BORROWED', id: 2, alias: 'SUN' },
  ];
  const options = {
    fromPackages: () => [given('THEIRS', png(9, 9))],
    packageMedia: [{ name: 'SUN', glance: 'THEIRS' }],
  };
  const files = { 'a.png': png(25, 25), 'b.svg': svg('<circle r="9"/>') };
  const { data, on } = await convert(declare(media, files, published), ['basalt'], options);
  const cells = Array.from({ length: 9 }, (_, index) => data().readUInt32LE(4 + 4 * index));
  assert.deepEqual([data().length, cells], [40, [0, 0, 0, 2, 0, 3, 4, 0, 0]]);
  assert.deepEqual(JSON.parse(on().layouts).resources, { 'app://images/OURS': 1, 'app://images/BORROWED': 2 });
});

test('faults in published media are all named', async () => {
  const published = [
    { name: 'WIDE', id: 1, glance: 'BIG' },
    { name: 'TYPO', id: 2, glance: 'ICOM' },
    { name: 'AGAIN', id: 2, glance: 'ICON' },
    { name: 'UNNUMBERED', glance: 'ICON' },
    { name: 'SPLIT', id: 3, glance: 'BIG', timeline: { tiny: 'ICON' } },
    { name: 'BARE', id: 4 },
    { name: 'LOST', id: 5, alias: 'SUN' },
  ];
  await assertFails(
    convert(
      declare(
        [bitmap('BIG', 'b.png'), bitmap('ICON', 'i.png')],
        { 'b.png': png(26, 9), 'i.png': png(9, 9) },
        published,
      ),
    ),
    /WIDE: BIG is 26x9, over the 25x25 of a tiny icon/,
    /TYPO: There is no resource ICOM. \| Did you mean "ICON"/,
    /AGAIN: The id 2 is already taken/,
    /UNNUMBERED: It needs an "id"/,
    /SPLIT: Its glance is BIG but its tiny timeline icon is ICON/,
    /BARE: It has no icon/,
    /LOST: No package publishes SUN/,
  );
});

test('a conversion runs once for all platforms that give the same result, and sharing changes no byte', async () => {
  const media = [
    bitmap('A', 'a.png'),
    bitmap('COPY', 'b.png'),
    { type: 'font', name: 'F_14', file: 'f.ttf', characterRegex: '\\d' },
  ];
  const image = png(9, 9, (x) => 0xc0 + x);
  const declarations = declare(media, { 'a.png': image, 'b.png': image, 'f.ttf': dejaVu() });
  const cache = countingCache();
  const shared = await convert(declarations, PLATFORM_NAMES, { cache: { ...cache, get: () => undefined } });
  assert.equal(cache.sets, 4, 'a PBI, a black-and-white PNG, a colour PNG and the font');
  const separate = await convert(declarations, PLATFORM_NAMES, { share: false });
  for (const platform of PLATFORM_NAMES) assert.ok(shared.on(platform).pack.equals(separate.on(platform).pack));
});

test('the cache serves a second run with its warnings, and misses once the file changes or it is damaged', async () => {
  const declarations = declare([{ type: 'svg', name: 'IT', file: 'a.svg' }], {
    'a.svg': svg('<text/><circle r="5"/>'),
  });
  const cache = countingCache();
  const run = () => convert(declarations, ['basalt'], { cache });
  const [first, second] = [await run(), await run()];
  assert.deepEqual([cache.sets, second.data(), second.warnings], [1, first.data(), first.warnings]);
  assert.match(second.warnings[0].message, /text/);

  for (const [key, value] of cache.stored) cache.stored.set(key, value.subarray(0, 20));
  assert.deepEqual([(await run()).data(), cache.sets], [first.data(), 2]);
  writeFileSync(join(declarations.folder, 'a.svg'), svg('<circle r="6"/>'));
  assert.notDeepEqual((await run()).data(), first.data());
});

test('the inputs cover each file read and each folder where a variant or frame could appear', async () => {
  const media = [raw('A', 'data/a.bin'), { type: 'pdc', name: 'B', file: 'frames' }];
  const declarations = declare(media, { 'data/a~color.bin': '', 'frames/1.svg': svg('<circle r="5"/>') });
  const { inputs } = await convert(declarations);
  const within = (...paths: string[]) => paths.map((path) => join(declarations.folder, path));
  assert.deepEqual(inputs, {
    files: within('data/a~color.bin', 'frames/1.svg'),
    folders: within('data', '', 'frames'),
  });
});
