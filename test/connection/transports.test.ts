import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, existsSync, readFileSync, statSync } from 'node:fs';
import { createServer } from 'node:net';
import { delimiter, join } from 'node:path';
import { test } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';
import { connect, getWatchInfo, ping, protocol } from '../../src/index.js';
import { findProgram } from '../../src/system/find-program.js';
import { pebble, startPebble } from '../support/cli.js';
import { scratchFolder } from '../support/files.js';
import { MockWatch, servePhone } from '../support/mock-watch.js';

const needsUnix = { skip: process.platform === 'win32' };

async function tcpServer(t, onSocket) {
  const server = createServer((socket) => {
    t.after(() => socket.destroy());
    onSocket(socket.on('error', () => {}));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  t.after(() => server.close());
  return `127.0.0.1:${server.address().port}`;
}

test('a server that is silent, hangs up or speaks another protocol is named', async (t) => {
  const silent = await tcpServer(t, () => {});
  await assert.rejects(
    connect({ phone: silent }, { timeoutSeconds: 0.05 }),
    /Timed out waiting for the phone at .* to accept/,
  );
  await assert.rejects(
    connect({ phone: await tcpServer(t, (socket) => socket.end('SSH-2.0\r\n')) }),
    /Cannot connect to the phone at/,
  );
  const closing = await connect({ qemu: await tcpServer(t, (socket) => socket.end('hello')) });
  await assert.rejects(
    getWatchInfo(closing),
    /Lost QEMU at .* while waiting for the watch to answer the version request/,
  );
});

function proxyTo(t, watch, { token = 'secret', phoneIsThere = true } = {}) {
  const logins = [];
  const onMessage = (message, reply) => {
    if (!message.kind.startsWith('authenticate')) return false;
    logins.push(message.kind);
    reply({ kind: 'authenticated', succeeded: message.token === token });
    for (const present of [false, phoneIsThere]) reply({ kind: 'peer', present });
    reply({ kind: 'watchConnected', present: true });
    return true;
  };
  return servePhone(t, watch, { onMessage, announces: false }).then((server) => ({
    ...server,
    logins,
    url: `ws://127.0.0.1:${server.port}`,
  }));
}

test('the proxy client speaks both versions, and loses nothing that follows the handshake', async (t) => {
  const { url, paths, logins, sockets } = await proxyTo(t, new MockWatch());
  for (const proxy of [{ url }, { url: `${url}/tool` }, { url, version: 1 }]) {
    const connection = await connect({ proxy: { ...proxy, token: 'secret' } });
    await ping(connection);
    assert.ok(connection.phoneAnnouncedWatch);
    sockets.at(-1).send(Buffer.of(8, 0));
    assert.equal(await connection.closed, 'the phone left the proxy');
    await connection.close();
  }
  assert.deepEqual(
    [paths, logins],
    [
      ['/tool-v2', '/tool', '/tool'],
      ['authenticateV2', 'authenticate', 'authenticate'],
    ],
  );
  await assert.rejects(connect({ proxy: { url, token: 'wrong' } }), /token was refused/);
  await assert.rejects(connect({ proxy: { url, version: 1, token: 'x'.repeat(256) } }), /at most 255 bytes/);
});

test('the wait for a phone to join the proxy has a limit', async (t) => {
  const { url } = await proxyTo(t, new MockWatch(), { phoneIsThere: false });
  t.mock.timers.enable({ apis: ['setTimeout'] });
  const onWaiting = () => setImmediate(() => t.mock.timers.tick(120_000));
  await assert.rejects(
    connect({ proxy: { url, token: 'secret', onWaiting } }),
    /Timed out waiting for the phone to join the proxy/,
  );
});

test(
  'login keeps the token private and unprinted, a displaced tool does not fight back, and logout forgets it',
  needsUnix,
  async (t) => {
    const { url, sockets } = await proxyTo(t, new MockWatch());
    const env = { PEBBLE_HOME: scratchFolder(), CP_TRANSPORT_HOST_V2: url };
    const login = await pebble(['login', '--id-token', '-'], { env, input: 'secret\n' });
    assert.equal(statSync(join(env.PEBBLE_HOME, 'login.json')).mode & 0o777, 0o600);
    const run = startPebble(['logs', '--phone', '-vvvv'], { env });
    await run.waitFor(/Showing/);
    sockets[0].close(4408);
    const { code, output } = await run.finished;
    assert.deepEqual([code, /another tool connected/.test(output)], [1, true]);
    assert.doesNotMatch(login.output + output, /secret|736563726574/);
    await pebble(['logout'], { env });
    assert.match((await pebble(['ping', '--cloudpebble'], { env })).stderr, /needs a login/);
  },
);

function fakeAdb(broadcastResult, port) {
  const script = `#!/bin/sh\necho "$@" >> "$0.log"\ncase "$*" in\n*broadcast*) echo 'Broadcast completed: ${broadcastResult}';;\n*tcp:0*) echo ${port};;\nesac\n`;
  const folder = scratchFolder({ adb: script });
  chmodSync(join(folder, 'adb'), 0o755);
  return {
    env: { PATH: folder + delimiter + process.env.PATH },
    calls: () => readFileSync(join(folder, 'adb.log'), 'utf8').trim().split('\n'),
  };
}

test(
  'adb reconnects without restarting the server, and removes its forward when it is told to stop',
  needsUnix,
  async (t) => {
    const { port, sockets } = await servePhone(t, new MockWatch());
    const { env, calls } = fakeAdb('result=0, data="9001"', port);
    const run = startPebble(['logs', '--adb', 'R58'], { env });
    await run.waitFor(/Showing/);
    sockets[0].terminate();
    await run.waitFor(/Reconnected/);
    run.child.kill('SIGTERM');
    await run.finished;
    const [broadcast, ...rest] = calls();
    assert.match(broadcast, /^-s R58 shell am broadcast -a coredevices.coreapp.DEV_CONNECTION -n /);
    const forwardAndRemoval = ['-s R58 forward tcp:0 tcp:9001', `-s R58 forward --remove tcp:${port}`];
    assert.deepEqual(rest, [...forwardAndRemoval, ...forwardAndRemoval]);
  },
);

test('a broadcast that nothing receives, or that the app refuses, is explained', needsUnix, async () => {
  for (const [result, message] of [
    ['result=0', /No Pebble app/],
    ['result=1, data="No watch connected"', /No watch connected/],
  ]) {
    process.env.PEBBLE_EXTRA_PATH = fakeAdb(result).env.PATH;
    await assert.rejects(connect({ adb: true }), message);
  }
});

const needsSocat = { skip: !findProgram('socat') && 'socat makes the pseudo-terminal' };

test('a watch on a pseudo-terminal answers, and a silent one is reported', needsSocat, async (t) => {
  const path = join(scratchFolder(), 'tty');
  const socat = spawn('socat', ['-t', '60', `pty,raw,echo=0,link=${path},ignoreeof`, 'stdio']);
  t.after(() => socat.kill());
  const [watch, splitter] = [new MockWatch(), new protocol.FrameSplitter()];
  watch.output = (frame) => socat.stdin.write(protocol.encodeFrame(frame));
  socat.stdout.on('data', (chunk) => splitter.push(chunk).map((frame) => watch.receive(frame)));
  while (!existsSync(path)) await sleep(10);

  assert.equal((await pebble(['ping'], { env: { PEBBLE_BT_SERIAL: path } })).stdout, 'Pong!\n');
  watch.intercept = () => true;
  const connection = await connect({ serial: path });
  Object.assign(connection, { timeoutSeconds: 0.05 });
  await assert.rejects(
    getWatchInfo(connection),
    /^TimeoutError: Timed out waiting for the watch to answer the version request/,
  );
  await connection.close();
  await assert.rejects(connect({ serial: `${path}-absent` }), /Cannot open the serial port .*No such file/);
});
