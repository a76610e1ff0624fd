import assert from 'node:assert/strict';
import { test } from 'node:test';
import { APP_MESSAGE, integerTuple, tupleOf } from '../../src/protocol/app-message.js';
import { RUN_STATE } from '../../src/protocol/apps.js';
import { BLOB_DB } from '../../src/protocol/blob-db.js';
import { NIL_UUID } from '../../src/protocol/fields.js';
import { appGlance, timelineItem } from '../../src/protocol/timeline.js';
import { pinUuid } from '../../src/services/pin.js';
import { scratchFolder } from '../support/files.js';
import { APP, startPhone } from '../support/phone.js';

const isPush = (packet) => packet.kind === 'push';
const push = (tuples, transaction = 9) => ({ kind: 'push', transaction, app: APP, tuples });
const OTHER_APP = '1c7f3d2b-5a4e-4b68-9d2a-8e6fa03b4c52';

test('sendAppMessage converts each type of value as the phone does', async (t) => {
  const { result, heard } = await startPhone(t);
  const message = `{ Text: 'é', Count: -2.9, Bytes: [1, 258, '3'], 5: true, 6: 4000000000, 7: 1e30, 8: 0 }`;
  const [id, event] = await result(`var id = Pebble.sendAppMessage(${message}, function (e) { done([id, e]); });`);
  assert.deepEqual(event, { data: { transactionId: id } });
  const { tuples, app, transaction } = await heard(isPush);
  assert.deepEqual([app, transaction], [APP, id]);
  assert.deepEqual(
    tuples.map(({ key, type, data }) => `${key} ${type} ${data.toString('hex')}`),
    [
      '5 int 0100',
      '6 uint 00286bee',
      '7 int ffffff7f',
      '8 int 00000000',
      '10000 string c3a900',
      '10001 int feffffff',
      '10002 bytes 010203',
    ],
  );
});

test('a refused message calls the failure callback', async (t) => {
  const { result, watch } = await startPhone(t);
  watch.messageAnswer = 'nack';
  const errors = await result(
    `Pebble.sendAppMessage({ Count: 1 }, null, function (e, why) { done([e.error, why]); });`,
  );
  assert.deepEqual(errors, ['nack', 'nack']);
});

test('a value that cannot be sent is an error that names it, and nothing goes', async (t) => {
  const { result, logged, watch } = await startPhone(t);
  const cases = [
    ['{ Bytes: new Uint8Array(2) }', /"Bytes" is an object/],
    ['{ Bytes: [1, "two"] }', /"Bytes" holds "two"/],
    ['{ Text: "x".repeat(70000) }', /sent nothing/],
    ['"text"', /must be an object/],
  ];
  for (const [message, error] of cases) {
    assert.equal(await result(`var id = Pebble.sendAppMessage(${message}, null, function () { done(id); });`), -1);
    await logged(error);
  }
  assert.equal(watch.heard.find(isPush), undefined);
});

test('what the phone drops in silence is dropped with a warning', async (t) => {
  const { install, logged, heard } = await startPhone(t);
  await install(`Pebble.sendAppMessage({ Txet: 'a', Bytes: undefined, Count: 1, constructor: 2 });`);
  await logged(/:1:\d+ Warning: "Txet" was not sent.*Did you mean "Text"/);
  await logged(/"Bytes" was not sent: its value is null, undefined/);
  assert.deepEqual((await heard(isPush)).tuples, [tupleOf(10001, 1)]);
});

test('a named key arrives by name only, as on the phone, and reading its number warns', async (t) => {
  const { install, watch, logged, heard } = await startPhone(t);
  await install(`Pebble.addEventListener('appmessage', function (e) { console.log(e.payload, e.payload[10000]); });`);
  watch.say(
    APP_MESSAGE,
    push([tupleOf(10000, 'hi'), integerTuple(3, 'uint', 200, 1), tupleOf(10002, Buffer.of(1, 2))]),
  );
  await logged(/ \{"3":200,"Text":"hi","Bytes":\[1,2\]\} undefined$/);
  await logged(/payload\[10000\] is undefined.*payload\["Text"\]/);
  assert.equal((await heard((packet) => packet.kind === 'ack')).transaction, 9);
});

test("a message that overtakes the news of its app's start arrives after ready", async (t) => {
  const { install, watch, logged, logs } = await startPhone(t);
  await install(`['ready', 'appmessage'].forEach(function (type) {
    Pebble.addEventListener(type, function () { console.log(type); });
  });`);
  watch.open(NIL_UUID);
  watch.say(APP_MESSAGE, push([]));
  watch.open(APP);
  await logged(/appmessage/);
  assert.deepEqual(
    logs.map((line) => line.split(' ')[1]),
    ['ready', 'ready', 'appmessage'],
  );
});

test('a script runs only while its app is in front, and is not restarted when someone asks what is', async (t) => {
  const timers = new Set();
  const schedule = (_, ring) => timers.add(ring) && (() => timers.delete(ring));
  const { install, watch, logs, phone } = await startPhone(t, { clock: { now: () => 0, schedule } });
  await install(`console.log('first'); setInterval(function () {}, 5);`);
  watch.say(RUN_STATE, { kind: 'started', app: APP });
  assert.equal(timers.size, 1);
  await install(`console.log('second');`, { uuid: OTHER_APP });
  assert.deepEqual(
    logs.map((line) => line.split(' ')[1]),
    ['first', 'second'],
  );
  assert.equal(timers.size, 0);
  assert.equal(phone.scripts.frontApp.uuid, OTHER_APP);
});

test("the watch is described as the app's own build sees it", async (t) => {
  const { result } = await startPhone(t);
  const firmware = { major: 4, minor: 3, patch: 0, suffix: '' };
  const script = 'done(Pebble.getActiveWatchInfo());';
  assert.deepEqual(await result(script), {
    platform: 'basalt',
    model: 'qemu_platform_basalt',
    language: 'de_DE',
    firmware,
  });
  assert.equal((await result(script, { platform: 'aplite' })).platform, 'aplite');
});

test('tokens are steady for one app, and differ between apps, purposes and users', async (t) => {
  const script =
    'Pebble.getTimelineToken(function (t) { done([t, Pebble.getAccountToken(), Pebble.getWatchToken()]); });';
  const tokens = async (dataFolder, uuid) => (await startPhone(t, { dataFolder })).result(script, { uuid });
  const folder = scratchFolder();
  const first = await tokens(folder, APP);
  assert.match(first.join(''), /^[\da-f]{96}$/);
  assert.deepEqual(await tokens(folder, APP), first);
  assert.equal(
    new Set([...first, ...(await tokens(folder, OTHER_APP)), ...(await tokens(scratchFolder(), APP))]).size,
    9,
  );
});

test('topics are remembered', async (t) => {
  const topics = await (await startPhone(t)).result(`Pebble.timelineSubscribe('a'); Pebble.timelineSubscribe('b');
    Pebble.timelineUnsubscribe('a', function () { Pebble.timelineSubscriptions(done); });`);
  assert.deepEqual(topics, ['b']);
});

test('notifications, glances and pins reach their databases', async (t) => {
  const { result, heard, logged } = await startPhone(t);
  const outcomes = await result(`
    var pin = function (id) { return { id: id, time: '2027-01-01T00:00:00Z', layout: { type: 'genericPin', title: id } }; };
    Pebble.showSimpleNotificationOnPebble('Title', 'Body');
    Pebble.insertTimelinePin(pin('direct'));
    Pebble.deleteTimelinePin('old');
    Pebble.appGlanceReload([{ layout: { subtitleTemplateString: 'Rain' } }], function (slices, good) {
      Pebble.appGlanceReload([{ layout: { icon: 'nothing' } }], null, function (slices, bad) {
        var request = new XMLHttpRequest();
        request.open('PUT', 'https://timeline-api.rebble.io/v1/user/pins/web');
        request.onload = function () { done([good, bad, request.status]); };
        request.send(JSON.stringify(pin('web')));
      });
    });`);
  assert.deepEqual(outcomes, [{ success: true }, { success: false }, 200]);
  await logged(/appGlanceReload failed: .*nothing/);
  const stored = (database, text) =>
    heard((packet) => packet.endpoint === BLOB_DB.id && packet.database === database && packet.value?.includes(text));
  assert.equal(timelineItem.decode((await stored('notifications', 'Body')).value).parent, APP);
  assert.equal(appGlance.decode((await stored('glances', 'Rain')).value).slices.length, 1);
  for (const id of ['direct', 'web'])
    assert.equal(timelineItem.decode((await stored('pins', id)).value).id, pinUuid(id));
  await heard(
    (packet) => packet.kind === 'delete' && packet.key.toString('hex') === pinUuid('old').replaceAll('-', ''),
  );
});

test("the config page's answer is decoded once, and a cancelled page is no event", async (t) => {
  const { install, phone, logs } = await startPhone(t);
  await install(`Pebble.addEventListener('showConfiguration', function () {
      setTimeout(function () { Pebble.openURL('data:text/html,hi'); });
    });
    Pebble.addEventListener('webviewclosed', function (e) { console.log(e.response); });`);
  assert.equal(await phone.scripts.openConfig(), 'data:text/html,hi');
  phone.scripts.closeConfig('');
  phone.scripts.closeConfig('%7B%C3%A9%2520 100%');
  assert.deepEqual(
    logs.map((line) => line.replace(/^\S+ /, '')),
    ['{é%20 100%'],
  );
});

test('each reason for having no config page is told', async (t) => {
  const { install, phone } = await startPhone(t);
  await assert.rejects(phone.scripts.openConfig(), /No app of yours is in front/);
  await install(undefined);
  await assert.rejects(phone.scripts.openConfig(), /Sample has no JavaScript/);
  await install('1');
  await assert.rejects(phone.scripts.openConfig(), /nothing listens for showConfiguration/);
});
