import assert from 'node:assert/strict';
import { SourceMap } from 'node:module';
import { test } from 'node:test';
import { APP_LOGS } from '../../src/protocol/logs.js';
import { LogPrinter } from '../../src/ui/log-printer.js';
import { APP } from '../support/mock-watch.js';
import { transcript } from '../support/transcripts.js';

const place = (name, line) => ({ function: name, file: 'src/c/main.c', line, inlinedInto: [] });
const sources = {
  uuid: APP,
  names: ['My App'],
  symbols: () => ({
    locate: (address) => (address === 0x1e7 ? place('after', 9) : undefined),
    locateCall: (address) => (address === 0x1e7 ? place('caller', 8) : undefined),
  }),
  // Line 2 of the bundle is line 5 of the source, from its third column on.
  phoneMap: () => new SourceMap({ version: 3, sources: ['./src/pkjs/index.js'], names: [], mappings: ';EAIA' }),
};
const fromWatch = (text, level = 100) => ({
  source: 'watch',
  app: APP,
  time: 0,
  level,
  file: 'main.c',
  line: 12,
  text,
});

function printed(entry, options = {}) {
  let output = '';
  const write = (text) => {
    output += text;
  };
  new LogPrinter({ color: false, sources, write, ...options }).print(entry, new Date(2030, 0, 31, 7, 5, 9));
  return output;
}

test("lines have the official tool's form and colours", () => {
  assert.equal(printed(fromWatch('hi')), '[07:05:09] main.c:12> hi\n');
  assert.equal(printed({ source: 'phone', text: 'hi' }), '[07:05:09] pkjs> hi\n');
  assert.equal(printed({ source: 'qemu', text: 'hi' }), '[07:05:09] qemu> hi\n');
  const styleOf = (level) => printed(fromWatch('hi', level), { color: true }).split('[07')[0].replaceAll('\x1b[', '');
  assert.deepEqual([255, 200, 100, 50, 1, 0].map(styleOf), ['36m', '35m', '', '1m31m', '1m37m41m', '']);
});

test('text from a watch or phone cannot send escape sequences, in either format', () => {
  const hostile = '\x1b]0;title\x07\x9b2J\r\x08';
  for (const entry of [
    { ...fromWatch(hostile), file: hostile },
    { source: 'phone', text: hostile },
  ]) {
    for (const json of [false, true]) assert.doesNotMatch(printed(entry, { json }).trimEnd(), /\p{Cc}/u);
    assert.equal(JSON.parse(printed(entry, { json: true })).text, hostile);
  }
});

test('phone lines map to their source, whichever phone sent them', () => {
  const cases = {
    'pebble-js-app.js:2 hi': 'src/pkjs/index.js:5 hi',
    'My App:2 hi': 'src/pkjs/index.js:5 hi',
    'at f (file:///data/pebble-js-app.js:2:3)': 'at f (src/pkjs/index.js:5:1)',
    'Other App:2 hi': 'Other App:2 hi',
    'My App:? hi': 'My App:? hi',
    'pebble-js-app.js:9 hi': 'pebble-js-app.js:9 hi',
  };
  for (const [text, mapped] of Object.entries(cases))
    assert.equal(printed({ source: 'phone', text }), `[07:05:09] pkjs> ${mapped}\n`);
});

test('the recorded crash is followed by its source lines, or by why there are none', () => {
  const { app, record } = APP_LOGS.fromWatch.decode(
    transcript('basalt-crash-null-call').find(({ endpoint }) => endpoint === 2006).payload,
  );
  const crash = { source: 'watch', app, ...record };
  assert.deepEqual(printed(crash).split('\n').slice(1, 3), [
    'Program Counter (PC)    : 0          ??? (a null pointer)',
    'Link Register (LR)      : 0x1e7      caller (src/c/main.c:8)',
  ]);
  assert.match(printed(crash, { sources: undefined }), /in that app's project/);
});

test("the built-in watch's code offsets become source lines", () => {
  assert.match(
    printed(fromWatch('Leaked at app+0x1e7 and app+0x2')),
    /Leaked at after \(src\/c\/main.c:9\) and app\+0x2\n/,
  );
});
