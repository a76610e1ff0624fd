import assert from 'node:assert/strict';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { networkInterfaces } from 'node:os';
import { join } from 'node:path';
import { test } from 'node:test';
import { readElf } from '../../src/formats/elf.js';
import { readPbw } from '../../src/formats/pbw.js';
import {
  APP_LOGS,
  encodeFrame,
  encodeQemuPacket,
  FLASH_LOGS,
  PHONE_VERSION,
  PUT_BYTES,
} from '../../src/protocol/index.js';
import { sampleProject } from '../support/builds.js';
import { pebble, startPebble } from '../support/cli.js';
import { scratchFolder } from '../support/files.js';
import { APP, bundle, logPacket, MockWatch, servePhone, serveQemu } from '../support/mock-watch.js';

const cwd = scratchFolder({ 'app.pbw': bundle(), 'cut.pbw': bundle().subarray(0, 999) });
const hasIpv6 = Object.values(networkInterfaces()).some((list) => list.some(({ address }) => address === '::1'));

/** Resolves when the watch is next sent a packet that `wanted` takes. */
function hears(watch, wanted) {
  return new Promise((resolve) => {
    watch.intercept = (endpoint, packet) => void (wanted(endpoint, packet) && setImmediate(resolve));
  });
}
const logsTurnOn = (watch) => hears(watch, (endpoint, { enable }) => endpoint === APP_LOGS && enable);

test('a plain install prints plain lines and hints at --logs, and a flag beats a variable', async (t) => {
  const watch = new MockWatch();
  const { flags } = await serveQemu(t, watch);
  const { code, stdout, stderr } = await pebble(['install', 'app.pbw', ...flags, '--throttle'], {
    cwd,
    env: { PEBBLE_BT_SERIAL: 'absent' },
  });
  assert.deepEqual([code, stdout], [0, 'Installing app...\nApp install succeeded.\n']);
  assert.match(stderr, /add --logs/);
  assert.deepEqual(Object.keys(watch.files), ['binary', 'resources']);
});

test('install --logs through a phone shows the first line of init(), and Ctrl-C ends it cleanly', async (t) => {
  const watch = new MockWatch();
  const { flags } = await servePhone(t, watch, { host: hasIpv6 ? '::1' : '127.0.0.1' });
  const run = startPebble(['install', 'app.pbw', '--logs'], { cwd, env: { PEBBLE_PHONE: flags[1] } });
  await run.waitFor(/\[\d\d:\d\d:\d\d\] main.c:12> first line of init\nApp install succeeded/);
  assert.equal((await run.interrupt()).code, 0);
  assert.equal(watch.logsOn, false);
});

test('the reason that a phone gives after its failure is shown', async (t) => {
  const onMessage = ({ kind }, reply) => {
    if (kind !== 'install') return false;
    reply({ kind: 'installStatus', status: 1 });
    reply({ kind: 'appLog', text: 'no room \x1b[2J' });
    return true;
  };
  const { flags } = await servePhone(t, new MockWatch(), { onMessage });
  const { code, stderr } = await pebble(['install', 'app.pbw', ...flags], { cwd });
  assert.equal(code, 1);
  assert.match(stderr, /error: App install failed\.\n {2}The phone said: no room \ufffd\[2J/);
});

test('a bundle that is cut short is diagnosed without connecting', async (t) => {
  const { flags, sockets } = await servePhone(t, new MockWatch());
  const { code, stderr } = await pebble(['install', 'cut.pbw', ...flags], { cwd });
  assert.deepEqual([code, sockets.length], [1, 0]);
  assert.match(stderr, /cut.pbw is damaged: it is cut short/);
});

test('Ctrl-C in mid-install aborts the transfer, and is no success', async (t) => {
  const watch = new MockWatch();
  const run = startPebble(['install', 'app.pbw', ...(await serveQemu(t, watch)).flags], { cwd });
  watch.intercept = (_, { kind }) => kind === 'put' && run.child.kill('SIGINT');
  assert.equal((await run.finished).code, 130);
  assert.equal(watch.packetsOn(PUT_BYTES).at(-1).kind, 'abort');
});

test('install builds a stale project, and a crash and a phone line are shown by source line', async (t) => {
  const main =
    '#include <pebble.h>\n__attribute__((noinline)) void broken(void) {\n  *(volatile int *)4 = 1;\n}\nint main(void) { broken(); }\n';
  const files = { 'src/c/main.c': main, 'src/pkjs/index.js': '\n\nconsole.log("marker");\n' };
  const root = sampleProject(files, { uuid: APP, enableMultiJS: true });
  const watch = new MockWatch();
  const { flags, sockets } = await servePhone(t, watch);
  const run = startPebble(['install', '--logs', ...flags], { cwd: join(root, 'src') });
  await run.waitFor(/Built .*sample.pbw[\s\S]*App install succeeded/);

  const { value } = readElf(readFileSync(join(root, 'build/basalt/pebble-app.elf')))
    .symbols()
    .find(({ name }) => name === 'broken');
  watch.say(APP_LOGS, logPacket(`App fault! {${APP}} PC: 0x${(value + 3).toString(16)} LR: ???`));
  await run.waitFor(/Program Counter \(PC\) +: 0x\w+ +broken \(c.main.c:3\)\nLink Register \(LR\) +: \?\?\?/);
  const line =
    readPbw(join(root, 'build/sample.pbw'))
      .js.split('\n')
      .findIndex((text) => text.includes('marker')) + 1;
  sockets[0].send(Buffer.from(`\x02Sample:${line} marker`));
  await run.waitFor(/pkjs> src\/pkjs\/index.js:3 marker/);
  await run.interrupt();
});

test('logs go on past a cut character, unknown packets, a reboot and a lost connection', async (t) => {
  const watch = new MockWatch();
  const { flags, sockets } = await servePhone(t, watch);
  const run = startPebble(['logs', '--json', ...flags]);
  await logsTurnOn(watch);
  const cut = APP_LOGS.fromWatch.encode(logPacket('café')).subarray(0, -1);
  for (const frame of [
    { endpoint: APP_LOGS.id, payload: cut },
    { endpoint: APP_LOGS.id, payload: Buffer.of(1) },
    { endpoint: 4660, payload: cut },
  ])
    watch.output(frame);
  for (const message of ['text', Buffer.alloc(0), Buffer.of(0x77), Buffer.of(1, 2, 3), Buffer.from('026361c3', 'hex')])
    sockets[0].send(message);
  watch.say(PHONE_VERSION, { kind: 'get' });
  await logsTurnOn(watch);
  await run.waitFor(/"ca\ufffd"/);
  sockets[0].terminate();
  await run.waitFor(/Reconnecting[\s\S]*Reconnected/);
  watch.say(APP_LOGS, logPacket('back', { level: 50 }));
  await run.waitFor(/back/);
  const { code, stdout } = await run.interrupt();
  const entries = stdout
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
  assert.deepEqual(
    entries.map(({ source, level, text }) => [source, level, text]),
    [
      ['watch', 'info', 'caf\ufffd'],
      ['phone', undefined, 'ca\ufffd'],
      ['watch', 'warning', 'back'],
    ],
  );
  assert.equal(code, 0);
});

test('logs whose reader goes away end quietly', async (t) => {
  const watch = new MockWatch();
  const run = startPebble(['logs', ...(await serveQemu(t, watch)).flags]);
  await logsTurnOn(watch);
  await once(run.child.stdout.destroy(), 'close');
  watch.say(APP_LOGS, logPacket('unread'));
  const { code, stderr } = await run.finished;
  assert.equal(code, 0);
  assert.match(stderr, /^Showing app logs \(with no phone, JS does not run\).*\n$/);
});

test('a flood of logs passes whole through a small heap', async (t) => {
  const count = 100_000;
  const watch = new MockWatch();
  const { flags, sockets } = await serveQemu(t, watch);
  const run = startPebble(['logs', ...flags], { env: { NODE_OPTIONS: '--max-old-space-size=24' } });
  await logsTurnOn(watch);
  const frame = encodeFrame({ endpoint: APP_LOGS.id, payload: APP_LOGS.fromWatch.encode(logPacket('x'.repeat(200))) });
  let lines = 0;
  run.child.stdout.removeAllListeners('data').on('data', (text) => {
    lines += text.split('\n').length - 1;
    if (lines === count) run.interrupt();
  });
  sockets[0].write(encodeQemuPacket({ protocol: 1, body: Buffer.alloc(frame.length * count, frame) }));
  assert.deepEqual([(await run.finished).code, lines], [0, count]);
});

test("the firmware's stored log is dumped, and a console that cannot be had is explained", async (t) => {
  const watch = new MockWatch();
  watch.intercept = (endpoint, { cookie, generation }) => {
    if (endpoint !== FLASH_LOGS) return false;
    watch.say(FLASH_LOGS, {
      kind: 'line',
      cookie: (cookie + 1) % 2 ** 32,
      record: logPacket('for another client').record,
    });
    watch.say(FLASH_LOGS, { kind: 'line', cookie, record: logPacket(`boot ${generation}`).record });
    return !watch.say(FLASH_LOGS, { kind: 'done', cookie });
  };
  const { flags } = await serveQemu(t, watch);
  assert.equal(
    (await pebble(['logs', '--flash', '1', ...flags], { env: { TZ: 'UTC' } })).stdout,
    '[00:00:00] main.c:12> boot 1\n',
  );
  assert.match((await pebble(['logs', '--qemu_logs', ...flags])).stderr, /Only --emulator[\s\S]*--flash/);
});
