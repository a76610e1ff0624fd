import assert from 'node:assert/strict';
import { test } from 'node:test';
import { namedMotion, parseSamples } from '../../src/emulator/motion.js';
import { faceOf, parseWatchTime } from '../../src/emulator/time-input.js';
import { decodeText } from '../../src/system/text.js';
import { fuzz } from '../support/fuzz.js';

process.env.TZ = 'Europe/Oslo';

const SAMPLES = [
  { x: -24, y: 88, z: -1032 },
  { x: 0, y: 1, z: 2 },
];
const FILES = {
  plain: '-24, 88, -1032\n0,1,2',
  'blank lines and comments': '# walking\n\n-24,88,-1032\n,,\n0,1,2,\n\n',
  semicolons: 'sep=;\n-24;88,0;-1032\n0;1;2\n',
  'tabs, quotes and a real minus': '"\u221224"\t"88"\t"-1032"\n0\t+1\t2.0\n',
  exponents: '-2.4E+01,88,-1.032e3\n0,1,2',
  spaces: '  -24   88 -1032\n0 1 2\n',
  'a title and a header in another order': 'Walk of 3 May\ntime,Z (mg),Y (mg),X (mg)\n0.04,-1032,88,-24\n0.08,2,1,0\n',
};

for (const [form, text] of Object.entries(FILES)) {
  test(`an accelerometer file is read: ${form}`, () => assert.deepEqual(parseSamples(text, 'a.csv'), SAMPLES));
}

test('an accelerometer file may be UTF-16 with CRLF', () => {
  const bytes = Buffer.from('\ufeff-24,88,-1032\r\n0,1,2\r\n', 'utf16le');
  assert.deepEqual(parseSamples(decodeText(bytes, 'a.csv'), 'a.csv'), SAMPLES);
});

test('a bad line of an accelerometer file is named, and never guessed at', () => {
  const lines = {
    '1,2': /needs 3 values, and has 2/,
    '0,1,2,3': /and has 4/,
    '#N/A,1,2': /"#N\/A" is not/,
    '0.98,0,0': /"0.98" is not a whole/,
    '1.000;0;0': /"1.000"/,
    '40000,0,0': /-32767 to 32767/,
    '1,,3': /""/,
  };
  for (const [excerpt, message] of Object.entries(lines)) {
    assert.throws(() => parseSamples(`1,2,3\n${excerpt}`, 'a.csv'), {
      message,
      where: { file: 'a.csv', line: 2, excerpt },
    });
  }
  assert.throws(() => parseSamples('x,y,z\n', 'a.csv'), /0 samples/);
  assert.throws(() => parseSamples('1,2,3\n'.repeat(256), 'a.csv'), /256 samples/);
});

test('motions have names', () => {
  assert.deepEqual(namedMotion('tilt-back').at(-1), { x: 0, y: -1000, z: 0 });
  assert.deepEqual(namedMotion('gravity-z'), [{ x: 0, y: 0, z: -1000 }]);
  assert.throws(() => namedMotion('tilt-lefr'), { hint: 'Did you mean "tilt-left"?' });
});

test('times are read in each form, in the zone that holds on their date', () => {
  const now = new Date('2027-01-31T23:30:00Z');
  const read = (text, utc = false) => {
    const moment = parseWatchTime(text, utc, now);
    return `${faceOf(moment)} ${moment.zone.offsetMinutes}`;
  };
  assert.equal(read('7:05'), '2027-02-01 07:05:00 60');
  assert.equal(read('07:05:09', true), '2027-01-31 07:05:09 0');
  assert.equal(read('2027-7-4'), '2027-07-04 00:00:00 120');
  assert.equal(read('2027-07-04T12:00-03:30'), '2027-07-04 12:00:00 -210');
  assert.equal(read('2027-07-04T12:00:00.000Z'), '2027-07-04 12:00:00 0');
  assert.equal(read('1800000000'), '2027-01-15 09:00:00 60');
  assert.equal(read('now'), '2027-02-01 00:30:00 60');
  for (const text of ['', '24:00', '7:60', '2027-02-30', '01/02/2027', 'noon'])
    assert.throws(() => read(text), /is not a time/, text);
  for (const text of ['2040-01-01', '1800000000000', '9'.repeat(30)])
    assert.throws(() => read(text), /cannot show/, text);
});

test('fuzz: accelerometer files', () =>
  fuzz(Object.values(FILES), (input) => parseSamples(decodeText(input, 'a'), 'a')));

test('fuzz: times', () =>
  fuzz(['07:30:15', '2027-03-14T07:30+01:00', '1800000000'], (input) => faceOf(parseWatchTime(input.toString()))));
