// A real app, built with the real compiler, on the built-in watch: through the commands, and through Chromium.
import assert from 'node:assert/strict';
import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { before, test } from 'node:test';
import { chromium } from 'playwright-core';
import { findProgram } from '../../src/system/find-program.js';
import { pebble } from '../support/cli.js';
import { emulatorHome, eventually } from '../support/emulator.js';
import { fixture, scratchFolder } from '../support/files.js';
import { serveHttp } from '../support/phone.js';

const QUIET_BROWSER = [
  '--disable-gpu',
  '--disable-quic',
  '--no-first-run',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
];
const executablePath = ['chromium', 'chromium-browser', 'google-chrome'].map((name) => findProgram(name)).find(Boolean);

const cwd = join(scratchFolder(), 'weather');
const bundle = join(cwd, 'build', 'weather.pbw');

before(async () => {
  cpSync(fixture('weather-app'), cwd, { recursive: true });
  const { code, output } = await pebble(['build'], { cwd });
  assert.equal(code, 0, output);
});

function weatherService(t) {
  return serveHttp(t, (request, response) => response.end(JSON.stringify({ city: request.url.slice(2), degrees: -3 })));
}

test('with no SDK the built-in watch runs a weather app, whose settings outlast a crash', async (t) => {
  const [{ run, start, record }, { url }] = [emulatorHome(t), await weatherService(t)];
  const logs = start(['install', bundle, '--emulator', 'basalt', '--logs']);
  await logs.waitFor(/showing No service set/);
  assert.match(logs.seen.stderr, /^Using the built-in basalt watch, since no official SDK is installed[^\n]*\n$/);
  await run(['emu-location', '59.9', '10.7']);
  await run(['emu-app-config', '--response', url]);
  await logs.waitFor(/showing lat=59.9&lon=10.7 -3°/);
  await run(['emu-button', 'click', 'select']);
  await logs.waitFor(/pkjs> src\/pkjs\/index.js:\d+:\d+ the watch sent \{"Refresh":1\}/);
  await logs.interrupt();

  const { pid } = record();
  await run(['kill', '--force']);
  const again = start(['install', bundle, '--emulator', 'basalt', '--logs']);
  await again.waitFor(/showing lat=59.9/);
  await again.interrupt();
  assert.notEqual(record().pid, pid);
  assert.match((await run(['gdb'], { cwd })).stderr, /gdb needs QEMU|No gdb for ARM/);
});

test('an app installed at a fixed time looks the same each time', async (t) => {
  const { run } = emulatorHome(t);
  const face = join(scratchFolder(), 'face');
  await run(['new-project', '--watchface', face]);
  await run(['build', '--platform', 'basalt'], { cwd: face });
  const pictureAt = async (time) => {
    const { code, output } = await run(['install', '--emulator', 'basalt', '--at', time], { cwd: face });
    assert.equal(code, 0, output);
    await run(['screenshot', 'shot.png', '--no-open'], { cwd: face });
    return readFileSync(join(face, 'shot.png'));
  };
  const first = await pictureAt('2027-03-14 07:00');
  assert.ok(!first.equals(await pictureAt('2027-03-14 08:30')));
  assert.ok(first.equals(await pictureAt('2027-03-14 07:00')));
});

test('pebble phone serves a built-in watch in the foreground until Ctrl-C', async (t) => {
  const { start } = emulatorHome(t);
  const phone = start(['phone', '--engine', 'builtin', '--platform', 'chalk', '--port', '0']);
  const [, address] = await phone.waitFor(/Listening on ws:\/\/(127\.0\.0\.1:\d+)\//);
  const logs = start(['install', bundle, '--phone', address, '--logs']);
  await logs.waitFor(/started at \d+[\s\S]*showing No service set/);
  await logs.interrupt();
  assert.equal((await phone.interrupt()).code, 0);
});

test('the control page and the config page work in Chromium', {
  skip: !executablePath && !process.env.CI && 'no Chromium on PATH',
}, async (t) => {
  const [{ run }, service] = [emulatorHome(t), await weatherService(t)];
  await run(['install', bundle, '--emulator', 'basalt']);
  const [url] = /http:\S+/.exec((await run(['emu-control'])).stdout);
  const browser = await chromium.launch({ executablePath, args: QUIET_BROWSER });
  t.after(() => browser.close());
  const page = await browser.newPage();
  page.setDefaultTimeout(90_000);
  const errors = [];
  page.on('pageerror', (error) => errors.push(error.message));
  await page.goto(url);
  const logged = (text) => page.locator('#log').getByText(text).first().waitFor();

  await t.test('it shows the live screen', () =>
    eventually(async () => {
      const corner = await page
        .locator('canvas')
        .evaluate((canvas) => [...canvas.getContext('2d').getImageData(2, 2, 1, 1).data]);
      return corner.join() === '0,170,255,255';
    }),
  );

  await t.test('buttons, keys and sensors reach the app', async () => {
    await page.keyboard.press('ArrowDown');
    await logged('button 3');
    await page.getByRole('button', { name: 'Up' }).click();
    await logged('button 1');
    await page.getByRole('button', { name: 'Y−' }).click();
    await logged('tap 1 -1');
    await page.getByLabel('Battery').fill('40');
    await logged('battery 40 charging 0');
    await page.locator('#time').fill('2027-03-14T07:00:05');
    await page.getByLabel('Set the time').click();
    await eventually(async () => (await run(['emu-status'])).stdout.includes('2027-03-14 07:0'));
  });

  await t.test('a setting changed on the config page shows on the watch', async () => {
    await page.locator('#latitude').fill('1.5');
    await page.locator('#longitude').fill('-2');
    await page.getByLabel('Set the location').click();
    await page.getByText('Open settings').click();
    await page.frameLocator('iframe').locator('#service').fill(service.url);
    await page.frameLocator('iframe').getByText('Save').click();
    await logged('showing lat=1.5&lon=-2 -3°');
    await page.locator('dialog').waitFor({ state: 'hidden' });
  });

  await t.test('log text stays text', async () => {
    await page.getByLabel('Bluetooth').uncheck();
    await page.getByLabel('Bluetooth').check();
    await logged(/src\/pkjs\/index.js:\d+:\d+ ready <b>now<\/b>/);
    assert.equal(await page.locator('#log b').count(), 0);
  });

  await t.test('another website can neither drive the page nor connect to the phone', async () => {
    const [{ phone }] = JSON.parse((await run(['emu-status', '--json'])).stdout);
    const other = await browser.newPage();
    await other.goto(service.url);
    const outcome = await other.evaluate(`(async () => {
      await fetch('${url}command', { method: 'POST', mode: 'no-cors', body: '{"kind":"time","time":"2030-01-01"}' });
      return new Promise((resolve) => Object.assign(new WebSocket('ws://${phone}/'), { onopen: () => resolve('open'), onerror: () => resolve('refused') }));
    })()`);
    assert.equal(outcome, 'refused');
    assert.match((await run(['emu-status'])).stdout, /2027-03-14/);
    assert.equal((await fetch(new URL('/events', url))).status, 404);
  });
  assert.deepEqual(errors, []);
});
