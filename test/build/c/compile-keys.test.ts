import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { CompileKeys } from '../../../src/build/c/compile-keys.js';
import { evaluateCondition } from '../../../src/build/c/conditions.js';
import { parseDepfile } from '../../../src/build/c/depfile.js';
import { macrosHeader } from '../../../src/build/c/generated-headers.js';
import { scanC } from '../../../src/build/c/scan.js';
import { Inputs } from '../../../src/build/state/inputs.js';
import { platformDefines, platformNamed } from '../../../src/platforms.js';
import { findCompiler } from '../../../src/sdk/compiler.js';
import { scratchFolder, writeTree } from '../../support/files.js';
import { fuzz } from '../../support/fuzz.js';
import { type Random, seededRandom } from '../../support/random.js';

const IDS = {
  aplite: { RESOURCE_ID_SAME: 1, RESOURCE_ID_ICON_1: 2 },
  basalt: { RESOURCE_ID_SAME: 1, RESOURCE_ID_ICON_1: 3, RESOURCE_ID_EXTRA: 2 },
  chalk: { RESOURCE_ID_SAME: 1, RESOURCE_ID_ICON_1: 3, RESOURCE_ID_EXTRA: 2 },
  emery: { RESOURCE_ID_SAME: 1, RESOURCE_ID_ICON_1: 2 },
} as const;

/** Groups the platforms by key, and checks with gcc that each group's members preprocess alike. */
function groupsFor(files: Record<string, string>, extraFlags: string[] = []) {
  const root = scratchFolder(files);
  const all = Object.entries(IDS).map(([name, ids]) => {
    const numbers = new Map(Object.entries(ids));
    writeTree(root, { [`${name}/ids.h`]: macrosHeader(numbers) });
    const platform = platformNamed(name);
    const macros = platformDefines(platform).map((define) => `-D${define}`);
    const resourceHeader = { path: join(root, name, 'ids.h'), numbers };
    return { platform, macros, flags: ['-std=c99', ...extraFlags], includeFolders: [join(root, name)], resourceHeader };
  });
  const preprocess = ({ flags, macros, includeFolders }) => {
    const args = [
      ...flags,
      ...macros,
      `-I${includeFolders[0]}`,
      '-E',
      '-P',
      '-w',
      '-MD',
      '-MF',
      'deps',
      join(root, 'main.c'),
    ];
    const { stdout, status } = spawnSync(findCompiler().path, args, { cwd: root, encoding: 'utf8' });
    return { text: stdout.replace(/\s+/g, ' '), status };
  };

  const keys = new CompileKeys(new Inputs(root), root, 'scope');
  const groups: string[] = [];
  for (let pending = all; pending.length > 0; ) {
    const [first] = pending;
    const expected = preprocess(first);
    const read = parseDepfile(readFileSync(join(root, 'deps'), 'utf8'));
    const byPlatform = keys.keysFor(
      read.filter((path) => path !== first.resourceHeader.path),
      all,
    );
    const key = byPlatform.get(first);
    const alike = pending.filter((each) => each === first || (key && byPlatform.get(each) === key));
    for (const other of alike.slice(1)) {
      const [a, b] = [expected, preprocess(other)];
      if (a.status === 0 && b.status === 0) assert.equal(b.text, a.text, JSON.stringify(files, null, 1));
    }
    groups.push(alike.map(({ platform }) => platform.name[0]).join(''));
    pending = pending.filter((each) => !alike.includes(each));
  }
  return groups.join(' ');
}

const MARGIN = '#ifdef PBL_ROUND\n#define MARGIN 9\n#else\n#define MARGIN 0\n#endif\n';
const JOIN = '#define JOIN_(a, b) a ## b\n#define JOIN(a, b) JOIN_(a, b)\n';
const NO_OP = 'void beep(void);\n#ifdef PBL_BW\n#define beep()\n#endif\n';

// The platforms go by their initials.
const CASES = [
  ['plain code', 'int x; /* PBL_ROUND */ char *s = "PBL_COLOR"; // PBL_BW', 'abce'],
  ['a test of one trait', '#ifdef PBL_COLOR\nint x;\n#endif', 'a bce'],
  [
    'a test that several platforms pass',
    '#if defined PBL_PLATFORM_APLITE || PBL_DISPLAY_WIDTH >= 200\nx\n#endif',
    'ae bc',
  ],
  ['a value', 'int x = PBL_DISPLAY_WIDTH;', 'ab c e'],
  ['arithmetic in a test', '#if PBL_DISPLAY_WIDTH / 2 > 1\nx\n#endif', 'ab c e'],
  ['a conditional macro that is not used', `${MARGIN}int x;`, 'abce'],
  ['a conditional macro used through another', `${MARGIN}#define LEFT MARGIN\nint x = LEFT;`, 'abe c'],
  ['a name split by a line splice', 'int x = PBL_RO\\\nUND;', 'abe c'],
  ['a comment that only seems to start', 'char *s = "/*";\nint x = PBL_ROUND; /* */', 'abe c'],
  [
    'a trait that the file itself removes',
    '#undef PBL_COLOR\n#if defined PBL_COLOR || defined PBL_ROUND\nx\n#endif',
    'a be c',
  ],
  ['a resource id that is the same everywhere', '#include <ids.h>\nint x = RESOURCE_ID_SAME;', 'abce'],
  ['a resource id that differs', '#include <ids.h>\nint x = RESOURCE_ID_ICON_1;', 'ae bc'],
  ['a resource that some lack', '#include <ids.h>\n#ifdef RESOURCE_ID_EXTRA\nx\n#endif', 'ae bc'],
  ['a pasted resource id', `#include <ids.h>\n${JOIN}int x = JOIN(RESOURCE_ID_ICON_, 1);`, 'ae bc'],
  ['an id pasted from the line number', `#include <ids.h>\n${JOIN}#line 1\nJOIN(RESOURCE_ID_ICON_, __LINE__)`, 'ae bc'],
  ['a pasted trait', `${JOIN}int x = JOIN(PBL_, JOIN(RO, UND));`, 'abe c'],
  ['a pasted conditional macro', `${JOIN}${MARGIN}int x = JOIN(MAR, GIN);`, 'abe c'],
  ['pasting that cannot make a platform name', `${JOIN}int JOIN(x, y);`, 'abce'],
  [
    'a macro that a system header tests',
    '#ifdef PBL_BW\n#define NDEBUG\n#endif\n#include <assert.h>\nassert(1);',
    'a bce',
  ],
  ['a prototype before its no-op macro', '#include "once.h"', 'abce'],
  ['a call of a no-op macro', '#include "once.h"\nbeep();', 'a bce'],
  ['a prototype read a second time', '#include "twice.h"\n#include "twice.h"', 'a bce'],
  ['a header that one platform has', '#if __has_include(<special.h>)\nx\n#endif', 'abe c'],
  ['a header named by a macro', '#define NAME "once.h"\n#include NAME', 'a b c e'],
  ['a digraph', '%:ifdef PBL_ROUND\nx\n%:endif', 'a b c e'],
  ['a trigraph', '??=ifdef PBL_ROUND\nx\n??=endif', 'a b c e'],
  ['a counter in a test', '#ifdef PBL_BW\n#if __COUNTER__\n#endif\n#endif\n__COUNTER__', 'a b c e'],
  ['the time of day', 'char *built = __TIME__;', 'a b c e'],
];

for (const [title, source, groups] of CASES) {
  test(`platforms that share a compile, given ${title}`, () => {
    const headers = { 'once.h': `#pragma once\n${NO_OP}`, 'twice.h': NO_OP, 'chalk/special.h': '' };
    assert.equal(groupsFor({ 'main.c': source, ...headers }), groups);
  });
}

test('a flag whose effect is unknown stops all sharing', () => {
  assert.equal(groupsFor({ 'main.c': 'int x;' }, ['-Wp,-DX']), 'a b c e');
});

function randomSource(random: Random, isHeader: boolean) {
  const macro = () => random.pick(['A', 'B', 'C', 'AB', 'A_1', 'F', 'G']);
  const trait = () => random.pick(['PBL_COLOR', 'PBL_ROUND', 'PBL_PLATFORM_EMERY', 'PBL_DISPLAY_WIDTH']);
  const piece = () => random.pick(['PBL_', 'COLOR', 'RESOURCE_ID_', 'ICON_', 'EXTRA', '_', '1', 'x', 'y', '0']);
  const word = () => random.pick([macro, macro, piece, piece, piece, () => (random.below(4) ? piece() : trait())])();
  const text = () => random.pick([word, word, () => `F(${word()}, ${word()})`, () => `G(${word()}, ${word()})`])();
  const condition = () =>
    random.pick([
      () => `#ifdef ${trait()}`,
      () => `#ifndef ${macro()}`,
      () => `#if ${macro()} + 0`,
      () => `#if !defined(${trait()}) ${random.pick(['&&', '||'])} ${trait()} < 150`,
    ])();
  const body = () => random.pick(['a ## b', 'PBL_ ## b', 'A ## a', 'a ## _1', 'F(a, b)', `${word()} b`]);
  const lines = (depth: number): string[] =>
    Array.from({ length: random.between(1, depth ? 2 : 5) }, () =>
      random.pick([
        () => [`#define ${macro()} ${text()}`],
        () => [`#define ${random.pick(['F', 'G'])}(a, b) ${body()}`],
        () => [`#undef ${random.below(5) ? macro() : trait()}`],
        () => (depth > 0 && random.below(3) ? [] : [text()]),
        () => [isHeader ? '#include <ids.h>' : '#include "header.h"'],
        () => (depth > 1 ? [] : [condition(), ...lines(depth + 1), '#else', ...lines(depth + 1), '#endif']),
        () => (depth > 1 ? [] : [condition(), ...lines(depth + 1), `#elif ${trait()}`, ...lines(depth + 1), '#endif']),
      ])(),
    ).flat();
  return [isHeader && random.below(2) ? '#pragma once' : '', ...lines(0), ...lines(0), text(), ''].join('\n');
}

test('fuzz: platforms with the same key always preprocess to the same text', () => {
  const runs = 20 * Number(process.env.FUZZ_SCALE ?? 1);
  let shared = 0;
  for (let seed = 1; seed <= runs; seed++) {
    const random = seededRandom(seed);
    const groups = groupsFor({ 'main.c': randomSource(random, false), 'header.h': randomSource(random, true) });
    if (/\w\w/.test(groups)) shared++;
  }
  assert.ok(shared > runs / 4, `only ${shared} of ${runs} programs tested any sharing`);
});

test('fuzz: scanning C, conditions and dependency lists', () =>
  fuzz([...CASES.map(([, source]) => source), 'object: a\\ b.c \\\n $$c.h'], (input) => {
    for (const { text } of scanC(input).guards) evaluateCondition(text, new Map([['PBL_DISPLAY_WIDTH', '144']]));
    parseDepfile(input.toString());
  }));
