// The .log fixtures are what these apps logged on firmware 4.3 (basalt) and 3.12.3 (aplite) in QEMU, at the same time of day.
import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { test } from 'node:test';
import { buildFor, readPbw } from '../../src/formats/pbw.js';
import { platformNamed } from '../../src/platforms.js';
import { fixture } from '../support/files.js';
import { buildApp, runApp } from './support.js';

const PLATFORMS = ['basalt', 'aplite'] as const;
/** What the firmware's "Total Size" of the heap and the app's own size add up to. */
const APP_RAM = { basalt: 65_536, aplite: 23_900 };

function buildProbe(name: string) {
  const sources = readdirSync(fixture('conformance', name)).map((file) => [
    `src/c/${file}`,
    readFileSync(fixture('conformance', name, file)),
  ]);
  return buildApp({ 'src/c/say.h': readFileSync(fixture('conformance', 'say.h')), ...Object.fromEntries(sources) }, [
    ...PLATFORMS,
  ]);
}

function assertAsRecorded(logs: string[], recording: string) {
  const expected = readFileSync(fixture('conformance', recording), 'utf8').trimEnd().split('\n');
  assert.deepEqual(logs.slice(0, logs.indexOf('done') + 1), expected);
}

test('libc, maths, time, storage, dictionaries and the heap give the values that real firmware gives', async () => {
  const { pbw } = await buildProbe('values');
  for (const platform of PLATFORMS) {
    const { wait, logs } = runApp(pbw, platform);
    wait(10_000);
    assertAsRecorded(logs, `${platform}-values.log`);
    const { virtualSize } = buildFor(readPbw(pbw), platformNamed(platform)).header;
    assert.match(logs.join(), new RegExp(`Total Size <${(APP_RAM[platform] - virtualSize) & ~3}B>`));
  }
});

test('windows, timers, animations, AppSync, ticks and clicks come in the order that real firmware gives', async () => {
  const { pbw } = await buildProbe('events');
  for (const platform of PLATFORMS) {
    const { wait, press, quit, logs } = runApp(pbw, platform);
    wait(12_000);
    press('up', 150, 900);
    press('select', 150, 900);
    press('select', 1200, 900);
    press('down', 150, 1200);
    press('down', 150, 150);
    press('down', 150, 1200);
    press('back', 150, 1200);
    quit();
    wait(5000);
    assertAsRecorded(logs, `${platform}-events.log`);
  }
});
