import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import { unpackBitmap } from '../../../src/formats/bitmap.js';
import { readWatchPng } from '../../../src/formats/watch-png.js';
import { fixture } from '../../support/files.js';
import { runApp } from '../support.js';
import { buildScenesApp, isFromScenesApp, isReportLine, REPORTS, SCENES } from './scenes-app.js';

/** A screenshot keeps the frame buffer's opacity bits, which the display ignores. */
const RGB = 0x3f;
const PLATFORMS = ['aplite', 'basalt', 'chalk', 'diorite'] as const;
const pbw = await buildScenesApp([...PLATFORMS]);

for (const platform of PLATFORMS) {
  test(`every pixel of every scene equals real firmware's on ${platform}`, () => {
    const watch = runApp(pbw, platform);
    watch.wait(1000);
    const wrongPixels = SCENES.map((scene) => {
      const real = unpackBitmap(readWatchPng(readFileSync(fixture('scenes', platform, `${scene}.png`))));
      const { pixels } = watch.screen();
      assert.equal(pixels.length, real.pixels.length);
      watch.press('down');
      return {
        scene,
        count: pixels.reduce((sum, color, at) => sum + Number(((color ^ real.pixels[at]) & RGB) !== 0), 0),
      };
    });
    assert.deepEqual(
      wrongPixels.filter(({ count }) => count > 0),
      [],
    );
  });

  test(`geometry, text sizes, frame timing and heap costs equal real firmware's on ${platform}`, () => {
    const watch = runApp(pbw, platform);
    const lines: string[] = [];
    watch.device.on('log', ({ file, text }) => isFromScenesApp(file) && lines.push(text.toString()));
    watch.wait(1000);
    for (const _ of REPORTS) watch.press('select', 100, 3000);
    const real = readFileSync(fixture('scenes', platform, 'reports.txt'), 'utf8');
    assert.deepEqual(lines.filter(isReportLine), real.trimEnd().split('\n'));
  });
}
