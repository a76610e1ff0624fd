import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join, posix } from 'node:path';
import { test } from 'node:test';
import { DebugInfo } from '../../src/formats/dwarf/debug-info.js';
import { readElf, SYMBOL_TYPE } from '../../src/formats/elf.js';
import { readSymbols } from '../../src/formats/symbols.js';
import { findCompiler, findToolchainProgram } from '../../src/sdk/compiler.js';
import { scratchFolder } from '../support/files.js';
import { fuzz } from '../support/fuzz.js';

const folder = scratchFolder({
  'src/util.h': `extern volatile int sink;
static inline void store(int value) {
  sink = value;
}
__attribute__((always_inline)) static inline void store_all(int count) {
  for (int i = 0; i < count; i++) if (sink & i) store(i * 3);
}`,
  'src/main.c': `#include "util.h"
int divide(int a, int b);
void never_called(void) {
  ${'store_all(sink); '.repeat(40)}
}
int main(void) {
  store_all(sink);
  int result = divide(sink, 7);
  ${'\n'.repeat(300)}
  return result + 1;
}`,
  'src/déjà vu/divide.c': `#include "../util.h"
volatile int sink;
__attribute__((noinline)) int divide(int a, int b) {
  switch (a) { case 1: store(b); break; case 2: store_all(b); break; default: return a / b; }
  return 0;
}`,
  'build/.keep': '',
});

/** Links as an app is linked: from build/, with its code just after the header at address 0. */
function link(...flags: string[]) {
  const path = join(folder, 'build', `app${flags.join('')}.elf`);
  const common = ['-mcpu=cortex-m3', '-mthumb', '-std=c99', '-nostdlib', '-Wl,-Ttext=0xa8,-emain', '-o', path];
  const sources = ['../src/main.c', '../src/déjà vu/divide.c'];
  execFileSync(findCompiler().path, [...common, ...flags, ...sources], { cwd: join(folder, 'build') });
  const bytes = readFileSync(path);
  const functions = readElf(bytes)
    .symbols()
    .filter(({ type }) => type === SYMBOL_TYPE.function);
  const addressesOf = (...names: string[]) =>
    functions
      .filter(({ name }) => names.length === 0 || names.includes(name))
      .flatMap(({ value, size }) => Array.from({ length: size / 2 }, (_, index) => value - 1 + 2 * index));
  return { path, bytes, addressesOf, symbols: readSymbols(bytes) };
}

function addr2line(path: string, addresses: number[]) {
  const input = addresses.map((address) => address.toString(16)).join('\n');
  const output = execFileSync(findToolchainProgram('addr2line', findCompiler()), ['-afi', '-e', path], { input });
  const answers = output
    .toString()
    .split(/^0x\w+\r?\n/m)
    .slice(1);
  return answers.map((answer) =>
    [...answer.matchAll(/(.+)\r?\n(.+):(\d+)/g)].map(([, name, file, line]) => ({
      function: name,
      file: posix.normalize(file.replaceAll('\\', '/')),
      line: Number(line),
    })),
  );
}

const BUILDS = [
  ['-gdwarf-2', '-O0'],
  ['-gdwarf-2', '-O2'],
  ['-gdwarf-3', '-Os', '-ffunction-sections'],
  ['-gdwarf-4', '-O2', '-ffunction-sections'],
  ['-gdwarf-5', '-O2'],
  ['-gdwarf-5', '-Os', '-ffunction-sections'],
  ['-gdwarf-5', '-Os', '-gno-as-loc-support'],
  ['-g3', '-Os', '-gz'],
];

for (const flags of BUILDS) {
  test(`every instruction is placed where addr2line places it: ${flags.join(' ')}`, () => {
    const { path, addressesOf, symbols } = link(...flags);
    const addresses = addressesOf();
    assert.ok(addresses.length > 100);
    const ours = addresses.map(symbols.locate).map(({ inlinedInto, ...place }) => [place, ...inlinedInto]);
    assert.deepEqual(ours, addr2line(path, addresses));
  });
}

for (const version of [3, 4, 5]) {
  test(`code that the linker dropped does not hide the real code: DWARF ${version}`, () => {
    const { addressesOf, symbols } = link(`-gdwarf-${version}`, '-O2', '-ffunction-sections', '-Wl,--gc-sections');
    assert.deepEqual(addressesOf('never_called'), []);
    for (const name of ['main', 'divide']) {
      const places = addressesOf(name)
        .map(symbols.locate)
        .map((place) => place.inlinedInto.at(-1) ?? place);
      assert.deepEqual([...new Set(places.map((place) => place.function))], [name]);
      assert.ok(places.every(({ file, line }) => file.endsWith(`/${name}.c`) && (name === 'divide' || line >= 6)));
    }
    assert.equal(symbols.locate(0x40), undefined);
  });
}

test('an inlined function is named with the calls that led to it, also across files', () => {
  for (const flags of [[], ['-flto']]) {
    const { addressesOf, symbols } = link('-g', '-O2', ...flags);
    const place = addressesOf('main')
      .map(symbols.locate)
      .find((found) => found.function === 'store');
    const source = join(folder, 'src').replaceAll('\\', '/');
    assert.deepEqual(place, {
      function: 'store',
      file: `${source}/util.h`,
      line: 3,
      inlinedInto: [
        { function: 'store_all', file: `${source}/util.h`, line: 6 },
        { function: 'main', file: `${source}/main.c`, line: 7 },
      ],
    });
  }
});

test('a return address is placed at its call, not at the line after', () => {
  const { addressesOf, symbols } = link('-g', '-O0');
  const afterCall = addressesOf('main').find((address) => symbols.locate(address).line === 8);
  assert.equal(symbols.locateCall(afterCall | 1).line, 7);
  assert.equal(symbols.locate(afterCall | 1).line, 8);
});

test('without debug information a function is still named', () => {
  const { addressesOf, symbols } = link('-Os');
  assert.deepEqual(symbols.locate(addressesOf('divide')[1]), { function: 'divide', inlinedInto: [] });
  assert.equal(symbols.locate(0x0800_1234), undefined);
});

test('fuzz: a damaged ELF file or debug section gives a place, nothing, or our own error', async () => {
  for (const version of [4, 5]) {
    const { bytes, addressesOf } = link(`-gdwarf-${version}`, '-Os', '-ffunction-sections');
    const [address] = addressesOf('divide');
    await fuzz([bytes], (input) => readSymbols(input).locate(address), 100);

    const names = ['abbrev', 'info', 'line', 'line_str', 'ranges', 'rnglists', 'str'];
    const elf = readElf(bytes);
    const sections = Object.fromEntries(
      names.map((name) => [name, elf.section(`.debug_${name}`)?.data ?? Buffer.of()]),
    );
    for (const name of names.filter((present) => sections[present].length > 0)) {
      await fuzz([sections[name]], (input) => new DebugInfo({ ...sections, [name]: input }).framesAt(address), 60);
    }
  }
});
