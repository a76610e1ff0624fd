import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import { packageFile } from '../../../src/package-root.js';
import { tupleOf } from '../../../src/protocol/app-message.js';
import {
  POST_MESSAGE_KEYS,
  POST_MESSAGE_TERMS,
  postMessageTuple,
  readPostMessageTuple,
} from '../../../src/protocol/post-message.js';
import { fixture } from '../../support/files.js';
import { fuzz } from '../../support/fuzz.js';
import { runScript } from '../../support/scripts.js';

// What firmware 4.3 sent on basalt, while a script on it echoed messages.
const RECORDED = readFileSync(fixture('rocky', 'basalt-4.3-echo.jsonl'), 'utf8')
  .trim()
  .split('\n')
  .map((line) => JSON.parse(line))
  .map(({ key, type, hex }) => ({ key, type, data: Buffer.from(hex, 'hex') }));
const LONG = { n: 2, text: 'añ€x'.repeat(299) };
const SOURCE = readFileSync(packageFile('sdk', 'js', 'post-message.js'), 'utf8');

/** The phone's script, with a watch and a clock that the test drives. */
function phone() {
  const listeners = {};
  const unanswered = [];
  const timers = new Set<() => void>();
  const Pebble = {
    addEventListener: (type, listener) => Object.assign(listeners, { [type]: listener }),
    removeEventListener() {},
    sendAppMessage: (dictionary, ack, nack) => unanswered.push({ dictionary, ack, nack }),
  };
  const setTimeout = (callback) => timers.add(callback) && callback;
  runScript(SOURCE, { Pebble, console: { error() {} }, setTimeout, clearTimeout: (timer) => timers.delete(timer) });
  const events = [];
  for (const type of ['message', 'postmessageerror', 'postmessageconnected']) {
    Pebble.on(type, (event) => events.push(JSON.parse(JSON.stringify(event))));
  }
  const take = (answer: 'ack' | 'nack') => {
    assert.equal(unanswered.length, 1, 'one message is in flight at a time');
    const message = unanswered.pop();
    message[answer]();
    const [[name, value]] = Object.entries(message.dictionary);
    return tupleOf(POST_MESSAGE_KEYS[name], typeof value === 'number' ? value : Uint8Array.from(value));
  };
  const drain = () => {
    const sent = [];
    while (unanswered.length > 0) sent.push(take('ack'));
    return sent;
  };
  const receive = ({ key, data }) => {
    const name = Object.keys(POST_MESSAGE_KEYS).find((each) => POST_MESSAGE_KEYS[each] === key);
    listeners.appmessage({ payload: { [key]: [...data], [name]: [...data] } });
  };
  const passTime = () => {
    for (const timer of [...timers]) if (timers.delete(timer)) timer();
  };
  const open = (terms = POST_MESSAGE_TERMS) => {
    listeners.ready();
    const asked = drain();
    receive(postMessageTuple({ kind: 'resetComplete', terms }));
    return [...asked, ...drain()];
  };
  return { Pebble, listeners, events, take, drain, receive, passTime, open };
}

const kinds = (tuples) => tuples.map((tuple) => readPostMessageTuple(tuple).kind);

test("the phone opens a session, and its frames equal the firmware's for the same message", () => {
  const { Pebble, open } = phone();
  Pebble.postMessage(LONG);
  const [request, ...rest] = open();
  assert.deepEqual(kinds([request]), ['resetRequest']);
  assert.deepEqual(rest, [RECORDED[0], ...RECORDED.slice(3, 6)]);
});

test("the firmware's frames become messages, with characters split between chunks", () => {
  const { open, receive, events } = phone();
  open();
  for (const tuple of RECORDED.slice(1)) receive(tuple);
  const last = { n: 3, text: 'añ€😀x'.repeat(100) };
  const expected = [undefined, { n: 0, text: 'early' }, { n: 1, text: 'é😀' }, LONG, null, last];
  assert.deepEqual(
    events.map(({ data }) => data),
    expected,
  );
});

test("the codec reads and writes the firmware's frames", () => {
  assert.deepEqual(readPostMessageTuple(RECORDED[0]), { kind: 'resetComplete', terms: POST_MESSAGE_TERMS });
  assert.deepEqual(RECORDED.map(readPostMessageTuple).map(postMessageTuple), RECORDED);
});

test('chunks keep to the size that the watch offers, and a reset starts the message again', () => {
  const { Pebble, open, take, drain, receive } = phone();
  const terms = { ...POST_MESSAGE_TERMS, largestReceived: 4 };
  open(terms);
  Pebble.postMessage('abcdefg');
  take('ack');
  receive(postMessageTuple({ kind: 'resetRequest' }));
  assert.deepEqual(kinds(drain()), ['laterChunk', 'resetComplete']);
  receive(postMessageTuple({ kind: 'resetComplete', terms }));
  assert.deepEqual(
    drain().map((tuple) => String(readPostMessageTuple(tuple).data)),
    ['"abc', 'defg', '"\0'],
  );
});

test('a refused message is tried four times and reported, and the next one goes', () => {
  const { Pebble, open, take, passTime, events } = phone();
  open();
  Pebble.postMessage('lost');
  Pebble.postMessage('next');
  for (let attempt = 0; attempt < 4; attempt++) {
    assert.match(String(take('nack').data), /lost/);
    passTime();
  }
  assert.deepEqual(events.at(-1), { type: 'postmessageerror', data: 'lost' });
  assert.match(String(take('ack').data), /next/);
});

test('a watch that never opens a session gives an error, and the next message asks again', () => {
  const { Pebble, listeners, drain, passTime, events } = phone();
  listeners.ready();
  Pebble.postMessage(1);
  drain();
  passTime();
  assert.deepEqual(events, [{ type: 'postmessageerror', data: 1 }]);
  Pebble.postMessage(2);
  assert.deepEqual(kinds(drain()), ['resetRequest']);
});

test('a chunk out of order resets the session, and another version is refused', () => {
  const { open, receive, drain } = phone();
  open();
  receive(RECORDED[4]);
  assert.deepEqual(kinds(drain()), ['resetRequest']);
  receive(
    postMessageTuple({ kind: 'resetComplete', terms: { ...POST_MESSAGE_TERMS, lowestVersion: 2, highestVersion: 2 } }),
  );
  assert.deepEqual(kinds(drain()), ['unsupported']);
});

test('fuzz: damaged frames never throw, in the codec or in the phone', async () => {
  const { open, receive, drain } = phone();
  await fuzz(
    RECORDED.map(({ data }) => data),
    (data) => {
      receive(RECORDED[0]);
      for (const key of [3, 2]) {
        readPostMessageTuple({ key, type: 'bytes', data });
        receive({ key, data });
      }
      drain();
      open();
    },
  );
});
