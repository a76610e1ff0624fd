import assert from 'node:assert/strict';
import { readdirSync, readFileSync, rmSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { readMetrics } from '../../../scripts/fonts/metrics.js';
import type { Problem } from '../../../src/errors.js';
import { packageFile } from '../../../src/package-root.js';
import { type PlatformName, platformNamed } from '../../../src/platforms.js';
import { findFirmwareFonts } from '../../../src/simulator/text/firmware-fonts.js';
import { bestFonts } from '../../../src/simulator/text/font-sources.js';
import { SystemFonts } from '../../../src/simulator/text/system-fonts.js';
import { fixture, scratchFolder } from '../../support/files.js';
import { fuzz } from '../../support/fuzz.js';
import { firmwareImages } from './firmware-images.js';

const A = 0x41;
const QEMU_FOLDER = 'SDKs/4.3/sdk-core/pebble/basalt/qemu';

function useHome(files = {}) {
  const home = scratchFolder(files);
  Object.assign(process.env, { PEBBLE_HOME: home, HOME: home, USERPROFILE: home, XDG_DATA_HOME: home });
  return home;
}

function useHomeWithSdk(flash: Buffer = readFileSync(fixture('scenes', 'flash.bin.bz2'))) {
  return useHome({
    'SDKs/4.3/sdk-core/manifest.json': { version: '4.3' },
    [`${QEMU_FOLDER}/qemu_micro_flash.bin`]: firmwareImages().microFlash,
    [`${QEMU_FOLDER}/qemu_spi_flash.bin.bz2`]: flash,
  });
}

function chosenFonts(platform: PlatformName = 'basalt') {
  const warnings: Problem[] = [];
  const fonts = new SystemFonts();
  fonts.source = bestFonts(platformNamed(platform), (warning) => warnings.push(warning));
  return { warnings, widthOfA: (key: string) => fonts.get(key).glyph(A).advance };
}

test('each stand-in has the measured size of every character, and ink where the real one has', () => {
  const fonts = new SystemFonts();
  for (const { key, height, glyphs } of readMetrics()) {
    const font = fonts.get(key);
    assert.equal(font.height, height, key);
    // A text font's emoji come from the emoji font of its size.
    for (const [codepoint, expected] of [...glyphs].filter(([code]) => code < 0x2190 || key.includes('EMOJI'))) {
      const { pixels, ...sizes } = font.glyph(codepoint);
      assert.deepEqual(sizes, expected, `${key} ${codepoint}`);
      if (codepoint < 0x7f) assert.equal(pixels.includes(1), expected.width > 0, `${key} ${codepoint}`);
    }
  }
});

test('every font key in the headers has a stand-in', () => {
  const folder = packageFile('sdk', 'include');
  const headers = readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .filter((name) => name.endsWith('.h'))
    .map((name) => readFileSync(join(folder, name), 'utf8'));
  const keys = [...headers.join().matchAll(/define FONT_KEY_\w+ "RESOURCE_ID_(\w+)"/g)].map((match) => match[1]);
  assert.ok(keys.length >= 30);
  const shipped = readdirSync(packageFile('fonts'));
  assert.deepEqual(
    keys.filter((key) => !shipped.includes(`${key}.pbf`)),
    ['FONT_FALLBACK_INTERNAL'],
  );
});

test('a key that is unknown, or is a path, gives the fallback font', () => {
  const fonts = new SystemFonts();
  for (const key of ['', 'nonsense', '../fonts/GOTHIC_28']) assert.equal(fonts.get(key), fonts.get('FONT_FALLBACK'));
  assert.equal(fonts.get('RESOURCE_ID_GOTHAM_42_BOLD'), fonts.get('BITHAM_42_BOLD'));
});

test('without an SDK the stand-ins are used, and nothing is written', () => {
  const home = useHome();
  const { widthOfA, warnings } = chosenFonts();
  assert.equal(widthOfA('GOTHIC_14'), new SystemFonts().get('GOTHIC_14').glyph(A).advance);
  assert.deepEqual([warnings, readdirSync(home)], [[], []]);
});

test("an SDK's fonts are used, also for a watch that it lacks, and stand-ins fill the gaps", () => {
  useHomeWithSdk();
  for (const platform of ['basalt', 'gabbro'] as const) {
    const { widthOfA, warnings } = chosenFonts(platform);
    assert.deepEqual(['GOTHIC_14', 'BITHAM_42_BOLD', 'nonsense'].map(widthOfA), [41, 42, 43]);
    assert.equal(widthOfA('GOTHIC_28'), new SystemFonts().get('GOTHIC_28').glyph(A).advance);
    assert.deepEqual(warnings, []);
  }
});

test('the fonts are extracted once, and again if that was cut short', () => {
  const home = useHomeWithSdk();
  chosenFonts();
  const [folder] = readdirSync(join(home, 'cache', 'fonts')).map((name) => join(home, 'cache', 'fonts', name));
  const font = join(folder, 'GOTHIC_14.pbf');
  utimesSync(font, 1000, 1000);
  chosenFonts();
  assert.equal(statSync(font).mtimeMs, 1_000_000);

  for (const file of [font, join(folder, 'complete')]) rmSync(file);
  assert.equal(chosenFonts().widthOfA('GOTHIC_14'), 41);
});

test('a damaged SDK gives a warning and the stand-ins', () => {
  useHomeWithSdk(Buffer.from('not compressed'));
  const { widthOfA, warnings } = chosenFonts();
  assert.match(warnings[0].message, /fonts of SDK 4\.3 cannot be used/);
  assert.equal(widthOfA('GOTHIC_14'), new SystemFonts().get('GOTHIC_14').glyph(A).advance);
});

test('a damaged font in the cache gives way to its stand-in', () => {
  const home = useHomeWithSdk();
  chosenFonts();
  const [folder] = readdirSync(join(home, 'cache', 'fonts'));
  writeFileSync(join(home, 'cache', 'fonts', folder, 'GOTHIC_14.pbf'), 'junk');
  const { widthOfA, warnings } = chosenFonts();
  assert.equal(widthOfA('GOTHIC_14'), new SystemFonts().get('GOTHIC_14').glyph(A).advance);
  assert.match(warnings[0].message, /damaged/);
});

test('fuzz: finding fonts in flash images', async () => {
  const { microFlash, spiFlash } = firmwareImages();
  await fuzz([microFlash], (code) => findFirmwareFonts(code, spiFlash), 150);
  await fuzz([spiFlash.subarray(0x2000)], (flash) => findFirmwareFonts(microFlash, flash), 150);
});
