import assert from 'node:assert/strict';
import { test } from 'node:test';
import {
  decodeItems,
  downloadDataSession,
  getSendsEnabled,
  listDataSessions,
  protocol,
  setSendsEnabled,
} from '../../src/index.js';
import { APP, connectTo, MockWatch } from '../support/mock-watch.js';
import { replay, transcript } from '../support/transcripts.js';

const SESSION = { id: 13, app: APP, time: 0, tag: 42, itemType: 'int', itemSize: 4 };

async function download(connection, store = () => {}) {
  const items = [];
  await downloadDataSession(connection, SESSION, (data) => {
    store(items.length);
    items.push(...decodeItems(data, SESSION));
  });
  return items;
}

test('the recorded sessions are listed, and none is acknowledged', async () => {
  const { connection, pairs } = replay(
    transcript('basalt-datalog-list').filter(({ hex }) => hex !== '8544'),
    new MockWatch(),
  );
  const sessions = await listDataSessions(connection);
  assert.deepEqual(
    sessions.map(({ id, tag, itemType, itemSize }) => [id, tag, itemType, itemSize]),
    [
      [13, 0x1234, 'uint', 4],
      [45, 0x5678, 'bytes', 3],
      [46, 80, 'bytes', 36],
      [68, 0x9abc, 'int', 2],
    ],
  );
  assert.equal(pairs.length, 1);
});

test('the recorded 500 numbers are downloaded', async () => {
  const lines = transcript('basalt-datalog-large');
  const fromFirstFlush = lines.slice(lines.findIndex(({ hex }) => hex === '880d'));
  const acknowledgement = lines.find(({ hex }) => hex === '850d');
  const { connection } = replay([acknowledgement, ...fromFirstFlush], {
    receive: ({ payload }) => payload[0] === 0x89 && connection.farEnd.watchData(Buffer.from('00021a7a0a01', 'hex')),
  });
  assert.deepEqual(await download(connection), [...Array(500).keys()]);
});

test('sending is switched as recorded', async () => {
  const { connection } = replay('basalt-datalog-send-enable');
  assert.deepEqual(
    [
      await getSendsEnabled(connection),
      await setSendsEnabled(connection, false),
      await setSendsEnabled(connection, true),
    ],
    [true, false, true],
  );
});

test('what cannot be stored is not acknowledged, and sending is put back as it was', async () => {
  const watch = new MockWatch();
  const numbers = watch.logNumbers(13, 3);
  watch.sending = false;
  const connection = connectTo(watch);
  await assert.rejects(
    download(connection, (stored) => assert.equal(stored, 0, 'the disk is full')),
    /the disk is full/,
  );
  assert.equal(watch.sending, false);
  await listDataSessions(connection);
  assert.deepEqual(await download(connection), numbers.slice(10));
});

test('a damaged chunk is asked for again, but not so often that the watch deletes it', async () => {
  for (const damagedCount of [1, Number.POSITIVE_INFINITY]) {
    const watch = new MockWatch();
    const numbers = watch.logNumbers(13, 2);
    const connection = connectTo(watch);
    const { output } = watch;
    let damaged = 0;
    watch.output = (frame) => {
      if (frame.payload[0] === 2 && damaged++ < damagedCount) frame.payload[12] ^= 1;
      output(frame);
    };
    if (damagedCount === 1) assert.deepEqual(await download(connection), numbers);
    else await assert.rejects(download(connection), /keeps sending damaged data/);
    assert.equal(watch.sessions.get(13).chunks.length, damagedCount === 1 ? 0 : 2);
    assert.ok(watch.heard.filter(({ kind }) => kind === 'nack').length < 20);
  }
});

test('through a phone that acknowledges everything, a listing takes no data and a download gets it all', async () => {
  const watch = new MockWatch();
  const numbers = watch.logNumbers(13, 5);
  const connection = connectTo(watch, { onPhoneMessage() {} });
  connection.onPacket(protocol.DATA_LOGGING, ({ kind, session }) => {
    if (kind === 'open' || kind === 'data') connection.send(protocol.DATA_LOGGING, { kind: 'ack', session });
  });
  await listDataSessions(connection);
  assert.deepEqual([watch.sessions.get(13).chunks.length, watch.sending], [5, true]);
  assert.deepEqual(await download(connection), numbers);
});
