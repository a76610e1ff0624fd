import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { WebSocketServer } from 'ws';
import { serveDeveloperConnection } from '../../src/phone/developer-server.js';
import { pebble, startPebble } from '../support/cli.js';
import { emulatorHome } from '../support/emulator.js';
import { scratchFolder } from '../support/files.js';
import { bundleWith, serveHttp, startPhone } from '../support/phone.js';

async function phoneFor(t) {
  const [rig, { server, port }] = [await startPhone(t), await serveHttp(t)];
  t.after(serveDeveloperConnection(server, rig.phone));
  return { ...rig, flags: ['--phone', `127.0.0.1:${port}`] };
}

const cwd = scratchFolder({ 'shake.csv': '1,2,3\n-4,5,6\n', 'app.pbw': bundleWith() });
const held = (mask) => ({ kind: 'buttons', held: mask });
const health = (metric, value) => ({ kind: 'health', metric, value });
const SENT = {
  'emu-button click up select -n 2 -d 1 -i 1': [held(6), held(0), held(6), held(0)],
  'emu-accel custom shake.csv': [
    {
      kind: 'accelerometer',
      samples: [
        { x: 1, y: 2, z: 3 },
        { x: -4, y: 5, z: 6 },
      ],
    },
  ],
  'emu-tap --direction z-': [{ kind: 'tap', axis: 'z', direction: -1 }],
  'emu-compass --heading -90 --calibrating': [{ kind: 'compass', heading: 0xc000, calibration: 'calibrating' }],
  'emu-battery --charging': [{ kind: 'battery', percent: 80, charging: true }],
  'emu-time-format --format 24h': [{ kind: 'timeFormat', is24Hour: true }],
  'emu-set-timeline-quick-view on': [{ kind: 'quickView', shown: true }],
  'emu-set-content-size small': [{ kind: 'contentSize', size: 'small' }],
  'emu-steps 0': [health('steps', 0)],
  'emu-distance 12': [health('distanceMeters', 12)],
  'emu-active-time 2': [health('activeSeconds', 120)],
  'emu-calories 5 --resting 7': [health('activeCalories', 5), health('restingCalories', 7)],
  'emu-sleep 60 --restful 0': [health('sleepSeconds', 3600), health('restfulSleepSeconds', 0)],
  'emu-heart-rate 70 --quality off-wrist': [{ kind: 'heartRate', bpm: 70, quality: 'off-wrist' }],
};

test('each sensor command has reached the watch when it ends', async (t) => {
  const { watch, flags } = await phoneFor(t);
  for (const [command, messages] of Object.entries(SENT)) {
    watch.heard.length = 0;
    const { code, stderr } = await pebble([...command.split(' '), ...flags], { cwd });
    assert.equal(code, 0, stderr);
    const sent = watch.heard.filter(({ endpoint }) => endpoint === 'sensor').map(({ endpoint, ...message }) => message);
    assert.deepEqual(sent, messages, command);
  }
});

test('emu-location takes negative degrees', async (t) => {
  const { phone, flags } = await phoneFor(t);
  assert.equal((await pebble(['emu-location', '-33.9', '-70.6', ...flags])).code, 0);
  assert.deepEqual(phone.data.position, { latitude: -33.9, longitude: -70.6 });
});

test('a real phone is named as the reason why a sensor command cannot work', async (t) => {
  const { server, port } = await serveHttp(t);
  new WebSocketServer({ server }).on('connection', (socket) => {
    socket.on('message', () => socket.close(1011)).send(Buffer.of(7, 0xff));
  });
  const { code, stderr } = await pebble(['emu-tap', '--phone', `127.0.0.1:${port}`]);
  assert.equal(code, 1);
  assert.match(stderr, /works only on an emulator, not on the phone at/);
});

test('a time that is set stays through later commands and installs', async (t) => {
  const { run, heard } = emulatorHome(t, 'works');
  const set = await run(['emu-set-time', '2027-03-14 07:00:00', '--utc', '--emulator', 'basalt']);
  assert.equal(set.stdout, "The watch's time is 2027-03-14 07:00:00.\n");
  for (const command of [['emu-tap'], ['install', 'app.pbw'], ['install', 'app.pbw']]) {
    assert.equal((await run(command, { cwd })).code, 0);
  }
  const times = heard()
    .filter(({ kind }) => kind === 'set')
    .map(({ time }) => time);
  assert.deepEqual(times.slice(1), [Date.UTC(2027, 2, 14, 7) / 1000]);
  assert.match((await run(['emu-status'])).stdout, /Time set to +2027-03-14 07:0/);

  await run(['emu-bt-connection', '--connected', 'no']);
  assert.match((await run(['ping'])).stderr, /Bluetooth is off/);
  await run(['emu-bt-connection']);
  assert.equal((await run(['install', 'app.pbw'], { cwd })).code, 0);
});

test('a watch that ignores the time is found out', async (t) => {
  const { watch, flags } = await phoneFor(t);
  Object.assign(watch, { takesTime: false, time: 86_400 });
  const { code, stderr } = await pebble(['emu-set-time', '1800000000', '--utc', ...flags]);
  assert.equal(code, 1);
  assert.match(stderr, /did not take the time: it says 1970-01-02 00:00:00, not 2027-01-15 08:00:00/);
});

const CONFIGURABLE = `
  Pebble.addEventListener('showConfiguration', function () { Pebble.openURL('data:text/html,' + 'x'.repeat(200000)); });
  Pebble.addEventListener('webviewclosed', function (e) { console.log('saved ' + e.response); });`;

test('the browser is handed a short address for a 200 KB page, and the answer reaches the app', async (t) => {
  const { install, logged, flags } = await phoneFor(t);
  await install(CONFIGURABLE);
  const browser = join(scratchFolder(), 'browser.cjs');
  const visit = `fetch(process.argv[2]).then(async (page) => {
    const answer = [process.argv[2].length < 80, page.headers.get('content-type'), (await page.text()).length].join(' ');
    await fetch(new URL(page.url).searchParams.get('return_to') + encodeURIComponent(answer));
  });`;
  writeFileSync(browser, `#!${process.execPath}\n${visit}`, { mode: 0o755 });
  const { code, stdout } = await pebble(['emu-app-config', ...flags], { env: { BROWSER: browser } });
  assert.equal(code, 0);
  assert.match(stdout, /The settings were sent to the app/);
  await logged(/saved true text\/html; charset=utf-8 200000$/);
});

test('with no browser the address is printed, and the answer can be pasted or given as a flag', async (t) => {
  const { install, logged, flags } = await phoneFor(t);
  await install(CONFIGURABLE);
  const command = startPebble(['emu-app-config', ...flags]);
  await command.waitFor(/The config page: http:\/\/127\.0\.0\.1:\d+\//);
  command.child.stdin.write('pebblejs://close#%7B%22a%22%3A1%7D\n');
  assert.equal((await command.finished).code, 0);
  await logged(/saved \{"a":1\}/);
  assert.equal((await pebble(['emu-app-config', '--response', '{"b":2}', ...flags])).code, 0);
  await logged(/saved \{"b":2\}/);
});

test('an app with no showConfiguration listener is said to have none', async (t) => {
  const { install, flags } = await phoneFor(t);
  await install('1');
  const { code, stderr } = await pebble(['emu-app-config', ...flags]);
  assert.equal(code, 1);
  assert.match(stderr, /^error: Sample has no config page: nothing listens for showConfiguration/);
});
