import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { analyzeSize } from '../../src/build/size-analysis.js';
import { readElf } from '../../src/formats/elf.js';
import { build, mainWith, sampleProject } from '../support/builds.js';
import { fuzz } from '../support/fuzz.js';

const root = sampleProject({
  'src/c/main.c': mainWith(
    'qsort(scores, 1, 1, NULL); APP_LOG(1, "%s%s", fixed, spare);',
    'extern char fixed[], scores[], spare[];',
  ),
  'src/c/big tables.c': 'const char fixed[3000] = {1}; char scores[500] = {1}; char spare[200];',
});
const built = await build(root);
const elf = readFileSync(join(root, 'build/basalt/pebble-app.elf'));
const map = readFileSync(join(root, 'build/basalt/pebble-app.map'), 'utf8');

test('sizes by file add up to the RAM footprint', () => {
  const { total, files, symbols } = analyzeSize(elf, map);
  const name = join('src', 'c', 'big tables.c');
  assert.equal(total, built.usage[0].app.used);
  assert.equal(
    files.reduce((sum, file) => sum + file.total, 0),
    total,
  );
  assert.deepEqual(files[0], { name, total: 3700, code: 3000, data: 500, bss: 200 });
  assert.deepEqual(symbols[0], { name: 'fixed', size: 3000, section: '.text', file: name });
  assert.match(symbols.find((symbol) => symbol.name === 'qsort')?.file ?? '', /^libc(_nano)?\.a$/);
});

test('without a map, functions are placed by the debug information', () => {
  assert.match(analyzeSize(elf).symbols.find(({ name }) => name === 'main')?.file ?? '', /main\.c$/);
});

test('fuzz: ELF files and maps', async () => {
  // Most of the file is debug information, so its tables, which are at the end, are also mutated alone.
  const tablesAt = elf.length - 4000;
  const analyze = (bytes: Buffer) => {
    const parsed = readElf(bytes);
    for (const section of parsed.sections) parsed.relocations(section);
    analyzeSize(bytes, map);
  };
  await fuzz([elf], analyze, 100);
  await fuzz([elf.subarray(tablesAt)], (tables) => analyze(Buffer.concat([elf.subarray(0, tablesAt), tables])), 200);
  await fuzz([map], (text) => analyzeSize(elf, text.toString()), 50);
});
