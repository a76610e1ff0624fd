import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { before, test } from 'node:test';
import { readPbw } from '../../src/formats/pbw.js';
import { readPng } from '../../src/formats/png.js';
import { bundleReport, resourcesOf } from '../../src/resources/bundle-report.js';
import { describeResource } from '../../src/resources/describe.js';
import { picturesOf } from '../../src/resources/pictures.js';
import { paintPdcImage } from '../../src/simulator/pdc-picture.js';
import { pebble } from '../support/cli.js';
import { scratchFolder } from '../support/files.js';
import { fuzz } from '../support/fuzz.js';
import { dejaVu, gif, png, svg } from '../support/resources.js';

const UUID = '5d1c1b0e-3a52-4c8e-9f0a-7b6d2e4c9a11';
const LOGO = png(3, 2, (x) => [0xc0, 0xff, 0xf0][x]);
const media = [
  { type: 'bitmap', name: 'LOGO', file: 'logo.png', menuIcon: true },
  { type: 'pdc', name: 'DOT', file: 'dot.svg', targetPlatforms: ['basalt'] },
  { type: 'font', name: 'DIGITS_14', file: 'f.ttf', characterRegex: '[0-9]' },
  { type: 'apng', name: 'BLINK', file: 'blink.gif' },
  { type: 'raw', name: 'NOTES', file: 'notes.txt' },
];
const resources = { media, publishedMedia: [{ name: 'PIN', id: 1, glance: 'LOGO' }] };
const settings = {
  displayName: 'Gallery',
  uuid: UUID,
  sdkVersion: '3',
  targetPlatforms: ['aplite', 'basalt'],
  messageKeys: ['TEMP'],
  resources,
};
const cwd = join(
  scratchFolder({
    'gallery/package.json': { name: 'gallery', author: 'Tests', version: '1.2.3', pebble: settings },
    'gallery/src/c/main.c': '#include <pebble.h>\nint main(void) { app_event_loop(); }\n',
    'gallery/resources/logo.png': LOGO,
    'gallery/resources/dot.svg': svg('<circle cx="20" cy="20" r="9" fill="red"/>'),
    'gallery/resources/f.ttf': dejaVu(),
    'gallery/resources/blink.gif': gif(2, 1, { palette: [0, 0xffffff], loop: 0 }, [
      { pixels: [0, 1] },
      { pixels: [1, 0] },
    ]),
    'gallery/resources/notes.txt': 'plain',
  }),
  'gallery',
);
const inspect = (...args: string[]) => pebble(['inspect', 'build/gallery.pbw', ...args], { cwd });
const bundle = () => readPbw(join(cwd, 'build/gallery.pbw'));

before(async () => {
  const { code, output } = await pebble(['build'], { cwd });
  assert.equal(code, 0, output);
});

test('it lists metadata, sizes and named resources for each platform', async () => {
  const { stdout } = await inspect();
  for (const line of [/^Version +1.2.3$/m, /^Message keys +TEMP=10000$/m, /^aplite +5.78 /m, /^Resources on basalt$/m])
    assert.match(stdout, line);
  assert.match(stdout, /^2 +LOGO +pbi, 3x2, 1BitPalette, menu icon +16$/m);
  assert.match(stdout, /^5 +BLINK +apng, 2x1, 2 frames, endless/m);
});

test('--json and --extract give the facts, and pictures of bitmaps, vectors, fonts and frames', async () => {
  const report = JSON.parse((await inspect('--json', '--platform', 'basalt', '--extract', 'seen')).stdout);
  const [basalt] = report.platforms;
  assert.deepEqual([report.uuid, report.platforms.length, basalt.publishedMedia], [UUID, 1, { 'app://images/PIN': 1 }]);
  assert.deepEqual(basalt.resources[2], {
    id: 3,
    name: 'DOT',
    kind: 'pdc-image',
    size: 29,
    width: 40,
    height: 40,
    shapes: 1,
  });

  const names = [
    '001-TIMELINE_LUT.bin',
    '002-LOGO.png',
    '003-DOT.png',
    '004-DIGITS_14.png',
    '005-BLINK-001.png',
    '005-BLINK-002.png',
    '006-NOTES.bin',
  ];
  assert.deepEqual(readdirSync(join(cwd, 'seen/basalt')).sort(), names);
  const [, logo, dot, digits, , second, notes] = names.map((name) => readFileSync(join(cwd, 'seen/basalt', name)));
  const pixelOf = (file: Buffer, index: number) => [...readPng(file).rgba.subarray(4 * index, 4 * index + 3)];
  assert.deepEqual(readPng(logo), readPng(LOGO));
  assert.deepEqual(
    [pixelOf(dot, 20 * 40 + 20), pixelOf(dot, 0), pixelOf(second, 0)],
    [
      [255, 0, 0],
      [170, 170, 170],
      [255, 255, 255],
    ],
  );
  assert.ok(readPng(digits).rgba.filter((value) => value === 0).length > 3 * 10 * 10, 'ten digits have ink');
  assert.equal(String(notes), 'plain');
});

test('a name from appinfo.json cannot lead out of the folder', () => {
  const pbw = {
    ...bundle(),
    appInfo: { resources: { media: [{ name: '../../up' }, { name: 'FINE', targetPlatforms: 7 }] } },
  };
  const names = bundleReport(pbw, pbw.builds).platforms[0].resources.map(({ name }) => name);
  assert.deepEqual(names.slice(1, 3), [undefined, 'FINE']);
});

test('a platform that the bundle lacks is refused with those that it has', async () => {
  const { code, stderr } = await inspect('--platform', 'chalk');
  assert.equal(code, 1);
  assert.match(stderr, /no build for chalk.\n +It has: aplite, basalt/);
});

test('fuzz: describing and drawing any resource', async () => {
  await fuzz(bundle().builds.flatMap(resourcesOf), (input) => [
    describeResource(input),
    ...picturesOf(input, paintPdcImage),
  ]);
});
