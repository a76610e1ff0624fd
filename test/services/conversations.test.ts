import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import { PNG } from 'pngjs';
import * as pebble from '../../src/index.js';
import { fixture } from '../support/files.js';
import { fuzz } from '../support/fuzz.js';
import { APP, bundle, connectTo, MockWatch } from '../support/mock-watch.js';
import { replay, transcript } from '../support/transcripts.js';

const wire = pebble.protocol;
const settle = () => new Promise(setImmediate);

function assertAsRecorded(pairs, count) {
  assert.equal(pairs.length, count);
  for (const { sent, recorded } of pairs) assert.equal(sent.toString('hex'), recorded.toString('hex'));
}

test('recorded handshakes give the platform and firmware', async () => {
  const expected = {
    basalt: ['basalt', 4, 3, 0],
    aplite: ['aplite', 3, 12, 3],
    chalk: ['chalk', 4, 3, 0],
    emery49: ['emery', 4, 9, 77],
  };
  for (const [name, facts] of Object.entries(expected)) {
    const { connection } = replay(`${name}-handshake`);
    const { platform, firmwareVersion, inRecovery } = await pebble.getWatchInfo(connection);
    assert.deepEqual([platform.name, ...firmwareVersion, inRecovery], [...facts, false]);
  }
});

test("the watch's request for the phone's version is answered as recorded, unless there is a phone", async () => {
  const { connection, pairs } = replay('aplite-handshake');
  await pebble.getWatchInfo(connection);
  assertAsRecorded(pairs, 2);
  const watch = new MockWatch();
  connectTo(watch, { onPhoneMessage() {} });
  watch.say(wire.PHONE_VERSION, { kind: 'get' });
  await settle();
  assert.deepEqual(watch.heard, []);
});

test('ping and time, as recorded', async () => {
  const pinged = replay('basalt-ping');
  await pebble.ping(pinged.connection);
  assertAsRecorded(pinged.pairs, 1);
  const { connection, pairs } = replay('basalt-time');
  assert.equal(await pebble.getTime(connection), 0x6b277379);
  pebble.setTime(connection, 1_700_000_000, { offsetMinutes: -480, name: 'America/Los_Angeles' });
  assert.equal(await pebble.getTime(connection), 1_700_000_000);
  assertAsRecorded(pairs, 3);
});

test("a reply to someone else's request is not taken for ours", async () => {
  const watch = new MockWatch();
  watch.intercept = (_, { cookie }) => !watch.say(wire.PING, { kind: 'pong', cookie: (cookie + 1) % 2 ** 32 });
  await assert.rejects(pebble.ping(connectTo(watch)), /Timed out waiting for the watch to answer the ping/);
});

test('an endpoint that the watch lacks is reported at once', async () => {
  const { connection } = replay('basalt-unknown-endpoint');
  const odd = wire.endpoint(0x1234, 'odd', wire.bothWays(wire.bytes));
  await assert.rejects(
    connection.request(odd, Buffer.of(1, 2), { waitingFor: 'it', seconds: 1 }),
    /has no odd service/,
  );
});

for (const platform of ['basalt', 'aplite', 'chalk']) {
  test(`the recorded screenshot of ${platform} equals its PNG file`, async () => {
    const screen = await pebble.takeScreenshot(replay(`${platform}-screenshot`).connection);
    const ours = PNG.sync.read(pebble.screenshotToPng(screen, { correction: false }));
    const recorded = PNG.sync.read(readFileSync(fixture('transcripts', `${platform}-screenshot.png`)));
    assert.deepEqual([ours.width, ours.height], [recorded.width, recorded.height]);
    assert.ok(ours.data.equals(recorded.data));
  });
}

test('a round screenshot is transparent exactly where the watch has no pixels', async () => {
  const screen = await pebble.takeScreenshot(replay('chalk-screenshot').connection);
  const { data } = PNG.sync.read(pebble.screenshotToPng(screen, { round: true }));
  assert.deepEqual([screen.pixels[0], screen.pixels[75], screen.pixels[76] > 0], [0, 0, true]);
  assert.ok(screen.pixels.every((color, index) => data[4 * index + 3] === (color === 0 ? 0 : 255)));
});

test('colours are corrected and pixels scaled', () => {
  const png = PNG.sync.read(
    pebble.screenshotToPng({ width: 2, height: 1, pixels: Uint8Array.of(0xf0, 0x03) }, { scale: 2 }),
  );
  assert.equal(png.data.toString('hex'), 'e35462ffe35462ff0068caff0068caff'.repeat(2));
});

test("another client's refused screenshot does not spoil ours, and a refusal of ours is reported", async () => {
  const lines = transcript('basalt-screenshot-twice');
  const busy = lines.find(({ hex }) => hex === '03000000010000000000000000');
  const withoutSecondRequest = lines.toSpliced(1, 1);
  const screens = [withoutSecondRequest, withoutSecondRequest.filter((line) => line !== busy)].map((recording) =>
    pebble.takeScreenshot(replay(recording).connection),
  );
  assert.deepEqual(await screens[0], await screens[1]);
  await assert.rejects(pebble.takeScreenshot(replay([lines[0], busy]).connection), /busy with another/);
  const outOfMemory = { ...busy, payload: Buffer.from(busy.hex.replace('03', '02'), 'hex') };
  await assert.rejects(
    pebble.takeScreenshot(replay([...transcript('basalt-screenshot').slice(0, 3), outOfMemory]).connection),
    /out of memory/,
  );
});

test('AppMessages to the watch, as recorded', async () => {
  const { connection, pairs } = replay('basalt-appmessage-to-watch');
  const one = pebble.integerTuple(1, 'uint', 1, 1);
  const tuples = [
    pebble.integerTuple(1, 'uint', 7, 1),
    pebble.tupleOf(2, -9),
    pebble.tupleOf(3, 'hi'),
    pebble.tupleOf(10000, Buffer.of(1, 2, 3)),
  ];
  await pebble.sendAppMessage(connection, { app: APP, tuples });
  await assert.rejects(
    pebble.sendAppMessage(connection, { app: wire.NIL_UUID.replace(/0$/, '5'), tuples: [one] }),
    pebble.AppMessageRefused,
  );
  assertAsRecorded(pairs, 2);
  await assert.rejects(
    pebble.sendAppMessage(connection, { app: APP, tuples: [pebble.tupleOf(1, Buffer.alloc(70_000))] }),
    /70008 bytes/,
  );
});

test('a recorded AppMessage from the watch is decoded and acknowledged', async () => {
  const { connection, pairs, playOn } = replay(transcript('basalt-appmessage-from-watch').slice(2, 4));
  const values = [];
  pebble.onAppMessage(connection, ({ tuples }) => values.push(...tuples.map(pebble.tupleValue)));
  playOn();
  await settle();
  assert.deepEqual(values.slice(0, 7), [200, 60000, 4_000_000_000, -5, -300, -70000, 'héllo']);
  assert.deepEqual(
    pairs.map(({ sent }) => sent.toString('hex')),
    ['ff01'],
  );
});

test('BlobDB tries again while the watch is not ready', async () => {
  const watch = new MockWatch();
  watch.intercept = (_, { token }) => watch.heard.length < 3 && !watch.say(wire.BLOB_DB, { token, status: 'tryLater' });
  await pebble.insertBlob(connectTo(watch), 'pins', APP, Buffer.of(1));
  assert.equal(watch.heard.length, 3);
});

test('dictation, as recorded', async () => {
  const answers = {
    success: (voice, session) => voice.sendTranscription(session, 'hello world.'),
    'not-recognised': (voice, session) => voice.sendFailure(session, 'invalidResponse'),
    'setup-disabled': undefined,
  };
  for (const [name, answer] of Object.entries(answers)) {
    const { connection, pairs, playOn } = replay(transcript(`basalt-dictation-${name}`).slice(1));
    const voice = new pebble.VoiceService(connection);
    const stops = [];
    voice.on('session-setup', (session) => {
      assert.deepEqual([session.app, session.encoder.sampleRate], [APP, 16000]);
      if (!answer) return voice.refuse(session, 'disabled');
      voice.accept(session);
      voice.stopAudio(session);
    });
    voice.on('audio-stop', (session, endedBy) => stops.push(endedBy) && answer(voice, session));
    playOn();
    await settle();
    assert.deepEqual(stops, answer ? ['host'] : []);
    assertAsRecorded(pairs, answer ? 3 : 1);
  }
});

test('audio frames arrive, and a session that the watch ends stops once', async () => {
  const watch = new MockWatch();
  const voice = new pebble.VoiceService(connectTo(watch));
  const events = [];
  voice.on('session-setup', (session) => voice.accept(session));
  voice.on('audio-frame', (_, frame) => events.push(frame.toString()));
  voice.on('audio-stop', (session, endedBy) => events.push(endedBy) && voice.stopAudio(session));
  watch.say(wire.VOICE, { kind: 'setup', flags: 0, sessionType: 'dictation', session: 5, attributes: {} });
  watch.say(wire.AUDIO, { kind: 'frames', session: 4, frames: [Buffer.from('stale')] });
  watch.say(wire.AUDIO, { kind: 'frames', session: 5, frames: [Buffer.from('a'), Buffer.from('b')] });
  watch.say(wire.AUDIO, { kind: 'stop', session: 5 });
  await settle();
  assert.deepEqual(events, ['a', 'b', 'watch']);
  assert.deepEqual(watch.packetsOn(wire.AUDIO), []);
});

const SESSION = { id: 7, app: APP, time: 0, tag: 42, itemType: 'int', itemSize: 4 };
const PIN = {
  time: '2030-01-01T00:00Z',
  layout: { type: 'genericPin' },
  createNotification: { layout: { type: 'genericNotification' } },
};
const CONVERSATIONS = {
  install: (connection) => pebble.installApp(connection, pebble.parsePbw(bundle())),
  model: pebble.getWatchModel,
  ping: pebble.ping,
  time: pebble.getTime,
  screenshot: pebble.takeScreenshot,
  message: (connection) => pebble.sendAppMessage(connection, { app: APP, tuples: [] }),
  pin: (connection) => pebble.insertPin(connection, pebble.readPin(PIN, { app: APP, uuid: APP })),
  glance: (connection) => pebble.setGlance(connection, APP, []),
  download: (connection) => pebble.downloadDataSession(connection, SESSION, () => {}),
};

/** Runs a conversation in which `fault` takes the place of the watch's answers, from the one numbered `from` on. */
async function withFault(conversation, from, fault) {
  const watch = new MockWatch();
  watch.logNumbers(7, 2);
  const connection = connectTo(watch, { timeoutSeconds: 0.002 });
  const { output } = watch;
  let count = 0;
  watch.output = (frame) => (count++ < from ? output(frame) : fault(connection.farEnd, frame));
  const error = await conversation(connection).then(
    () => undefined,
    (thrown) => thrown,
  );
  return { error, count };
}

test('a peer that goes silent, closes or sends garbage at any step gives an error that names the step', async () => {
  const faults = [
    [() => {}, /^Timed out waiting for the \w+/],
    [(far) => far.closed('it closed the connection'), /^Lost the mock while waiting for the \w+/],
    [
      (far, { endpoint }) =>
        far.watchData(
          Buffer.concat([
            wire.encodeFrame({ endpoint, payload: Buffer.alloc(0) }),
            Buffer.from('\xff\xffjunk', 'latin1'),
          ]),
        ),
      /^Timed out waiting for the \w+/,
    ],
  ];
  const steps = new Set();
  for (const [name, conversation] of Object.entries(CONVERSATIONS)) {
    const healthy = await withFault(conversation, Number.POSITIVE_INFINITY, undefined);
    assert.equal(healthy.error, undefined);
    for (let from = 0; from < healthy.count; from++) {
      for (const [fault, message] of faults) {
        const { error } = await withFault(conversation, from, fault);
        assert.match(error?.message ?? 'no error', message, `${name}, at answer ${from}`);
        steps.add(/waiting for ([^.:]*)/.exec(error.message)[1]);
      }
    }
  }
  assert.ok(steps.size >= 28, `${steps.size} steps`);
});

test('fuzz: whole conversations with a damaged stream from the watch', async () => {
  for (const conversation of Object.values(CONVERSATIONS)) {
    const frames = [];
    await withFault(
      conversation,
      0,
      (far, frame) => frames.push(wire.encodeFrame(frame)) && far.watchData(frames.at(-1)),
    );
    await fuzz(
      [Buffer.concat(frames)],
      async (stream) => {
        let at = 0;
        const { error } = await withFault(conversation, 0, (far, { payload }) => {
          far.watchData(stream.subarray(at, at + payload.length + 4));
          at += payload.length + 4;
        });
        if (error) throw error;
      },
      20,
    );
  }
});
