import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { before, test } from 'node:test';
import { readAppBinary, writeAppBinary } from '../../src/formats/app-binary.js';
import { readPbw } from '../../src/formats/pbw.js';
import { readSymbols } from '../../src/formats/symbols.js';
import { platformNamed } from '../../src/platforms.js';
import { BuiltinWatch } from '../../src/simulator/watch.js';
import { fixture } from '../support/files.js';
import { fuzz } from '../support/fuzz.js';
import { buildApp, runApp } from './support.js';

const source = readFileSync(fixture('faults', 'main.c'), 'utf8');
let app: Awaited<ReturnType<typeof buildApp>>;
before(async () => {
  app = await buildApp({ 'src/c/main.c': source }, ['basalt', 'emery']);
});

/** The log of one fault, with each place in the code shown as the comment on its source line. */
function commit(fault: number, platform: 'basalt' | 'emery' = 'basalt') {
  const watch = runApp(app.pbw, platform);
  watch.device.emit('tap', 0, fault);
  watch.wait(10_000);
  const running = watch.apps.foreground !== undefined;
  watch.quit();
  const symbols = readSymbols(readFileSync(join(app.root, 'build', platform, 'pebble-app.elf')));
  const comment = (_: string, address: string) =>
    `<${source.split('\n')[symbols.locate(Number(address)).line - 1].split('// ')[1]}>`;
  return { running, logs: watch.logs.map((line) => line.replace(/app\+(0x\w+)/g, comment)) };
}

const FATAL = {
  1: 'Null pointer: read of 4 bytes at address 0x0, at <null read>',
  2: 'Null pointer: a NULL function is called at <null call>',
  3: 'Wild pointer: write of 4 bytes at address 0x12345678, at <wild write>',
  5: 'Double free: a 10-byte block is freed again in free() at <double free>',
  9: 'Endless loop: a handler has not returned, and is still running at <endless loop>',
  11: 'Null pointer: NULL is given as the Layer in layer_mark_dirty() at <null layer>',
  13: 'Wrong type: a 92-byte TextLayer is given as the Window in window_stack_push() at <wrong type>',
};

for (const [fault, report] of Object.entries(FATAL)) {
  test(`the app is stopped with "${report}"`, () => {
    const { running, logs } = commit(Number(fault));
    assert.equal(logs[0], report);
    assert.match(logs.at(-1), /^App fault! \{5151aaaa-.*\} PC: 0x\w+ LR: /);
    assert.equal(running, false);
  });
}

test('a stack overflow and a free of a global are named', () => {
  assert.match(commit(8).logs[0], /^Stack overflow: the 2048-byte stack is used up at <recursion>$/);
  assert.match(
    commit(12).logs[0],
    /^Invalid free: 0x\w+ did not come from malloc, and is freed in free\(\) at <invalid free>$/,
  );
});

const SURVIVED = {
  4: [
    'Use after free: read of 1 byte at offset 2 of a 10-byte block, at <use after free>',
    '  allocated at <allocation>',
    '  freed at <release>',
  ],
  6: ['Heap overrun: write of 1 byte at offset 10 of a 10-byte block, at <overrun>', '  allocated at <allocation>'],
  7: ['Heap overrun: write of 1 byte at offset 10 of a 10-byte block, in strcpy() at <overrun in a call>'],
  10: [
    'Use after free: a destroyed TextLayer is used in text_layer_set_text() at <destroyed layer>',
    '  allocated at <leaked layer>',
  ],
};

for (const [fault, report] of Object.entries(SURVIVED)) {
  test(`the app goes on, as on a watch, after "${report[0]}"`, () => {
    const { running, logs } = commit(Number(fault));
    assert.deepEqual(logs.slice(0, report.length), report);
    assert.ok(running && logs.includes('survived'));
  });
}

test('leaks are listed at exit by where they were allocated, largest first', () => {
  const { logs } = commit(0);
  assert.match(logs[1], /^Heap Usage for App <Probe>: Total Size <\d+B> Used <\d+B> Still allocated <112B>$/);
  assert.deepEqual(logs.slice(2), [
    'Leak: 92 bytes in 1 block (TextLayer), allocated at <leaked layer>',
    'Leak: 10 bytes in 1 block, allocated at <allocation>',
  ]);
});

test('a call that is not implemented stops the app with its name and the way around it', () => {
  const { running, logs } = commit(14, 'emery');
  assert.match(logs[0], /^Not implemented: .* moddable_createMachine\(\) at <not implemented>$/);
  assert.match(logs[1], /--engine qemu/);
  assert.equal(running, false);
});

test('no damaged binary harms the watch (fuzz)', async () => {
  const widgets = await buildApp({ 'src/c/main.c': readFileSync(fixture('widgets', 'main.c')) });
  const [build] = readPbw(widgets.pbw).builds;
  const { header, image, relocations } = readAppBinary(build.binary);
  await fuzz(
    [image],
    (mutant) => {
      // Bytes are changed in place, and the checksum is mended, so that most mutants get to run.
      const changed = Buffer.from(image).map((byte, at) =>
        at % 97 === mutant.length % 97 || mutant.length === image.length ? (mutant[at] ?? byte) : byte,
      );
      const watch = new BuiltinWatch({ platform: platformNamed('basalt'), virtualTime: 0 });
      const logs: string[] = [];
      watch.device.on('log', ({ text }) => logs.push(text.toString()));
      watch.install({ ...build, binary: writeAppBinary({ header, image: Buffer.from(changed), relocations }) });
      for (let scene = 0; scene < 8; scene++) {
        watch.advance(100);
        watch.device.emit('tap', 0, 1);
      }
      watch.stop();
      assert.deepEqual(
        logs.filter((line) => line.includes('cannot go on')),
        [],
      );
    },
    40,
  );
});

test('an app that shows nothing is told why', async () => {
  for (const [body, advice] of [
    ['app_event_loop();', /^No window has been pushed/],
    ['window_stack_push(window_create(), true);', /^main\(\) has returned with a window open/],
  ] as const) {
    const silent = await buildApp({ 'src/c/main.c': `#include <pebble.h>\nint main(void) { ${body} }` });
    assert.match(runApp(silent.pbw).logs[0], advice);
  }
});
