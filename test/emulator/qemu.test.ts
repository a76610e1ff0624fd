import assert from 'node:assert/strict';
import { test } from 'node:test';
import { qemuArguments } from '../../src/emulator/qemu/arguments.js';
import { BootTracker } from '../../src/emulator/qemu/boot-tracker.js';
import { ConsoleDecoder } from '../../src/emulator/qemu/console.js';
import { findLoaded } from '../../src/emulator/qemu/debugger.js';
import { screenInDump } from '../../src/emulator/qemu/screen.js';
import { parsePbw } from '../../src/formats/pbw.js';
import { fuzz } from '../support/fuzz.js';
import { bundleWith } from '../support/phone.js';

// Two frames from the console of firmware 4.3.
const FRAMED = Buffer.from(
  '5503502102030d4101424f4f544c4f414445520101010101032a2a01010101010101010125426f6f74696e67206669726d77617265204020307830383034666639392e2e2e8b5a894955' +
    '5503502102030e390174657374696e6672612e630101010109444d72c74792a20101020c1d526561647920666f7220636f6d6d756e69636174696f6e2e418f8d9755',
  'hex',
);
const PLAIN = Buffer.from('Booting normally\r\n\r\nI M debug.c:185> BUILD ID: b9f9\r\n');

function decoded(bytes: Buffer, pieceSize: number) {
  const decoder = new ConsoleDecoder();
  const starts = Array.from({ length: Math.ceil(bytes.length / pieceSize) }, (_, index) => index * pieceSize);
  return starts.flatMap((at) => decoder.push(bytes.subarray(at, at + pieceSize)));
}

test('the console is read, framed or plain, however it is split', () => {
  for (const size of [1, 7, 1000]) {
    assert.deepEqual(decoded(FRAMED, size), [
      'BOOTLOADER:0> Booting firmware @ 0x0804ff99...',
      'testinfra.c:12> Ready for communication.',
    ]);
    assert.deepEqual(decoded(PLAIN, size), ['Booting normally', 'I M debug.c:185> BUILD ID: b9f9']);
  }
});

test('one restart is news, and a fourth boot within a minute is a loop', () => {
  const tracker = new BootTracker();
  const boot = () =>
    ['Booting firmware @ 0', 'v4.3 (platform: 252,', '<SDK Home>', '<Launcher>']
      .map((line) => tracker.read(line))
      .filter(Boolean);
  assert.deepEqual([boot(), boot(), boot()], [['ready'], ['restarted', 'ready'], ['restarted', 'ready']]);
  assert.equal(boot()[0], 'looping');
});

function argumentsFor(platform, version, qemuMajor, window = false) {
  const plan = { platform, sdk: { version, folder: 'sdk' }, vnc: false };
  return qemuArguments(plan, { qemuMajor, window, controlPort: 1, consolePort: 2, marker: 'm' }).join(' ');
}

test("the board follows the SDK's version, and the flash options QEMU's", () => {
  assert.match(
    argumentsFor('emery', '4.3', 2),
    /pebble-robert-bb -cpu cortex-m4 .*if=pflash.*firmware.bin -drive if=pflash/,
  );
  assert.match(
    argumentsFor('emery', '4.9.77', 10),
    /pebble-snowy-emery-bb .*-kernel firmware.bin -drive if=none,id=spi-flash/,
  );
  assert.match(
    argumentsFor('emery', '4.9.149', 10),
    /pebble-emery -cpu cortex-m33 .*if=mtd.*-display none -audio driver=none/,
  );
  assert.match(argumentsFor('aplite', '4.17', 10, true), /pebble-bb2 -cpu cortex-m3 .*if=mtd.*-display sdl/);
});

function dump(white: number) {
  const inner = [white, 0, 0, Math.floor(white / 3), Math.floor((2 * white) / 3), white];
  const row = (middle) => [0, 0, 0, ...middle, 0, 0, 0];
  const black = Array(6).fill(0);
  return Buffer.concat([Buffer.from('P6\n4 3\n255\n'), Buffer.from([black, inner, black].flatMap(row))]);
}

test("QEMU's screen loses its border and its dimming", () => {
  for (const white of [170, 201, 255])
    assert.deepEqual([...screenInDump(dump(white), { width: 2, height: 1 }).pixels], [0xf0, 0xdb]);
});

test('a running binary is told from a copy of its file in a buffer', () => {
  const { binary, header } = parsePbw(bundleWith()).builds[0];
  const loaded = Buffer.from(binary);
  loaded.writeUInt32LE(0x0800_1000, header.jumpTableOffset);
  assert.equal(findLoaded(Buffer.concat([Buffer.alloc(8), binary, loaded]), binary), 8 + binary.length);
  assert.equal(findLoaded(binary, binary), -1);
});

test('fuzz: the console', () => fuzz([FRAMED, PLAIN], (input) => decoded(input, 50)));

test('fuzz: screen dumps', () => fuzz([dump(170)], (input) => screenInDump(input, { width: 2, height: 1 })));
