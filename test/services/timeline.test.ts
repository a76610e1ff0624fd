import assert from 'node:assert/strict';
import { test } from 'node:test';
import * as pebble from '../../src/index.js';
import { parseJson } from '../../src/system/json.js';
import { fuzz } from '../support/fuzz.js';
import { APP, connectTo, MockWatch } from '../support/mock-watch.js';
import { replay, transcript } from '../support/transcripts.js';

const wire = pebble.protocol;
const UUID = '00000000-0000-0000-0000-000000001111';
const TIME = '2030-01-31T18:00:00Z';
const PIN = {
  id: 'lunch',
  time: TIME,
  duration: 30,
  layout: {
    type: 'sportsPin',
    title: 'Final',
    tinyIcon: 'app://images/BALL',
    largeIcon: 'system://images/SOCCER_GAME',
    backgroundColor: 'Orange',
    foregroundColor: '#55AAFF',
    scoreHome: 2,
    sportsGameState: 'in-game',
    headings: ['A', 'B'],
    lastUpdated: '2030-01-31T19:00+01:00',
  },
  actions: [{ type: 'openWatchApp', title: 'Open', launchCode: 7 }],
  reminders: [{ time: TIME, layout: { type: 'genericReminder', title: 'Soon' } }],
};
const read = (pin, context = {}) => pebble.readPin(pin, { app: APP, uuid: UUID, appIcons: { BALL: 3 }, ...context });
const hexOf = (attributes) => Object.fromEntries(attributes.map(({ id, data }) => [id, data.toString('hex')]));

test('a pin is stored with the attributes and action that real firmware showed', async () => {
  const { connection, pairs } = replay('basalt-blobdb-pin', new MockWatch());
  const layout = {
    type: 'genericPin',
    title: 'Lab pin',
    body: 'Body',
    tinyIcon: 'system://images/NOTIFICATION_GENERIC',
  };
  await pebble.insertPin(connection, read({ time: new Date(0x6b2781c2 * 1000).toISOString(), duration: 30, layout }));
  const [sent, recorded] = [pairs[0].sent, pairs[0].recorded].map((bytes) =>
    wire.timelineItem.decode(wire.BLOB_DB.toWatch.decode(bytes).value),
  );
  assert.deepEqual(sent, { ...recorded, flags: 0 });
});

test('a notification has the text and action that real firmware showed', async () => {
  const { connection, pairs } = replay('basalt-blobdb-notification');
  await pebble.sendNotification(
    connection,
    { title: 'Sender', subtitle: 'Subject', body: 'Message body' },
    { time: 0x6b2773b8 },
  );
  const [sent, recorded] = [pairs[0].sent, pairs[0].recorded].map((bytes) => {
    const { database, value } = wire.BLOB_DB.toWatch.decode(bytes);
    const { type, time, attributes, actions } = wire.timelineItem.decode(value);
    return [database, type, time, actions, hexOf(attributes.filter(({ id }) => id !== 'tinyIcon'))];
  });
  assert.deepEqual(sent, recorded);
});

test('every kind of value in a pin is encoded', () => {
  const { pin, reminders } = read(PIN);
  assert.deepEqual(hexOf(pin.attributes), {
    title: '46696e616c',
    tinyIcon: '03000000',
    largeIcon: '29000080',
    backgroundColor: 'f4',
    primaryColor: 'db',
    scoreHome: '32',
    sportsGameState: '01',
    headings: '410042',
    lastUpdated: wire.le.u32.encode(pin.time).toString('hex'),
  });
  assert.deepEqual(
    pin.actions.map(({ id, type }) => [id, type]),
    [
      [0, 'openWatchApp'],
      [1, 'remove'],
    ],
  );
  assert.deepEqual(
    reminders.map(({ parent, type, time }) => [parent, type, time]),
    [[UUID, 'reminder', Date.parse(TIME) / 1000]],
  );
});

test("a pin's UUID is the official tool's", () => {
  assert.equal(pebble.pinUuid('lunch'), '4769d797-808a-56ad-80ff-cf7fc937e580');
});

test('a mistake in a pin is reported at its line, with the likely fix', () => {
  const cases = [
    [{ layout: { type: 'genricPin' } }, /"layout.type" cannot be "genricPin".*Did you mean "genericPin"/s],
    [
      { layout: { type: 'genericPin', tinyIcon: 'system://images/SOCER_GAME' } },
      /Did you mean "system:\/\/images\/SOCCER_GAME"/,
    ],
    [{ layout: { type: 'genericPin', backgroundColor: 'ornge' } }, /not a colour.*"orange"/s],
    [{ time: '31/01/2030 18:00' }, /"time" must be a time/],
    [{ time: '2030-02-30T18:00:00Z' }, /"time" must be a time/],
    [{ duration: 1.5 }, /"duration" must be a whole number/],
    [{ reminders: [{ time: TIME, layout: 3 }] }, /"reminders\[0\].layout" must be an object/],
  ];
  for (const [change, message] of cases) {
    const { value, locate } = parseJson(JSON.stringify({ ...PIN, ...change }, null, 2), 'pin.json');
    assert.throws(
      () => read(value, { locate }),
      (error) => message.test(`${error.message} ${error.hint}`) && error.where.line > 1,
    );
  }
});

test('long text is cut between characters, and an unknown key is named', () => {
  const warnings = [];
  const { pin } = read(
    { time: TIME, layout: { type: 'genericPin', title: `a${'é'.repeat(40)}`, titel: 'x' } },
    { warn: ({ message, hint }) => warnings.push(`${message} ${hint}`) },
  );
  assert.equal(pin.attributes[0].data.toString(), `a${'é'.repeat(31)}`);
  assert.match(warnings.join('\n'), /"layout.titel".*Did you mean "title"\?\n"layout.title" is cut/);
});

test('replacing a pin removes the reminders that it no longer has', async () => {
  const watch = new MockWatch();
  await pebble.insertPin(connectTo(watch), read(PIN));
  const stored = watch.heard.find(({ kind, database }) => kind === 'insert' && database === 'reminders').key;
  await pebble.insertPin(connectTo(watch), read({ ...PIN, reminders: [] }));
  assert.equal(watch.heard.filter(({ kind, key }) => kind === 'delete' && key.equals(stored)).length, 1);
});

const SLICES = pebble.readGlanceSlices([{ layout: { subtitleTemplateString: 'Lab glance' } }]);

test('a glance is sent as recorded, and one that is not newer replaces the old', async () => {
  const first = replay('basalt-blobdb-app-glance');
  await pebble.setGlance(first.connection, APP, SLICES, 0x6b2773c2);
  assert.deepEqual(first.pairs[0].sent, first.pairs[0].recorded);
  const afterwards = new MockWatch();
  await pebble.setGlance(
    replay(transcript('basalt-blobdb-app-glance').slice(2, 4), afterwards).connection,
    APP,
    SLICES,
    1,
  );
  assert.deepEqual(
    afterwards.heard.map(({ kind }) => kind),
    ['delete', 'insert'],
  );
});

test('a glance for a missing app, or for aplite, is explained', async () => {
  const missing = replay(transcript('basalt-blobdb-app-glance').slice(4));
  await assert.rejects(pebble.setGlance(missing.connection, APP, SLICES), { hint: 'Install the app first.' });
  await assert.rejects(
    pebble.setGlance(replay('aplite-blobdb-app-glance').connection, APP, SLICES),
    /has no app glances/,
  );
});

test('fuzz: pins and glances', async () => {
  const glance = { slices: [{ layout: { icon: 'BALL', subtitleTemplateString: 'x' }, expirationTime: TIME }] };
  await fuzz(
    [JSON.stringify(PIN), JSON.stringify(glance)],
    (text) => {
      const { value, locate } = parseJson(text.toString(), 'file');
      if (value?.slices) pebble.readGlanceSlices(value, { locate, appIcons: { BALL: 3 } });
      else wire.timelineItem.encode(read(value, { locate, warn() {} }).pin);
    },
    600,
  );
});

test('a letter and its separate accent become the one character that the watch can draw', () => {
  const { pin } = read({ time: TIME, layout: { type: 'genericPin', title: 'Cafe\u0301' } });
  assert.equal(pin.attributes[0].data.toString('hex'), '436166c3a9');
});
