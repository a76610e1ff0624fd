import assert from 'node:assert/strict';
import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { packageFile } from '../../src/package-root.js';
import { PLATFORMS, type PlatformName, platformDefines } from '../../src/platforms.js';
import { scratchFolder } from '../support/files.js';
import { AbiChecks, abi, HEADER, type Side } from './abi-checks.js';
import { compile } from './compile.js';

/** Everything about the headers that disagrees with the table. */
async function disagreements(platform: PlatformName, side: Side, includeFolder?: string) {
  const { lines, images } = new AbiChecks(platform, side);
  const flags = ['-Wstrict-prototypes', '-O0'];
  const { ok, messages, bytesOf } = await compile(lines.join('\n'), { platform, flags, includeFolder });
  if (!ok) return messages.match(/error: .*/g) ?? [messages];
  return images.filter(({ variable, hex }) => bytesOf(variable)?.toString('hex') !== hex).map(({ about }) => about);
}

for (const platform of PLATFORMS) {
  for (const side of ['app', 'worker'] as const) {
    test(`${HEADER[side]} has the whole API of ${platform.name}`, async () => {
      assert.deepEqual(await disagreements(platform.name, side), []);
    });
  }
}

test('each platform has the official definitions', () => {
  for (const platform of PLATFORMS) {
    assert.deepEqual(platformDefines(platform).sort(), abi.platforms[platform.name].DEFINES.sort());
  }
});

const MISTAKES: [file: string, right: string, wrong: string, report: RegExp][] = [
  ['pebble/layer.h', 'Layer *layer, bool hidden', 'Layer *layer, int hidden', /prototype of layer_set_hidden/],
  ['pebble/vibes.h', 'void vibes_cancel(void);', '', /'vibes_cancel' undeclared/],
  ['pebble/geometry.h', 'top, right, bottom, left;', 'top, left, bottom, right;', /offset of GEdgeInsets.right/],
  ['pebble/accelerometer.h', '__attribute__((__packed__)) AccelData', 'AccelData', /size of struct AccelData/],
  ['pebble/color.h', 'b : 2, g : 2, r : 2', 'r : 2, g : 2, b : 2', /bits of union GColor8.b/],
  ['pebble/timers.h', 'DAY_UNIT = 8', 'DAY_UNIT = 9', /value of DAY_UNIT/],
  ['pebble/clicks.h', 'NUM_BUTTONS }', 'NUM_BUTTONS, BUTTON_EXTRA }', /'BUTTON_EXTRA' not handled/],
  ['pebble/action-bar.h', 'WIDTH 30', 'WIDTH 31', /value of ACTION_BAR_WIDTH/],
  ['gcolor_definitions.h', '(GColorRedARGB8)', '(GColorBlueARGB8)', /bytes of GColorRed/],
  ['pebble_fonts.h', '"RESOURCE_ID_GOTHIC_09"', '"GOTHIC_09"', /text of FONT_KEY_GOTHIC_09/],
  ['pebble/storage.h', '(...) 4096', '(...) 0', /value of persist_get_max_size/],
  ['pebble/geometry.h', 'rectangular) (rectangular)', 'rectangular) rectangular', /choice of PBL_IF_ROUND_ELSE/],
  ['pebble/generated/app-functions.h', 'EXISTS_window_create ,', 'EXISTS_x ,', /PBL_API_EXISTS\(window_create\)/],
];

for (const [file, right, wrong, report] of MISTAKES) {
  test(`the check notices a mistake in ${file}: ${report.source}`, async () => {
    const includeFolder = scratchFolder();
    cpSync(packageFile('sdk', 'include'), includeFolder, { recursive: true });
    const text = readFileSync(join(includeFolder, file), 'utf8');
    writeFileSync(join(includeFolder, file), text.replace(right, wrong));
    assert.match((await disagreements('basalt', 'app', includeFolder)).join('\n'), report);
  });
}
