import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { test } from 'node:test';
import { packageFile } from '../../src/package-root.js';
import { PLATFORM_NAMES } from '../../src/platforms.js';
import { abi, HEADER } from './abi-checks.js';
import { compile } from './compile.js';
import { MACRO_CASES } from './macro-cases.js';

async function assertCompiles(source: string, options = {}) {
  const result = await compile(`#include <pebble.h>\n${source}`, options);
  assert.equal(result.messages, '');
  return result;
}

test('macros give the values that the firmware expects, also in static initialisers', async () => {
  const variables = MACRO_CASES.map(([expression], index) => `__typeof__(${expression}) v${index} = ${expression};`);
  const { bytesOf } = await assertCompiles(variables.join('\n'));
  const values = MACRO_CASES.map(([expression], index) => [expression, bytesOf(`v${index}`)?.toString('hex')]);
  assert.deepEqual(values, MACRO_CASES);
});

test('a UUID can be made from an array in either order', async () => {
  // The optimiser works the bytes out, and keeps the call that is an error only if one is wrong.
  const differences = [...'abcdefghijklmnop'].map(
    (letter, index) => `forward.byte${index} != '${letter}' || backward.byte${15 - index} != '${letter}'`,
  );
  await assertCompiles(`
    void wrong(void) __attribute__((error("a byte is wrong")));
    void check(void) {
      Uuid forward = UuidMakeFromBEBytes("abcdefghijklmnop"), backward = UuidMakeFromLEBytes("abcdefghijklmnop");
      if (${differences.join(' || ')}) wrong();
    }`);
});

test('property animation macros pass the right end, size and direction', async () => {
  const sizes = { int16: 2, gpoint: 4, grect: 8 };
  const checks = ['get', 'set'].flatMap((verb) => [
    `_Static_assert(property_animation_${verb}_subject(1, 2) == ${verb === 'set' ? 3 : 2}, "");`,
    ...['from', 'to'].flatMap((end) =>
      Object.entries(sizes).map(([type, size]) => {
        const expected = (end === 'to' ? 100 : 200) + 10 * size + Number(verb === 'set');
        return `_Static_assert(property_animation_${verb}_${end}_${type}(1, 2) == ${expected}, "");`;
      }),
    ),
  ]);
  await assertCompiles(`
    #define property_animation_to(animation, value, size, set) (100 + 10 * size + set)
    #define property_animation_from(animation, value, size, set) (200 + 10 * size + set)
    #define property_animation_subject(animation, subject, set) (subject + set)
    ${checks.join('\n')}`);
});

test('the per-platform size macros agree with the plain constants', async () => {
  const source = `
    _Static_assert(_ACTION_BAR_WIDTH(PBL_PLATFORM_TYPE_CURRENT) == ACTION_BAR_WIDTH, "");
    _Static_assert(_STATUS_BAR_LAYER_HEIGHT(PBL_PLATFORM_TYPE_CURRENT) == STATUS_BAR_LAYER_HEIGHT, "");`;
  for (const platform of PLATFORM_NAMES) await assertCompiles(source, { platform });
});

test('everyday uses of the macros draw no warning', async () => {
  await assertCompiles(`
    Tuplet describe(void) {
      static char text[8];
      speaker_stop();
      if (PBL_API_EXISTS(light_is_on)) light_set_system_color();
      printf("no arguments");
      APP_LOG(APP_LOG_LEVEL_INFO, "%p", tap_recognizer_create(NULL, NULL));
      return TupletCString(1, text);
    }`);
});

test('a libc function that cannot work is an error that says what to use', async () => {
  const names = Object.keys(abi.libcCompileErrors);
  for (const header of Object.values(HEADER)) {
    const calls = names.map((name) => `total += ${name}("a");`).join('\n');
    const { messages } = await compile(`#include <${header}>\nint f(void) { int total = 0;\n${calls}\nreturn total; }`);
    const errors = messages.match(/error: .*/g) ?? [];
    assert.deepEqual(
      errors.map((error) => error.match(/"(\w+)\(\) .* Use \w+\(/)?.[1]),
      names,
    );
  }
});

test('PBL_APP_INFO points to convert-project', async () => {
  const { messages } = await compile('#include <pebble.h>\nPBL_APP_INFO_SIMPLE(MY_UUID, "Name", "Maker", 1);');
  assert.match(messages, /error: .*SDK 1.*pebble convert-project/);
});

test('the standard headers come with pebble.h, and others can stand before or after it', async () => {
  const { output } = await assertCompiles('', { flags: ['-M'] });
  for (const header of Object.keys(abi.libcHeaders).filter((name) => name !== 'time.h')) {
    assert.ok(output.includes(`/${header}`), header);
  }
  const others = ['time', 'sys/types', 'math', 'ctype', 'stdarg', 'limits', 'inttypes', 'stdlib'];
  const includes = others.map((name) => `#include <${name}.h>\n`).join('');
  const check = '_Static_assert(sizeof(time_t) == 4 && sizeof(struct tm) == 48, "");';
  for (const standard of ['c99', 'gnu99', 'gnu11']) {
    const flags = [`-std=${standard}`];
    await assertCompiles(includes + check, { flags });
    assert.equal((await compile(`${includes}#include <pebble.h>\n${check}`, { flags })).messages, '');
  }
});

test('PebbleProcessInfo lies over the header of a binary', async () => {
  await assertCompiles(`#include "pebble_process_info.h"
    _Static_assert(sizeof(PebbleProcessInfo) == 130, "");
    _Static_assert(offsetof(PebbleProcessInfo, process_version) == 0x0c, "");
    _Static_assert(offsetof(PebbleProcessInfo, name) == 0x18, "");
    _Static_assert(offsetof(PebbleProcessInfo, flags) == 0x60, "");
    _Static_assert(offsetof(PebbleProcessInfo, uuid) == 0x68, "");`);
});

test('the headers preprocess to the same text on every platform', async () => {
  const texts = new Set();
  for (const platform of PLATFORM_NAMES) {
    texts.add((await assertCompiles('', { platform, flags: ['-E'] })).output.toString());
  }
  assert.equal(texts.size, 1);
});

test('every function has a comment for editors to show, and named parameters', () => {
  const folder = packageFile('sdk', 'include');
  const text = readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .filter((name) => name.endsWith('.h'))
    .map((name) => readFileSync(`${folder}/${name}`, 'utf8'))
    .join('\n');
  const isType = (word: string) => word in abi.typedefs || /^(void|char|int|bool|const|\w+_t)$/.test(word);
  for (const name of Object.keys(abi.functions)) {
    const parameters = text.match(new RegExp(`^/// .+\\n\\w[\\w *]*[ *]${name}\\(([^)]*)\\)`, 'm'))?.[1];
    assert.ok(parameters, `${name} has no comment`);
    for (const parameter of parameters === 'void' ? [] : parameters.split(',')) {
      assert.ok(!isType(parameter.match(/\w+$|\.\.\./)?.[0] ?? 'void'), `${name} has an unnamed parameter`);
    }
  }
});
