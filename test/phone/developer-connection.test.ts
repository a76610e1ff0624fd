import assert from 'node:assert/strict';
import { once } from 'node:events';
import { test } from 'node:test';
import { WebSocket } from 'ws';
import { connect } from '../../src/connection/open.js';
import { parsePbw } from '../../src/formats/pbw.js';
import { serveDeveloperConnection } from '../../src/phone/developer-server.js';
import { DeveloperSession } from '../../src/phone/developer-session.js';
import { joinProxy } from '../../src/phone/proxy-device.js';
import { APP_FETCH, PUT_BYTES } from '../../src/protocol/apps.js';
import { toPhone } from '../../src/protocol/developer.js';
import { NIL_UUID } from '../../src/protocol/fields.js';
import { APP_LOGS } from '../../src/protocol/logs.js';
import { PHONE_VERSION, PING, TIME } from '../../src/protocol/system.js';
import { startProxy } from '../../src/proxy/server.js';
import { installApp } from '../../src/services/install.js';
import { getTime, setTime } from '../../src/services/time.js';
import { scratchFolder } from '../support/files.js';
import { fuzz } from '../support/fuzz.js';
import { APP, bundleWith, serveHttp, startPhone, until } from '../support/phone.js';

async function servedPhone(t, ...options) {
  const [rig, { server, port }] = [await startPhone(t, ...options), await serveHttp(t)];
  t.after(serveDeveloperConnection(server, rig.phone));
  const tool = () => connect({ phone: `127.0.0.1:${port}` });
  return { ...rig, port, tool };
}

const app = (js?, options?) => parsePbw(bundleWith(js, options));

test('the same app installs 20 times, and its script starts each time', async (t) => {
  const { tool, logs } = await servedPhone(t);
  const connection = await tool();
  for (let round = 0; round < 20; round++) await installApp(connection, app('console.log("up")'));
  assert.equal(logs.filter((line) => line.endsWith(' up')).length, 20);
});

test('installs from two tools at once take turns', async (t) => {
  const { tool, watch } = await servedPhone(t);
  await Promise.all([await tool(), await tool()].map((connection) => installApp(connection, app())));
  const started = watch.heard.filter(({ kind }) => kind === 'init').map(({ object }) => object);
  assert.deepEqual(started, ['binary', 'resources', 'binary', 'resources']);
});

test('a transfer that the watch refuses is tried again, but not for ever', async (t) => {
  const { install, watch } = await startPhone(t);
  let refusals = 1;
  watch.answerTransfer = ({ kind }, answer) =>
    kind === 'put' && refusals-- > 0 ? watch.say(PUT_BYTES, { kind: 'nack', token: 7 }) : answer();
  await install(undefined);
  refusals = 3;
  await assert.rejects(install(undefined), /refused to take the app's binary/);
});

test('a watch that freezes in mid-install fails it with the stalled step, and the next install works', async (t) => {
  const { tool, watch, phone } = await servedPhone(t);
  const connection = await tool();
  watch.answerTransfer = (packet, answer) => {
    phone.connection.timeoutSeconds = packet.kind === 'init' ? 0.2 : undefined;
    if (packet.kind !== 'put') answer();
  };
  await assert.rejects(installApp(connection, app()), {
    message: 'App install failed.',
    hint: /Timed out waiting for .*byte/,
  });
  phone.connection.timeoutSeconds = undefined;
  watch.answerTransfer = (_, answer) => answer();
  await installApp(connection, app());
});

test('a 1 MB resource pack goes to a slow watch one chunk at a time', async (t) => {
  const { install, watch } = await startPhone(t);
  let [inFlight, most] = [0, 0];
  watch.answerTransfer = (_, answer) => {
    most = Math.max(most, ++inFlight);
    setImmediate(() => setImmediate(() => inFlight-- && answer()));
  };
  await install(undefined, { resources: Buffer.alloc(1024 * 1024, 1) });
  assert.equal(most, 1);
  assert.equal(
    watch.heard.reduce((sum, { kind, data }) => sum + (kind === 'put' ? data.length : 0), 0),
    1024 * 1024 + 200,
  );
});

test('a bundle that is refused gets its reason before its status', async (t) => {
  const { phone } = await startPhone(t);
  const replies = [];
  const session = new DeveloperSession(phone, (message) => message[0] !== 0 && replies.push(message));
  await session.receive(Buffer.concat([Buffer.of(4), bundleWith('', { platform: 'chalk' })]));
  assert.match(replies[0].toString(), /basalt/);
  assert.equal(replies[1].toString('hex'), '0500000001');
});

test('an app that the watch has dropped is sent again when it asks, even after a restart of the phone', async (t) => {
  const dataFolder = scratchFolder();
  await (await startPhone(t, { dataFolder })).install('1');
  const { watch, heard } = await startPhone(t, { dataFolder });
  watch.say(APP_FETCH, { app: APP, appId: 5 });
  assert.equal((await heard((packet) => packet.endpoint === PUT_BYTES.id && packet.object === 'resources')).appId, 5);
});

test("a tool's half of a frame is held back until it is whole", async (t) => {
  const { tool, heard } = await servedPhone(t);
  const [slow, other] = [await tool(), await tool()];
  slow.sendToPhone({ kind: 'toWatch', data: Buffer.from('000607d100', 'hex') });
  await getTime(other);
  slow.sendToPhone({ kind: 'toWatch', data: Buffer.from('0000002a00', 'hex') });
  assert.equal((await heard((packet) => packet.endpoint === PING.id)).payload.toString('hex'), '000000002a00');
});

test("logs stay on while any tool wants them, and a chosen time outlasts the watch's restart", async (t) => {
  const { tool, watch } = await servedPhone(t);
  const tools = [await tool(), await tool()];
  for (const connection of tools) connection.send(APP_LOGS, { enable: true });
  await getTime(tools[1]);
  tools[0].send(APP_LOGS, { enable: false });
  setTime(tools[0], 1_000_000_000, { offsetMinutes: 330, name: 'UTC+5' });
  await getTime(tools[0]);
  const switches = () =>
    watch.heard.filter(({ endpoint }) => endpoint === APP_LOGS.id).map(({ payload }) => payload[0]);
  assert.ok(!switches().includes(0));

  watch.heard.length = 0;
  watch.say(PHONE_VERSION, { kind: 'get' });
  await until(watch, 'heard', () => switches().includes(1));
  const { time, offsetMinutes } = watch.heard.find(({ endpoint }) => endpoint === TIME.id);
  assert.deepEqual([Math.floor(time / 1000), offsetMinutes], [1_000_000, 330]);
  await tools[1].close();
  await until(watch, 'heard', () => switches().includes(0));
});

test("websites cannot connect, and tools that name the phone's own address can", async (t) => {
  const { port } = await servedPhone(t);
  const opens = (origin, host = `127.0.0.1:${port}`) =>
    once(new WebSocket(`ws://127.0.0.1:${port}/`, { origin, headers: { host } }), 'open').then(
      () => true,
      () => false,
    );
  assert.equal(await opens(`http://127.0.0.1:${port}`), true);
  assert.equal(await opens(`http://localhost:${port}`, `localhost:${port}`), true);
  for (const origin of ['https://site.invalid', 'null', 'http://127.0.0.1:1']) assert.equal(await opens(origin), false);
  assert.equal(await opens(`http://site.invalid:${port}`, `site.invalid:${port}`), false);
});

test('a message over the limit closes that tool alone', async (t) => {
  const { port, tool } = await servedPhone(t);
  const [other, socket] = [await tool(), new WebSocket(`ws://127.0.0.1:${port}/`).on('error', () => {})];
  await once(socket, 'open');
  socket.send(Buffer.alloc(33 * 1024 * 1024, 4));
  await new Promise((resolve) => socket.on('close', resolve));
  assert.ok((await getTime(other)) > 0);
});

test('the phone serves a tool through the proxy, and dials again when the proxy comes back', async (t) => {
  const { phone, logs } = await startPhone(t);
  const options = { checkToken: async (token) => (token === 'good' ? 'ann' : undefined), warn: () => {} };
  let proxy = await startProxy({ port: 0, ...options });
  const login = { url: `ws://127.0.0.1:${proxy.port}`, token: 'good' };
  const leaving = new AbortController();
  t.after(() => leaving.abort() ?? proxy.stop());
  await assert.rejects(
    joinProxy(phone, { ...login, token: 'bad' }, () => {}, leaving.signal),
    /token was refused/,
  );

  const joined = joinProxy(phone, login, () => {}, leaving.signal);
  await installApp(await connect({ proxy: login }), app('console.log("first")'));
  await proxy.stop();
  proxy = await startProxy({ port: proxy.port, ...options });
  await installApp(await connect({ proxy: login }), app('console.log("second")'));
  assert.deepEqual(
    logs.map((line) => line.split(' ')[1]),
    ['first', 'second'],
  );
  leaving.abort();
  await joined;
});

test('fuzz: messages from a tool', async (t) => {
  const { phone } = await startPhone(t);
  // What reaches the watch is the watch's to judge.
  Object.assign(phone.connection, { sendToQemu: () => {} });
  const pin = {
    id: 'a',
    dataSource: `sandbox-uuid:${APP}`,
    time: '2027-01-01T00:00:00Z',
    layout: { type: 'genericPin', title: 'b' },
  };
  const samples = [
    { kind: 'toWatch', data: Buffer.from('000107d601', 'hex') },
    { kind: 'install', bundle: bundleWith('1', { platform: 'chalk' }) },
    { kind: 'qemu', protocol: 5, body: Buffer.of(50, 1) },
    { kind: 'config', step: { kind: 'result', text: '%7B' } },
    { kind: 'pin', change: { kind: 'insert', json: JSON.stringify(pin) } },
    { kind: 'pin', change: { kind: 'delete', id: NIL_UUID } },
    { kind: 'location', json: '{"latitude":1,"longitude":2}' },
  ].map((message) => toPhone.encode(message));
  await fuzz(samples, async (input) => {
    const replies = [];
    const session = new DeveloperSession(phone, (message) => replies.push(message));
    await session.receive(input);
    session.close();
    assert.doesNotMatch(replies.join('\n'), /Cannot read properties|is not a function|is not iterable/);
  });
});
