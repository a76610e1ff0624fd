import assert from 'node:assert/strict';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { before, type TestContext, test } from 'node:test';
import { Connection } from '../../src/connection/connection.js';
import { qemuTransport } from '../../src/connection/stream-transport.js';
import { readPbw } from '../../src/formats/pbw.js';
import { platformNamed } from '../../src/platforms.js';
import { tupleOf, tupleValue } from '../../src/protocol/app-message.js';
import { encodeFrame } from '../../src/protocol/frames.js';
import { encodeQemuPacket } from '../../src/protocol/qemu.js';
import { AppMessageRefused, onAppMessage, sendAppMessage } from '../../src/services/app-message.js';
import { decodeItems, downloadDataSession, listDataSessions } from '../../src/services/data-logging.js';
import { installApp } from '../../src/services/install.js';
import { followLogs } from '../../src/services/logs.js';
import { takeScreenshot } from '../../src/services/screenshot.js';
import { getTime, setTime } from '../../src/services/time.js';
import { sendNotification } from '../../src/services/timeline.js';
import { VoiceService } from '../../src/services/voice.js';
import { InstalledApps } from '../../src/simulator/os/installed-apps.js';
import { BuiltinWatch } from '../../src/simulator/watch.js';
import { fixture, scratchFolder } from '../support/files.js';
import { fuzz } from '../support/fuzz.js';
import { APP_UUID, buildApp, runApp } from './support.js';

let pbw: string;
before(async () => {
  const source = (name: string) => readFileSync(fixture('services', name));
  ({ pbw } = await buildApp({ 'src/c/main.c': source('main.c'), 'worker_src/c/worker.c': source('worker.c') }));
});

/** The app on a watch in real time, installed and driven by the tool's own services. */
async function connected(t: TestContext) {
  const watch = new BuiltinWatch({ platform: platformNamed('basalt'), realFonts: false });
  const connection = new Connection(qemuTransport(watch.connect(), 'the watch'));
  t.after(() => watch.stop());
  const lines = connection.emptyInbox<string>();
  followLogs(connection, ({ text }) => lines.push(text));
  await installApp(connection, readPbw(pbw));
  return {
    watch,
    connection,
    logged: (line: string) => lines.next({ waitingFor: line, seconds: 30 }, (text) => text === line),
    tell: (command: string) => sendAppMessage(connection, { app: APP_UUID, tuples: [tupleOf(1, command)] }),
  };
}

test('AppMessages go both ways, with refusals', async (t) => {
  const { connection, logged, tell } = await connected(t);
  const heard: unknown[] = [];
  onAppMessage(connection, ({ tuples }) => heard.push(tuples.map((tuple) => [tuple.key, tupleValue(tuple)])) === 1);
  await tell('reply');
  await logged('second message 64');
  await logged('sent');
  await tell('reply');
  await logged('failed 4');
  assert.deepEqual(heard[0], [[7, -300]]);
  await assert.rejects(tell('x'.repeat(40)), AppMessageRefused);
  await logged('dropped 64');
  await assert.rejects(sendAppMessage(connection, { app: APP_UUID.replace('5', '6'), tuples: [] }), AppMessageRefused);
});

test('logged data is listed, and downloaded whole', async (t) => {
  const { connection, tell } = await connected(t);
  await tell('log');
  const [session] = await listDataSessions(connection);
  assert.deepEqual([session.app, session.tag, session.itemSize], [APP_UUID, 42, 2]);
  const chunks: Buffer[] = [];
  await downloadDataSession(connection, session, (data) => void chunks.push(data));
  assert.deepEqual(
    decodeItems(Buffer.concat(chunks), session),
    Array.from({ length: 1000 }, (_, index) => index - 500),
  );
});

test("dictation gives the phone's words, cut to the app's buffer", async (t) => {
  const { connection, logged, tell } = await connected(t);
  const voice = new VoiceService(connection);
  const setup = once(voice, 'session-setup');
  await tell('dictate');
  const [session] = await setup;
  voice.accept(session);
  voice.stopAudio(session);
  voice.sendTranscription(session, 'Hello, big world');
  await logged('dictation 0 Hello, big ');
});

test('the control channel reaches the sensors, and the motor reaches the channel', async (t) => {
  const { connection, logged, tell } = await connected(t);
  connection.sendToQemu({ kind: 'battery', percent: 47, charging: true });
  await logged('battery 40 1');
  connection.sendToQemu({ kind: 'compass', heading: 0x4000, calibration: 'calibrated' });
  await logged('compass 16384 2');
  connection.sendToQemu({ kind: 'health', metric: 'steps', value: 1234 });
  await logged('health 1 1234');
  await tell('accel');
  connection.sendToQemu({ kind: 'accelerometer', samples: [{ x: 100, y: -200, z: 300 }] });
  await logged('accel 100 -200 300');
  connection.sendToQemu({ kind: 'bluetooth', connected: false });
  connection.sendToQemu({ kind: 'bluetooth', connected: true });
  await logged('connected 1');
  const vibration = new Promise((resolve) => connection.on('qemu', resolve));
  await tell('vibrate');
  assert.deepEqual(await vibration, { kind: 'vibration', on: true });
  setTime(connection, 1_700_000_000);
  assert.equal(Math.floor((await getTime(connection)) / 100), 17_000_000);
});

test('a notification covers the app and takes its focus until it is dismissed', async (t) => {
  const { connection, logged } = await connected(t);
  const before = await takeScreenshot(connection);
  await sendNotification(connection, { title: 'Lunch', body: 'At noon' });
  await logged('focus 0');
  assert.notDeepEqual(await takeScreenshot(connection), before);
  connection.sendToQemu({ kind: 'buttons', held: 1 });
  connection.sendToQemu({ kind: 'buttons', held: 0 });
  await logged('focus 1');
  assert.deepEqual(await takeScreenshot(connection), before);
});

test("a glance's bad slices are refused and its good ones kept", async (t) => {
  const { watch, logged, tell } = await connected(t);
  await tell('glance');
  await logged('glance 17');
  await logged('glance 0');
  assert.equal(watch.device.use(InstalledApps).find(APP_UUID).glance.slices.length, 1);
});

test('a worker outlives its app, talks to it and can launch it', () => {
  const { device, logs, wait, quit } = runApp(pbw);
  for (const axis of [0, 0, 1]) {
    device.emit('tap', axis, 1);
    wait(100);
  }
  assert.deepEqual(
    logs.filter((line) => line.startsWith('worker')),
    ['worker launch 0', 'worker launch 4', 'worker says 4 40'],
  );
  quit();
  wait(3_600_000);
  assert.ok(logs.includes('launch 1 for reason 4 with 0'));
});

test('apps, their storage and their wakeups outlast a restart of the watch', () => {
  const folder = scratchFolder();
  const first = runApp(pbw, 'basalt', { folder });
  first.device.emit('tap', 2, 1);
  first.wait(100);
  first.watch.stop();

  const watch = new BuiltinWatch({
    platform: platformNamed('basalt'),
    dataFolder: folder,
    virtualTime: first.device.clock.utc,
  });
  const logs: string[] = [];
  watch.device.on('log', ({ text }) => logs.push(text.toString()));
  watch.advance(100_000);
  assert.deepEqual(logs, []);
  watch.advance(30_000);
  assert.equal(logs[0], 'launch 1 for reason 3 with 77');
  watch.stop();
});

test('a damaged data file is set aside and reported, and the watch starts', async () => {
  const folder = scratchFolder();
  writeFileSync(join(folder, 'apps.json'), '{"version": 1, "val');
  const { logs, watch } = runApp(pbw, 'basalt', { folder });
  await Promise.resolve();
  assert.match(logs.join('\n'), /^launch 0 .*apps\.json is damaged/s);
  assert.equal(readFileSync(join(folder, 'apps.json.unreadable'), 'utf8'), '{"version": 1, "val');
  watch.stop();
});

test('no packet harms the watch (fuzz)', async (t) => {
  const frames: Buffer[] = [];
  const recorder = new BuiltinWatch({ platform: platformNamed('basalt'), realFonts: false });
  t.after(() => recorder.stop());
  const connection = new Connection(qemuTransport(recorder.connect(), 'the watch'));
  connection.on('sent', (frame) => frames.push(encodeFrame(frame)));
  await installApp(connection, readPbw(pbw));
  await sendAppMessage(connection, { app: APP_UUID, tuples: [tupleOf(1, 'log')] });
  await listDataSessions(connection);
  await sendNotification(connection, { title: 'Lunch', body: 'At noon' });
  setTime(connection, 1_700_000_000, { offsetMinutes: 60, name: 'Europe/Paris' });
  await getTime(connection);

  const { watch, launch } = runApp(pbw);
  await fuzz(frames, async (frame) => {
    const channel = watch.connect();
    if (frame.length >= 4) frame.writeUInt16BE(Math.min(0xffff, frame.length - 4));
    channel.write(encodeQemuPacket({ protocol: 1, body: frame }));
    channel.write(encodeQemuPacket({ protocol: frame.length % 16, body: frame.subarray(4, 40) }));
    await once(channel.destroy(), 'close');
    launch();
    watch.screen();
  });
  assert.equal(watch.screen().width, 144);
});
