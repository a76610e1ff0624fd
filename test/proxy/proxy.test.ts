import assert from 'node:assert/strict';
import { on, once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { connect } from 'node:net';
import { join } from 'node:path';
import { type TestContext, test } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';
import { WebSocket } from 'ws';
import { dialProxy } from '../../src/connection/proxy-client.js';
import { toPhone } from '../../src/protocol/developer.js';
import { startProxy } from '../../src/proxy/server.js';
import { tokensFromFile, tokensFromService } from '../../src/proxy/tokens.js';
import { listen } from '../../src/system/listen.js';
import { pebble, startPebble } from '../support/cli.js';
import { scratchFolder } from '../support/files.js';
import { fuzz } from '../support/fuzz.js';

const [ACCEPTED, REFUSED, CAME, LEFT] = ['0900', '0901', '08ff', '0800'];
const ACCOUNTS = { a1: 'alice', a2: 'alice', b: 'bob', ['L'.repeat(2000)]: 'alice' };
const KB = 1024;

async function dial(port: number, path: string, options = {}) {
  const socket = new WebSocket(`ws://127.0.0.1:${port}${path}`, options);
  const messages = on(socket, 'message');
  const closed = new Promise<number>((resolve) => socket.on('close', resolve).on('error', () => {}));
  await once(socket, 'open');
  const next = async () => (await messages.next()).value[0] as Buffer;
  return {
    socket,
    closed,
    next,
    send: (hex: string) => socket.send(Buffer.from(hex, 'hex')),
    offer: (token: string) =>
      socket.send(toPhone.encode({ kind: path.endsWith('-v2') ? 'authenticateV2' : 'authenticate', token })),
    async expect(...wanted: string[]) {
      for (const hex of wanted) assert.equal((await next()).toString('hex'), hex);
    },
  };
}

async function proxy(
  t: TestContext,
  limits = {},
  checkToken = async (token) => new Map(Object.entries(ACCOUNTS)).get(token),
) {
  const warnings: string[] = [];
  const { port, stop } = await startProxy({
    port: 0,
    limits,
    checkToken,
    warn: ({ message }) => warnings.push(message),
  });
  t.after(stop);
  const enter = async (path: string, token: string, options = {}) => {
    const client = await dial(port, path, options);
    client.offer(token);
    await client.expect(ACCEPTED);
    return client;
  };
  const pair = async (token: string) => {
    const [device, tool] = [await enter('/device', token), await enter('/tool', token)];
    await Promise.all([device.expect(CAME), tool.expect(CAME)]);
    return { device, tool };
  };
  return { port, enter, pair, warnings };
}

test('a tool and a device of one account are paired across versions, and nothing crosses accounts', async (t) => {
  const { enter, pair } = await proxy(t);
  const bob = await pair('b');
  const tool = await enter('/tool-v2', 'L'.repeat(2000));
  const device = await enter('/device', 'a1');
  tool.send('01aa');
  bob.tool.send('01bb');
  device.send('00cc');
  bob.device.send('00dd');
  await Promise.all([
    device.expect(CAME, '01aa'),
    tool.expect(CAME, '00cc'),
    bob.device.expect('01bb'),
    bob.tool.expect('00dd'),
  ]);
  device.socket.close();
  await tool.expect(LEFT);
  bob.tool.socket.terminate();
  await bob.device.expect(LEFT);
});

test('an unknown, empty or malformed token is refused', async (t) => {
  const { port } = await proxy(t);
  for (const hex of ['09017a', '0900', '09056131', '1900']) {
    const client = await dial(port, '/tool');
    client.send(hex);
    await client.expect(REFUSED);
    assert.equal(await client.closed, 1008);
  }
});

test('what is sent before the reply is dropped', async (t) => {
  const { port, enter } = await proxy(t);
  const device = await enter('/device', 'a1');
  const tool = await dial(port, '/tool');
  tool.socket._socket.cork();
  tool.send('0101');
  tool.offer('a1');
  for (let count = 0; count < 20; count++) tool.send('0102');
  tool.socket._socket.uncork();
  await tool.expect(ACCEPTED, CAME);
  tool.send('0103');
  await device.expect(CAME, '0103');
});

test('a second tool closes the first with 4408, and the device is told of the change', async (t) => {
  const { enter, pair } = await proxy(t);
  const { device, tool } = await pair('a1');
  const second = await enter('/tool', 'a2');
  assert.equal(await tool.closed, 4408);
  second.send('0102');
  await Promise.all([second.expect(CAME), device.expect(LEFT, CAME, '0102')]);
});

test('the newest device is the active one, until it leaves', async (t) => {
  const { enter, pair } = await proxy(t, { devicesPerAccount: 2 });
  const { device: older, tool } = await pair('a1');
  const newer = await enter('/device-v2', 'a2');
  await Promise.all([tool.expect(LEFT, CAME), older.expect(LEFT), newer.expect(CAME)]);
  older.send('0001');
  older.socket.ping();
  await once(older.socket, 'pong');
  newer.send('0002');
  tool.send('0103');
  await Promise.all([tool.expect('0002'), newer.expect('0103')]);
  newer.socket.close();
  await Promise.all([tool.expect(LEFT, CAME), older.expect(CAME)]);
  await enter('/device', 'a1');
  await enter('/device', 'a1');
  assert.equal(await older.closed, 4408);
});

test('a client that sends no token, no request, or too much before its token is closed', async (t) => {
  const { port } = await proxy(t, { authenticationSeconds: 3 });
  const silent = await dial(port, '/device');
  await once(connect(port, '127.0.0.1').resume(), 'close');
  assert.equal(await silent.closed, 1008);
  const loud = await dial((await proxy(t)).port, '/tool');
  loud.socket.send(Buffer.alloc(200 * KB));
  assert.equal(await loud.closed, 1006);
});

test('an oversized message or a broken frame closes only its sender', async (t) => {
  const { pair } = await proxy(t, { messageBytes: 10 * KB });
  const [alice, bob] = [await pair('a1'), await pair('b')];
  alice.tool.socket.send(Buffer.alloc(11 * KB));
  assert.equal(await alice.tool.closed, 1009);
  await alice.device.expect(LEFT);
  alice.device.socket._socket.write(Buffer.from('ffffffffffff', 'hex'));
  assert.equal(await alice.device.closed, 1002);
  bob.tool.send('01');
  await bob.device.expect('01');
});

test('a slow reader slows only its partner, and loses nothing', async (t) => {
  const { pair } = await proxy(t, { bufferedBytes: 64 * KB });
  const [alice, bob] = [await pair('a1'), await pair('b')];
  alice.device.socket.pause();
  for (let index = 0; index < 200; index++) alice.tool.socket.send(Buffer.alloc(256 * KB, index));
  for (let round = 0; round < 600; round++) {
    bob.tool.send('01');
    await bob.device.expect('01');
  }
  assert.ok(alice.tool.socket.bufferedAmount > 0, 'the proxy has not taken it all in');
  alice.device.socket.resume();
  for (let index = 0; index < 200; index++) assert.equal((await alice.device.next())[100], index);
});

test('a reader that has stopped is dropped, and its partner goes on', async (t) => {
  const { pair, enter } = await proxy(t, { bufferedBytes: 64 * KB, stallSeconds: 0.2 });
  const { device, tool } = await pair('a1');
  device.socket.pause();
  for (let index = 0; index < 200; index++) tool.socket.send(Buffer.alloc(256 * KB));
  await tool.expect(LEFT);
  tool.socket.ping();
  await once(tool.socket, 'pong');
  const next = await enter('/device', 'a1');
  tool.send('01');
  await next.expect(CAME, '01');
  device.socket.terminate();
});

test('clients are pinged, and one that does not answer is dropped', async (t) => {
  t.mock.timers.enable({ apis: ['setInterval'] });
  const { enter } = await proxy(t, { pingSeconds: 30 });
  const tool = await enter('/tool', 'a1');
  const device = await enter('/device', 'a1', { autoPong: false });
  t.mock.timers.tick(30_000);
  await Promise.all([once(tool.socket, 'ping'), once(device.socket, 'ping')]);
  // The tool's pong is ahead of this, so the proxy has had it by the time that this is answered.
  tool.socket.ping();
  await once(tool.socket, 'pong');
  t.mock.timers.tick(30_000);
  await tool.expect(CAME, LEFT);
  assert.equal(await device.closed, 1006);
});

test('there is a health route, other routes are refused, and empty accounts are forgotten', async (t) => {
  const { port, enter } = await proxy(t);
  const health = async () => (await fetch(`http://127.0.0.1:${port}/health`)).json();
  const tool = await enter('/tool', 'a1');
  assert.deepEqual(await health(), { status: 'ok', accounts: 1 });
  await assert.rejects(dial(port, '/other'), /404/);
  assert.equal((await fetch(`http://127.0.0.1:${port}/tool`)).status, 426);
  tool.socket.close();
  while ((await health()).accounts > 0) await sleep(10);
});

test("a service's reply names the account, and its outage is not a refusal", async (t) => {
  const replies = {
    number: [200, '{"id": 7}'],
    text: [200, '{"uid": "7"}'],
    rounded: [200, '{"id": 9007199254740993}'],
    page: [200, '<html>'],
    expired: [401, '{"id": 7}'],
    moved: [302, ''],
    broken: [503, ''],
    endless: [200, ' '.repeat(100 * KB)],
  };
  const service = createServer((request, response) => {
    const [status, body] = replies[request.headers.authorization.replace(/^Bearer /, '')] ?? [];
    if (status) response.writeHead(status, { location: '/elsewhere' }).end(body);
  });
  const check = tokensFromService(`http://127.0.0.1:${await listen(service, 0)}/me`, () => {});
  t.after(() => service.close().closeAllConnections());
  const { port, enter, warnings } = await proxy(t, {}, check);
  const tool = await enter('/tool', 'number');
  await enter('/device', 'text');
  await tool.expect(CAME);
  const attempt = async (token: string, at = port) => {
    const client = await dial(at, '/tool');
    client.offer(token);
    return client.closed;
  };
  for (const token of ['rounded', 'page', 'expired', 'moved', 'two\r\nlines'])
    assert.equal(await attempt(token), 1008, token);
  for (const token of ['broken', 'endless']) assert.equal(await attempt(token), 1013, token);
  assert.match(warnings.join(), /answered 503.*over 64 KB/);
  assert.equal(await attempt('unanswered', (await proxy(t, { authenticationSeconds: 3 }, check)).port), 1013);
});

test('the file of tokens is read again when it changes, and its errors show no token', async () => {
  const file = join(scratchFolder({ 'tokens.json': { first: 'alice' } }), 'tokens.json');
  const warnings = [];
  const check = tokensFromFile(file, (warning) => warnings.push(warning));
  assert.deepEqual([await check('first'), await check('constructor')], ['alice', undefined]);
  writeFileSync(file, '{"second-secret": "bob"}');
  assert.deepEqual([await check('first'), await check('second-secret')], [undefined, 'bob']);
  writeFileSync(file, '{"second-secret": 2}');
  assert.equal(await check('second-secret'), 'bob');
  assert.equal(warnings[0].where.column, 19);
  assert.doesNotMatch(JSON.stringify(warnings), /secret/);
});

test('pebble proxy needs a way to check tokens, takes settings from .env, and serves our own client', async () => {
  const refused = await pebble(['proxy', '--port', '0']);
  assert.equal(refused.code, 2);
  assert.match(refused.stderr, /without a way to check tokens/);

  const cwd = scratchFolder({
    'tokens.json': ACCOUNTS,
    '.env': 'PORT=nonsense\r\n  \r\nPROXY_TOKENS=tokens.json\r\n',
  });
  const running = startPebble(['proxy', '--port', '0'], { cwd });
  const [url, port] = await running.waitFor(/ws:\/\/127\.0\.0\.1:(\d+)/);
  const device = await dial(Number(port), '/device');
  device.offer('a1');
  const tool = await dialProxy('tool', { url, token: 'a2' });
  tool.send(Buffer.from('0142', 'hex'));
  await device.expect(ACCEPTED, CAME, '0142');
  assert.equal((await running.interrupt()).code, 0);
  assert.equal(await device.closed, 1001);
});

test('fuzz: no first messages let a stranger in or disturb a pair', async (t) => {
  const { port, pair } = await proxy(t);
  const { device, tool } = await pair('a1');
  const samples = ['09057a7a7a7a7a', '1900057a7a7a7a7a'].map((hex) => Buffer.from(hex, 'hex'));
  const attempt = async (input: Buffer) => {
    const stranger = await dial(port, '/tool');
    stranger.socket.send(input);
    stranger.socket.send(samples[0]);
    await stranger.expect(REFUSED);
  };
  await fuzz(samples, attempt, 60);
  tool.send('01');
  await device.expect('01');
});

test('a token that is listed twice is refused at its line, and is not shown', () => {
  const text = '{\n"secret": "alice",\n"other": "secret",\n"s\\u0065cret": "bob"\n}';
  const file = join(scratchFolder({ 'tokens.json': text }), 'tokens.json');
  assert.throws(() => tokensFromFile(file, () => {}), {
    message: 'This token is in the file twice.',
    where: { file, line: 4, column: 1, excerpt: undefined },
  });
});
