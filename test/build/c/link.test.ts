import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { test } from 'node:test';
import { stubsObject } from '../../../src/build/c/glue.js';
import { readElf } from '../../../src/formats/elf.js';
import { platformNamed } from '../../../src/platforms.js';
import { findCompiler, findToolchainProgram } from '../../../src/sdk/compiler.js';
import { jumpTable } from '../../../src/sdk/jump-table.js';
import { build, buildProblems, mainWith, sampleProject } from '../../support/builds.js';
import { scratchFolder, writeTree } from '../../support/files.js';

const run = (tool: string, args: string[], cwd?: string) =>
  execFileSync(findToolchainProgram(tool, findCompiler()) as string, args, { cwd, encoding: 'utf8' });

async function linked(body: string, before = '') {
  const root = sampleProject({ 'src/c/main.c': mainWith(body, before) });
  const { image, relocations, header } = (await build(root)).binary();
  const elf = readElf(readFileSync(join(root, 'build/basalt/pebble-app.elf')));
  const symbol = (name: string) => elf.symbols().find((each) => each.name === name);
  return { image, relocations, header, elf, symbol, pointers: relocations.map((at) => image.readUInt32LE(at)) };
}

test("each stub loads its function's place in the table, by binutils' reading", () => {
  const file = join(scratchFolder(), 'stubs.o');
  const functions = jumpTable(platformNamed('emery'));
  writeFileSync(file, stubsObject(functions));
  const listing = run('objdump', ['-dr', file]);
  const stubs = [
    ...listing.matchAll(/<(?:__wrap_)?(\w+)>:\n.*movw\s+ip, #(\d+).*\n.*b\.w.*\n.*JUMP24\s+pbl_dispatch/g),
  ];
  assert.deepEqual(
    stubs.map(([, name, offset]) => [name, Number(offset)]),
    functions.map(({ name, index }) => [name, index * 4]),
  );
  assert.match(
    listing,
    /push\s+\{r0\}\n.*ldr\s+r0, .*<pbl_table_addr>\)\n.*ldr.w\s+ip, \[r0, ip\]\n.*pop\s+\{r0\}\n.*bx\s+ip/,
  );
});

test('pointers in data are relocated, and null ones stay null', async () => {
  const { relocations, image, symbol, elf } = await linked(
    'APP_LOG(1, "%p %p %p", table, absent, &packed);',
    `extern int absent(void) __attribute__((weak));
     const void *table[] = {"text", NULL, absent, window_create};
     struct __attribute__((packed)) { char pad; void *at; } packed = {1, table};`,
  );
  const isRelocated = (name: string, offset: number) => relocations.includes(symbol(name)?.value + offset);
  assert.deepEqual(
    [0, 4, 8, 12].map((offset) => isRelocated('table', offset)),
    [true, false, false, true],
  );
  assert.ok(isRelocated('packed', 1));
  const got = elf.section('.got');
  const slots = Array.from({ length: got.size / 4 }, (_, slot) => got.address + 4 * slot);
  assert.deepEqual(
    slots.filter((at) => !relocations.includes(at)).map((at) => image.readUInt32LE(at)),
    [0],
  );
});

test("addresses inside newlib's own code are relocated", async () => {
  const { pointers, relocations, symbol, elf } = await linked('srand((tolower)(rand()));', '#include <ctype.h>');
  const text = elf.section('.text');
  const at = relocations[pointers.findIndex((pointer) => Math.abs(pointer - symbol('_ctype_')?.value) <= 1)];
  assert.ok(at >= text.address && at < text.address + text.size);
});

test('an app can read its own header, and the build id follows it', async () => {
  const { pointers, image, elf } = await linked(
    'APP_LOG(1, "%s", __pbl_app_info.name);',
    '#include "pebble_process_info.h"\nextern const PebbleProcessInfo __pbl_app_info;',
  );
  assert.ok(pointers.includes(0));
  assert.equal(image.toString('hex', 132, 148), '040000001400000003000000474e5500');
  assert.notDeepEqual(image.subarray(148, 168), Buffer.alloc(20));
  assert.deepEqual(elf.section('.header')?.data, image.subarray(0, 130));
});

test("newlib's functions link, and use the firmware's heap and locale", async () => {
  const { symbol } = await linked(
    `char *text = strdup("1.5,2"); qsort(text, 1, 1, NULL); setlocale(LC_ALL, "");
     assert(sqrt(atof(strtok(text, ","))) > strtol(text, NULL, 0));`,
    '#include <assert.h>\n#include <math.h>\nchar *strdup(const char *);',
  );
  assert.equal(symbol('_sbrk_r'), undefined);
  for (const stub of ['malloc', '__wrap_setlocale']) assert.equal(symbol(stub)?.size, 8);
});

test("an app's own function replaces the firmware's of that name", async () => {
  const { symbol } = await linked('srand(rand());', '__attribute__((noipa)) int rand(void) { return 4; }');
  assert.equal(symbol('rand')?.size, 4);
});

test('each function that cannot work is named, with its line and what to use', async () => {
  const body = 'int n = strtol("1", NULL, 0) + rand();\n  puts("x");\n  if (n) exit(1);';
  const problems = await buildProblems(sampleProject({ 'src/c/main.c': mainWith(body) }));
  assert.deepEqual(
    problems.map(({ message, where, hint }) => [
      /'(\w+)' cannot work on the watch/.exec(message)?.[1],
      where?.line,
      hint,
    ]),
    [
      ['puts', 5, 'To print, use APP_LOG.'],
      ['exit', 6, 'To leave the app, call window_stack_pop_all(false).'],
    ],
  );
});

test('an undefined name gets its line and its likely cause', async () => {
  const before = 'void window_craete(void);\n__attribute__((noinline)) inline int twice(int n) { return n * rand(); }';
  const root = sampleProject({ 'src/c/main.c': mainWith('window_craete();\n  srand(twice(2));', before) });
  const [typo, inline] = await buildProblems(root);
  assert.deepEqual([typo.where?.file, typo.where?.line], [join(root, 'src/c/main.c'), 5]);
  assert.equal(typo.hint, 'Did you mean window_create?');
  assert.match(inline.hint ?? '', /static inline/);
});

test('a name defined twice and a missing main are each explained', async () => {
  const twice = sampleProject({ 'src/c/a.c': 'int level = 1;', 'src/c/b.c': '// level\nint level = 2;' });
  const [duplicate] = await buildProblems(twice);
  assert.match(duplicate.message, /'level' is defined more than once: in src.c.a\.c and src.c.b\.c/);
  assert.equal(duplicate.where?.line, 2);
  const [noMain] = await buildProblems(sampleProject({ 'src/c/main.c': 'static int main(void) { return 0; }' }));
  assert.deepEqual([noMain.message, basename(noMain.where?.file ?? '')], ['The app has no main function.', 'main.c']);
});

test("--sdk takes that SDK's headers and library in place of ours", async () => {
  const platformFolder = join(process.env.PEBBLE_HOME, 'SDKs/9.9/sdk-core/pebble/basalt');
  writeTree(platformFolder, {
    '../../manifest.json': { version: '9.9', type: 'sdk-core' },
    'include/pebble.h': '#define GREETING "from 9.9"\nvoid app_event_loop(void);\nvoid only_here(const char *);\n',
    'include/pebble_process_info.h':
      '#define PROCESS_INFO_CURRENT_SDK_VERSION_MAJOR 0x5\n#define PROCESS_INFO_CURRENT_SDK_VERSION_MINOR 0x70\n',
    'lib/calls.c': `void *volatile pbl_table_addr = (void *)1;
      void app_event_loop(void) { pbl_table_addr; }
      void only_here(const char *text) {}`,
  });
  run('gcc', ['-mcpu=cortex-m3', '-mthumb', '-fPIE', '-c', 'calls.c'], join(platformFolder, 'lib'));
  run('ar', ['rcs', 'libpebble.a', 'calls.o'], join(platformFolder, 'lib'));
  const root = sampleProject({ 'src/c/main.c': mainWith('only_here(GREETING);') });
  const { image, header } = (await build(root, { sdk: '9.9' })).binary();
  assert.ok(image.includes('from 9.9'));
  assert.equal(image.readUInt32LE(header.jumpTableOffset), 1);
  assert.deepEqual(header.sdkVersion, { major: 5, minor: 112 }, 'it is newer than any that we know');
  assert.match((await buildProblems(root))[0].message, /GREETING/);
  assert.match((await buildProblems(root, { sdk: '1.0' }))[0].message, /1\.0/);
});

test('a pointer that recent firmware would refuse gets a warning', async () => {
  const root = sampleProject({ 'src/c/main.c': mainWith('srand(*far);', 'char table[4]; char *far = table + 50000;') });
  assert.ok((await build(root)).warnings.some(({ message }) => /pointing outside the program/.test(message)));
});
