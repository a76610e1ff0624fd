// The pictures are screenshots of the same app on firmware 4.3 (basalt, chalk) and 3.12.3 (aplite) in QEMU.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import { PNG } from 'pngjs';
import { screenshotToRgba } from '../../src/services/screenshot-png.js';
import { fixture } from '../support/files.js';
import { runApp } from './support.js';
import { buildWidgetsApp, WIDGET_SCENES } from './widget-scenes.js';

const PLATFORMS = ['basalt', 'chalk', 'aplite'] as const;
/** Firmware 3.12 draws each of a content indicator's arrows one column narrower. */
const APLITE_ARROW_PIXELS = 12;

test('layers of every kind have the pixels that real firmware gives them', async () => {
  const pbw = await buildWidgetsApp([...PLATFORMS]);
  for (const platform of PLATFORMS) {
    const { device, press, wait, screen, logs } = runApp(pbw, platform);
    for (const [name, buttons] of Object.entries(WIDGET_SCENES)) {
      for (const button of buttons) press(button, 120, 1100);
      const { rgba } = screenshotToRgba(screen(), { correction: false, round: device.platform.round });
      const expected = PNG.sync.read(readFileSync(fixture('widgets', `${platform}-${name}.png`))).data;
      const wrong = new Set(
        Array.from(expected.keys())
          .filter((at) => expected[at] !== rgba[at])
          .map((at) => at >> 2),
      ).size;
      assert.ok(
        wrong <= (platform === 'aplite' ? APLITE_ARROW_PIXELS : 0),
        `${platform} ${name}: ${wrong} pixels differ`,
      );
      device.emit('tap', 0, 1);
      wait(1000);
    }
    assert.deepEqual(logs, []);
  }
});
