import assert from 'node:assert/strict';
import { test } from 'node:test';
import { parsePbw } from '../../src/formats/pbw.js';
import { APP_FETCH, PUT_BYTES, RUN_STATE } from '../../src/protocol/index.js';
import { installApp } from '../../src/services/install.js';
import { installDirectly } from '../../src/services/install-direct.js';
import { followLogs } from '../../src/services/logs.js';
import { APP, bundle, connectTo, MockWatch, TOKEN } from '../support/mock-watch.js';
import { seededRandom } from '../support/random.js';
import { replay, transcript } from '../support/transcripts.js';

const app = (options?) => parsePbw(bundle(options));
const [probe] = app().builds;
const settle = () => new Promise(setImmediate);
const failure = (promise) =>
  promise.then(
    () => assert.fail('It succeeded.'),
    (error) => `${error.message}\n${error.hint}`,
  );

test('an install sends what real firmware accepted', async () => {
  const { connection, pairs } = replay('basalt-install-chunk-2044');
  await installDirectly(connection, probe);
  assert.equal(pairs.length, transcript('basalt-install-chunk-2044').filter(({ from }) => from === 'host').length);
  for (const { endpoint, sent, recorded } of pairs) {
    // The recording has no data, so neither a chunk's content nor the checksum can be compared.
    const length = endpoint === PUT_BYTES.id && sent[0] === 3 ? 5 : recorded.length;
    assert.deepEqual(sent.subarray(0, length), recorded.subarray(0, length));
  }
});

for (const platform of ['basalt', 'aplite', 'chalk']) {
  test(`the recorded install on ${platform} ends with the app running, and shows its logs`, async () => {
    const { connection } = replay(`${platform}-install-and-logs`);
    const texts = [];
    followLogs(connection, (entry) => entry.app === APP && texts.push(entry.text));
    await installDirectly(connection, app({ header: { size: 3000 } }).builds[0]);
    assert.deepEqual(texts.slice(0, 2), ['error', 'warning']);
    assert.ok(texts.includes('utf8 héllo ✓\nsecond line'));
  });
}

test('the recorded install over the running app is not taken for done before the new copy starts', async () => {
  const lines = transcript('basalt-reinstall-while-running');
  await installDirectly(replay(lines).connection, probe);
  const withoutStart = lines.filter(({ from, hex }) => from === 'host' || hex !== `01${APP.replaceAll('-', '')}`);
  assert.match(await failure(installDirectly(replay(withoutStart).connection, probe)), /the app to start/);
});

test('each recorded failure names its step', async () => {
  const run = (name, build = probe) =>
    failure(installDirectly(replay(`basalt-install-fail-${name}`).connection, build));
  const [tooNew] = app({ header: { uuid: APP.replace(/1$/, '2'), sdkVersion: { major: 5, minor: 99 } } }).builds;
  assert.match(await run('bad-crc'), /refused to confirm the checksum of the app's binary/);
  assert.match(
    await run('header-crc', app({ header: { uuid: APP.replace(/1$/, '3') } }).builds[0]),
    /waiting for the app to start.*\n.*\nThe watch took all of it/,
  );
  assert.match(await run('sdk-too-new', tooNew), /to ask for the app[\s\S]*too new for its firmware.*5\.99/);
  assert.match(await run('second-init'), /take the app's binary at byte 2044 of 3352/);
});

test('a 1 MB resource pack goes to a slow watch with never more than one chunk in flight', async () => {
  const resources = Buffer.alloc(1024 * 1024, seededRandom(1).bytes(1021));
  const watch = new MockWatch();
  let [inFlight, most] = [0, 0];
  watch.intercept = (endpoint, packet) => {
    if (endpoint !== PUT_BYTES) return false;
    assert.ok((packet.data?.length ?? 0) <= 2044);
    most = Math.max(most, ++inFlight);
    setImmediate(() => {
      inFlight--;
      watch.answer(endpoint, packet);
    });
    return true;
  };
  const progress = [];
  await installApp(connectTo(watch, { timeoutSeconds: 60 }), app({ resources, worker: true }), {
    onProgress: (sent, total) => progress.push(sent / total),
  });
  assert.equal(most, 1);
  assert.ok(watch.files.resources.equals(resources));
  assert.equal(watch.files.worker.length, 200);
  assert.equal(progress.at(-1), 1);
});

test('twenty installs in a row work, and a watch that then freezes gives a bounded wait that names the step', async () => {
  const watch = new MockWatch();
  const connection = connectTo(watch);
  for (let count = 0; count < 20; count++) await installApp(connection, app());
  assert.equal(watch.packetsOn(APP_FETCH).length, 20);
  let chunks = 0;
  watch.intercept = (_, { kind }) => kind === 'put' && ++chunks > 3;
  assert.match(
    await failure(installApp(connection, app())),
    /Timed out waiting for the watch to take the app's resources at byte 2044 of 4108/,
  );
  assert.deepEqual(watch.heard.at(-1), { endpoint: PUT_BYTES, kind: 'abort', token: TOKEN });
});

test('a packet that the watch drops for being busy is sent again', async () => {
  const watch = new MockWatch();
  const dropped = new Set();
  watch.intercept = (endpoint, { kind }) => {
    if (endpoint !== PUT_BYTES || dropped.has(kind)) return false;
    dropped.add(kind);
    watch.say(PUT_BYTES, { kind: 'nack', token: 0 });
    return true;
  };
  await installApp(connectTo(watch), app());
  assert.deepEqual([...dropped], ['init', 'put', 'commit', 'install']);
  assert.deepEqual(watch.files.binary, probe.binary);
});

test('an app that a watch on its Failed screen takes and does not start is started again', async (t) => {
  t.mock.timers.enable({ apis: ['setTimeout', 'setInterval'] });
  const watch = new MockWatch();
  watch.launch = () => {
    watch.intercept = (endpoint, { kind }) => {
      if (endpoint === RUN_STATE && kind === 'start') watch.say(RUN_STATE, { kind: 'started', app: APP });
      return true;
    };
  };
  const installing = installApp(connectTo(watch, { timeoutSeconds: 10 }), app());
  await settle();
  t.mock.timers.tick(2000);
  await installing;
  assert.equal(watch.packetsOn(RUN_STATE).filter(({ kind }) => kind === 'start').length, 2);
});

test('an interrupted install tells the watch to abort', async () => {
  const watch = new MockWatch();
  const controller = new AbortController();
  watch.intercept = (_, { kind }) => kind === 'put' && !controller.abort();
  await assert.rejects(installApp(connectTo(watch), app(), { signal: controller.signal }), { name: 'AbortError' });
  assert.equal(watch.heard.at(-1).kind, 'abort');
});

test('an app that does not fit is refused before anything is sent, with both sides named', async () => {
  const sdk = (minor) => ({ sdkVersion: { major: 5, minor } });
  const cases = [
    [{ hardware: 11 }, {}, /This watch is chalk .*built only for basalt/],
    [{}, { platforms: ['emery', 'gabbro'] }, /This watch is basalt .*built only for emery, gabbro/],
    [{ hardware: 245, firmware: 'v4.9.77' }, { platforms: ['emery'], header: sdk(106) }, /5\.106.*emery.*v4\.9\.77/],
    [{ firmware: 'v3.14' }, {}, /5\.86.*v3\.14/],
    [{ hardware: 1, firmware: 'v3.12.3' }, { platforms: ['aplite'], header: sdk(79) }, /5\.79.*aplite/],
    [{ flags: 1 }, {}, /recovery mode/],
    [{ hardware: 99 }, {}, /hardware, number 99/],
    [{}, { resources: Buffer.alloc(1024 * 1024 + 1) }, /1048577 bytes of resources, and basalt allows 1048576/],
  ];
  for (const [traits, contents, message] of cases) {
    const watch = new MockWatch(traits);
    await assert.rejects(installApp(connectTo(watch), app(contents)), message);
    assert.equal(watch.heard.length, 1);
    await installApp(connectTo(watch), app(contents), { force: true });
  }
});

test('flags of a newer watch that do not mean recovery, and new firmware, let a new app through', async () => {
  const watch = new MockWatch({ hardware: 18, firmware: 'v4.10.2', flags: 0b1110 });
  const build = await installApp(
    connectTo(watch),
    app({ platforms: ['basalt', 'emery'], header: { sdkVersion: { major: 5, minor: 106 } } }),
  );
  assert.equal(build.platform, 'emery');
});

test('installing a Rocky.js app warns that current firmware has dropped it', async () => {
  const warnings = [];
  await installApp(connectTo(new MockWatch()), app({ header: { flags: 32 } }), {
    warn: ({ message }) => warnings.push(message),
  });
  assert.match(warnings.join(), /dropped Rocky/);
});

function throughPhone(t) {
  t.mock.timers.enable({ apis: ['setTimeout', 'setInterval', 'Date'], now: Date.now() });
  const watch = new MockWatch();
  const connection = connectTo(watch, { timeoutSeconds: null, onPhoneMessage: () => {} });
  const pass = async (seconds) => {
    await settle();
    t.mock.timers.tick(seconds * 1000);
    await settle();
  };
  return { watch, pass, phone: connection.farEnd, installing: installApp(connection, app()) };
}

test('a phone that swallows the bundle times out, with the advice to toggle its connection', async (t) => {
  const { pass, installing } = throughPhone(t);
  const outcome = failure(installing);
  await pass(60);
  assert.match(
    await outcome,
    /^Timed out waiting for install confirmation\.\n.*after 60 s.\nTurn the developer connection off and on/,
  );
});

test("a failure after 40 s is explained by the phone's own limit", async (t) => {
  const { pass, phone, installing } = throughPhone(t);
  const outcome = failure(installing);
  await pass(40);
  phone.phoneMessage({ kind: 'installStatus', status: 0x01000000 });
  await pass(1);
  assert.match(await outcome, /^App install failed\.\n.*after 40 s.*may still finish/);
});

test('a slow transfer through a phone is waited for while the watch is taking chunks', async (t) => {
  const { watch, pass, phone, installing } = throughPhone(t);
  for (let chunk = 0; chunk < 4; chunk++) {
    await pass(50);
    watch.say(PUT_BYTES, { kind: 'ack', token: TOKEN });
  }
  phone.phoneMessage({ kind: 'installStatus', status: 0 });
  assert.equal((await installing).platform, 'basalt');
});
