import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { fileURLToPath } from 'node:url';
import { PNG } from 'pngjs';
import * as wire from '../../src/protocol/index.js';
import { pinUuid } from '../../src/services/pin.js';
import { sampleProject } from '../support/builds.js';
import { pebble, startPebble } from '../support/cli.js';
import { scratchFolder } from '../support/files.js';
import { APP, bundle, MockWatch, servePhone, serveQemu } from '../support/mock-watch.js';

const PIN = { id: 'lunch', time: '2030-01-31T18:00:00Z', layout: { type: 'genericPin', title: 'Café' } };
const resources = {
  media: [{ type: 'bitmap', name: 'SUN_TINY', file: 'sun.png' }],
  publishedMedia: [{ name: 'SUN', id: 4, glance: 'SUN_TINY' }],
};
const project = sampleProject({}, { uuid: APP, messageKeys: ['greeting', 'rows[3]'], resources });

async function onQemu(t, args, options = {}, watch = new MockWatch()) {
  const result = await pebble([...args, ...(await serveQemu(t, watch)).flags], options);
  return { ...result, watch };
}

test('info gives the model, platform and firmware, and -vvv the packets', async (t) => {
  const { stdout, stderr } = await onQemu(t, ['info', '--json', '-vvv']);
  const { model, platform, firmware } = JSON.parse(stdout);
  assert.deepEqual([model, platform, firmware], ['Pebble Time Steel (gold)', 'basalt', 'v4.3']);
  assert.match(stderr, /-> watch: factory registry { kind: 'read', key: 'mfg_color' }/);
});

test('screenshot saves a scaled picture under the usual name', async (t) => {
  const cwd = scratchFolder();
  await onQemu(t, ['screenshot', '--scale', '3', '--no-correction', '--no-open'], { cwd });
  const [name] = readdirSync(cwd);
  assert.match(name, /^pebble_screenshot_\d{4}-\d\d-\d\d_\d\d-\d\d-\d\d\.png$/);
  const { width, height, data } = PNG.sync.read(readFileSync(join(cwd, name)));
  assert.deepEqual([width, height, data.toString('hex', 0, 4)], [12, 6, 'ff0000ff']);
});

test("send-app-message takes the project's key names, and suggests one for a misspelling", async (t) => {
  const args = [
    'send-app-message',
    '--string',
    'greeting=a=é',
    '--int',
    'rows[2]=-0x10',
    '--uint',
    '7=4294967295',
    '--bytes',
    '8=00FF',
  ];
  const { watch } = await onQemu(t, args, { cwd: project });
  const [{ app, tuples }] = watch.packetsOn(wire.APP_MESSAGE);
  assert.deepEqual(
    [app, tuples.map((tuple) => [tuple.key, wire.tupleValue(tuple)])],
    [
      APP,
      [
        [10002, -16],
        [7, 2 ** 32 - 1],
        [10003, 'a=é'],
        [8, Buffer.of(0, 255)],
      ],
    ],
  );
  const { code, stderr } = await onQemu(t, ['send-app-message', '--int', 'greting=1'], { cwd: project });
  assert.deepEqual([code, /Did you mean "greeting"/.test(stderr)], [2, true]);
});

test('glance takes an icon by its published name', async (t) => {
  const { watch } = await onQemu(t, ['glance', 'Sunny', '--icon', 'SUN'], { cwd: project });
  const { created, slices } = wire.appGlance.decode(watch.packetsOn(wire.BLOB_DB)[0].value);
  assert.deepEqual([created, slices[0][0]], [1_900_000_000, { id: 'icon', data: Buffer.of(4, 0, 0, 0) }]);
});

test('a pin saved as UTF-16 goes to a phone that takes pins', async (t) => {
  const offered = [];
  const onMessage = ({ kind, change }, reply) =>
    kind === 'pin' && offered.push(JSON.parse(change.json)) && !reply({ kind: 'pinResult', succeeded: true });
  const watch = new MockWatch();
  const { flags } = await servePhone(t, watch, { onMessage, announces: false });
  const input = Buffer.from(`\ufeff${JSON.stringify(PIN, null, 2).replaceAll('\n', '\r\n')}`, 'utf16le');
  await pebble(['insert-pin', '-', '--app-uuid', APP, ...flags], { input });
  const [{ guid, dataSource, layout }] = offered;
  assert.deepEqual(
    [guid, dataSource, layout, watch.packetsOn(wire.BLOB_DB)],
    [pinUuid('lunch'), `sandbox-uuid:${APP}`, PIN.layout, []],
  );
});

test("where the phone hangs up on a pin, or is known to, the pin goes to the watch's database", async (t) => {
  const watch = new MockWatch();
  const silent = await servePhone(t, watch, { announces: false });
  await pebble(['insert-pin', '-', ...silent.flags], { cwd: project, input: JSON.stringify(PIN) });
  const known = await servePhone(t, watch);
  await pebble(['delete-pin', '--id', 'lunch', ...known.flags]);
  const changes = watch.heard
    .filter(({ database }) => database === 'pins')
    .map(({ kind, key }) => [kind, wire.uuid.decode(key)]);
  assert.deepEqual(changes, [
    ['insert', pinUuid('lunch')],
    ['delete', pinUuid('lunch')],
  ]);
  assert.deepEqual([silent.sockets.length, known.sockets.length], [2, 1]);
});

test('transcribe answers a dictation that the watch ends', async (t) => {
  const watch = new MockWatch();
  const run = startPebble(['transcribe', "It's late, Zoë.", ...(await serveQemu(t, watch)).flags]);
  await run.waitFor(/Waiting/);
  watch.say(wire.VOICE, { kind: 'setup', flags: 1, sessionType: 'dictation', session: 2, attributes: { app: APP } });
  watch.say(wire.AUDIO, { kind: 'stop', session: 2 });
  await run.waitFor(/Answered/);
  assert.equal((await run.interrupt()).code, 0);
  assert.deepEqual(
    watch.packetsOn(wire.VOICE)[1].attributes.sentences[0].map(({ text }) => text),
    ["It's", 'late', '\b,', 'Zoë', '\b.'],
  );
});

test('repl has the connection and the services in scope, and finishes each line of a script', async (t) => {
  const { code, stdout } = await onQemu(t, ['repl'], {
    input: 'const time = await getTime(pebble)\n[time, watch.firmware].join()\n',
  });
  assert.deepEqual([code, stdout], [0, "'1900000000,v4.3'\n"]);
});

test('a download that is killed, and then meets a full disk, loses and repeats nothing', {
  skip: process.platform === 'win32',
}, async (t) => {
  const watch = new MockWatch();
  const numbers = watch.logNumbers(9, 12);
  const cwd = scratchFolder();
  const args = ['data-logging', 'download', '--format', 'csv', ...(await serveQemu(t, watch)).flags];
  const saved = () =>
    readFileSync(join(cwd, 'session_9.csv'), 'utf8')
      .split('\n')
      .slice(1, -1)
      .map((line) => Number(line.split(',')[3]));
  const remaining = () => watch.sessions.get(9).chunks.length * 10;

  const killed = startPebble(args, { cwd });
  watch.intercept = (_, { kind }) => kind === 'flush' && remaining() === 100 && killed.child.kill('SIGKILL');
  await killed.finished;
  watch.intercept = () => false;
  assert.deepEqual(saved(), numbers.slice(0, 20));

  // A limit on file size fails a write part of the way through, as a full disk does.
  const bin = fileURLToPath(new URL('../../bin/pebble.js', import.meta.url));
  const limited = spawn('sh', ['-c', 'trap "" XFSZ; ulimit -f 4; exec "$@"', 'sh', process.execPath, bin, ...args], {
    cwd,
    env: { PEBBLE_HOME: cwd },
  });
  assert.deepEqual(await once(limited, 'close'), [1, null]);
  assert.ok(remaining() > 0 && remaining() < 100);
  assert.deepEqual(saved(), numbers.slice(0, -remaining()));

  assert.match((await pebble(args, { cwd })).stdout, /^Saved \d+ items of size 4 to file session_9.csv/);
  assert.deepEqual([saved(), readdirSync(cwd)], [numbers, ['session_9.csv']]);
});

test('no command passes an escape sequence from a watch or phone on to the terminal', async (t) => {
  const hostile = '\x1b[2J\x07\x9b';
  const watch = new MockWatch({ firmware: `v4.3${hostile}` });
  watch.version.serial = hostile;
  const onMessage = (message, reply) => {
    reply({ kind: 'appLog', text: `[phone] Error: ${hostile}` });
    if (message.kind === 'install') reply({ kind: 'installStatus', status: 1 });
    return message.kind !== 'toWatch';
  };
  const { flags } = await servePhone(t, watch, { onMessage });
  const cwd = scratchFolder({ 'app.pbw': bundle() });
  for (const command of ['info -vvvv', 'info --json', 'install app.pbw --logs', 'emu-tap', 'repl']) {
    const { output } = await pebble([...command.split(' '), ...flags], { cwd, input: 'watch\n' });
    assert.match(output, /\[2J/, command);
    assert.doesNotMatch(output, /[^\P{Cc}\n]/u, command);
  }
});
