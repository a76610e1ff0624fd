import assert from 'node:assert/strict';
import { appendFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { STORAGE_QUOTA, StoredItems } from '../../src/phone/stored-items.js';
import { APP_MESSAGE } from '../../src/protocol/app-message.js';
import { setTime } from '../../src/services/time.js';
import { scratchFolder } from '../support/files.js';
import { fuzz } from '../support/fuzz.js';
import { APP, startPhone } from '../support/phone.js';

test('console joins its arguments as the phone does, after the place of the call', async (t) => {
  const { install, logs } = await startPhone(t);
  await install(
    `var loop = {}; loop.loop = loop;\nconsole.warn('%d', 1, [2], null, loop, new TypeError('x'), undefined);`,
  );
  assert.match(logs[0], /^pebble-js-app\.js:2:\d+ %d 1 \[2\] null \[object\] TypeError: x undefined$/);
});

test('uncaught errors are logged with their place, wherever they happen, and stop nothing else', async (t) => {
  const { install, logged, logs } = await startPhone(t);
  await install(
    [
      `Pebble.addEventListener('ready', function () { missing(); });`,
      `setTimeout(function outer() { (function inner() { throw new RangeError('timer'); })(); });`,
      `Promise.resolve().then(function () { throw new Error('chain'); });`,
      `Pebble.addEventListener('ready', async function () { await 1; throw new Error('async'); });`,
      `(async function () { try { await Promise.reject(new Error('caught')); } catch (e) {} })();`,
      `Promise.reject(new Error('caught')).catch(function () { setTimeout(console.log, 20, 'the end'); });`,
      `null.top;`,
    ].join('\n'),
  );
  await logged(/:1:\d+ Uncaught ReferenceError: 'missing' is not defined$/);
  await logged(/:2:\d+ Uncaught RangeError: timer\n {4}at inner \(pebble-js-app.js:2:\d+\)\n {4}at outer/);
  await logged(/:3:\d+ Uncaught \(in promise\) Error: chain/);
  await logged(/:4:\d+ Uncaught \(in promise\) Error: async/);
  await logged(/:7:\d+ Uncaught TypeError/);
  await logged(/the end/);
  assert.equal(logs.length, 6);
});

test('timers ring in order, with their arguments, until cleared', async (t) => {
  const order = await (await startPhone(t)).result(`var seen = [];
    clearTimeout(setTimeout(function () { seen.push('cleared'); }));
    setTimeout('seen.push("text")');
    Promise.resolve().then(function () { seen.push('promise'); });
    var interval = setInterval(function (word) {
      if (seen.push(word) === 4) clearInterval(interval), setTimeout(done, 30, seen);
    }, 5, 'tick');`);
  assert.deepEqual(order, ['promise', 'text', 'tick', 'tick']);
});

test('a script that breaks a limit is stopped, and the phone goes on', async (t) => {
  const { install, logged, watch, heard, result } = await startPhone(t);
  await install('for (;;) setTimeout(function () {}, 1e6);');
  await logged(/Uncaught Error: There are over 10000 timers at once/);
  await install('var all = [];\nfor (;;) all.push(new ArrayBuffer(2e7));');
  await logged(/:2:\d+ The JavaScript was stopped: it used over 128 MB/);
  watch.say(APP_MESSAGE, { kind: 'push', transaction: 1, app: APP, tuples: [] });
  await heard((packet) => packet.kind === 'nack');
  assert.equal(await result('done(1)'), 1);
});

test("Date follows the watch's clock", async (t) => {
  const { result, phone } = await startPhone(t, { clock: { now: () => 5000 } });
  setTime(phone.connection, 1_800_000_000);
  assert.equal(await result('done(new Date())'), '2027-01-15T08:00:00.000Z');
});

test('atob and btoa agree with the web', async (t) => {
  const texts = ['', 'a', 'ab', 'abc', '\0\xff\n!'];
  const pairs = await (await startPhone(t)).result(
    `done(${JSON.stringify(texts)}.map((text) => [btoa(text), atob(btoa(text))]))`,
  );
  assert.deepEqual(
    pairs,
    texts.map((text) => [btoa(text), text]),
  );
});

test('geolocation fails until a position is set, then follows it', async (t) => {
  const dataFolder = scratchFolder();
  const { result, install, logged, phone } = await startPhone(t, { dataFolder });
  assert.equal(await result('navigator.geolocation.getCurrentPosition(null, function (e) { done(e.code); })'), 1);
  await logged(/pebble emu-location/);
  await install(
    'navigator.geolocation.watchPosition(function (at) { console.log(at.coords.latitude, at.coords.longitude); })',
  );
  phone.setPosition({ latitude: 0, longitude: -10.5 });
  await logged(/ 0 -10.5$/);
  assert.throws(() => phone.setPosition({ latitude: 91, longitude: 0 }), /latitude from -90 to 90/);
  assert.deepEqual((await startPhone(t, { dataFolder })).phone.data.position, { latitude: 0, longitude: -10.5 });
});

test('localStorage is on disk as soon as it is set, for that app alone', async (t) => {
  const dataFolder = scratchFolder();
  const { result } = await startPhone(t, { dataFolder });
  await result(`localStorage.setItem('a', 1); localStorage.b = 'é\\n'; localStorage.c = 3; delete localStorage.c;
    localStorage.setItem('__proto__', 'p'); done(0);`);
  const next = await startPhone(t, { dataFolder });
  const read = `done([Object.keys(localStorage), localStorage.length, localStorage.a, localStorage.getItem('b'), localStorage.getItem('c'), 'a' in localStorage])`;
  assert.deepEqual(await next.result(read), [['a', 'b', '__proto__'], 3, '1', 'é\n', null, true]);
  assert.equal(await next.result('done(localStorage.length)', { uuid: APP.replace('0', '1') }), 0);
  assert.equal(await next.result('localStorage.clear(); done(localStorage.key(0))'), null);
});

test('a journal cut by a crash loses only the change that was being written', () => {
  const file = join(scratchFolder(), 'items.jsonl');
  new StoredItems(file).set('kept', '1');
  appendFileSync(file, '["cut","ha');
  new StoredItems(file).set('later', '2');
  assert.deepEqual(new StoredItems(file).keys(), ['kept', 'later']);
});

test('storage has a quota, and its file does not grow without end', () => {
  const file = join(scratchFolder(), 'items.jsonl');
  const items = new StoredItems(file);
  assert.equal(items.set('big', 'x'.repeat(STORAGE_QUOTA)), false);
  for (let round = 0; round < 200; round++) items.set('same', String(round).padEnd(10_000));
  assert.ok(statSync(file).size < 400_000);
  assert.equal(new StoredItems(file).get('same').trim(), '199');
});

test('fuzz: the storage journal', () => {
  const file = join(scratchFolder(), 'items.jsonl');
  return fuzz(['{"version":1}\n["a","1"]\n["b","é"]\n["a",null]\n'], (input) => {
    writeFileSync(file, input);
    new StoredItems(file).keys();
  });
});

test('a script that needs a browser is told which phones have one', async (t) => {
  const { install, logged } = await startPhone(t);
  await install(`document.createElement('script');`);
  await logged(/'document' is not defined\n {4}Only Android phones have document\./);
});
