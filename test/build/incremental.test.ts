import assert from 'node:assert/strict';
import { cpSync, readFileSync, rmSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { cleanProject } from '../../src/build/clean.js';
import { build, mainWith, manifestWith, sampleProject, withEnvironment } from '../support/builds.js';
import { scratchFolder, writeTree } from '../support/files.js';
import { type Random, seededRandom } from '../support/random.js';

process.env.SOURCE_DATE_EPOCH = '1700000000';

const LONG_AGO = new Date('2015-01-01');

/** A project whose every part shows in its bundle, with a way to change each part. */
function editableProject(random: Random) {
  const state = { platforms: ['aplite', 'chalk'], keys: ['Colour'], extras: [] as string[], version: '1.0.0' };
  const digits = () => random.between(100, 999);
  const raw = (name: string, more = {}) => ({ type: 'raw', name, file: 'data.bin', ...more });
  const manifest = () => {
    const media = [...state.extras.map((name) => raw(name, { targetPlatforms: [name.split('_')[0]] })), raw('DATA')];
    const pebble = { targetPlatforms: state.platforms, messageKeys: state.keys, resources: { media } };
    return manifestWith(pebble, { version: state.version });
  };
  const values = ['RESOURCE_ID_DATA', 'JOIN(RESOURCE_ID_, DATA)', 'PBL_IF_ROUND_ELSE(1, 2)', 'MESSAGE_KEY_Colour', '7'];
  const main = () =>
    mainWith(
      `srand(${digits()} + SETTING + FLAG + helper() + ${random.pick(values)});`,
      `#include "setting.h"\n#define JOIN(a, b) a##b\n#ifndef FLAG\n#define FLAG 0\n#endif\nint helper(void);`,
    );
  const setting = () =>
    `#if defined(${random.pick(['PBL_COLOR', 'PBL_RECT'])})\n#define SETTING ${digits()}\n#else\n#define SETTING 1\n#endif\n`;
  const root = sampleProject({
    'package.json': manifest(),
    'src/c/main.c': main(),
    'src/c/helper.c': '__attribute__((weak)) int helper(void) { return 100; }\n',
    'src/setting.h': setting(),
    'resources/data.bin': 'data',
  });
  const write = (name: string, content: string | object) => void writeTree(root, { [name]: content });
  const toggle = (name: string, content: string) =>
    statSync(join(root, name), { throwIfNoEntry: false }) ? rmSync(join(root, name)) : write(name, content);
  const change = (changes: Partial<typeof state>) => {
    Object.assign(state, changes);
    write('package.json', manifest());
  };
  const restoreOlder = (name: string) => {
    const path = join(root, name);
    const { atime, mtime } = statSync(path);
    writeFileSync(path, readFileSync(path, 'utf8').replace(/\d{3}/, String(digits())));
    utimesSync(path, atime, random.pick([mtime, LONG_AGO]));
  };

  const edits = {
    'edit a source': () => write('src/c/main.c', main()),
    'edit a header': () => write('src/setting.h', setting()),
    'add or remove a nearer header': () => toggle(random.pick(['src/c/setting.h', 'include/setting.h']), setting()),
    'add or remove a source': () => toggle('src/c/more/override.c', `int helper(void) { return ${digits()}; }`),
    'add or remove a worker': () => toggle('worker_src/worker.c', 'int main(void) { return 0; }'),
    'change CFLAGS': () => Object.assign(process.env, { CFLAGS: random.pick(['', `-DFLAG=${digits()}`, '-O1']) }),
    'edit a resource': () => write('resources/data.bin', `data ${digits()}`),
    'add or remove a variant of a resource': () => toggle('resources/data~round.bin', `round ${digits()}`),
    "shift one platform's ids": () =>
      change({ extras: [...state.extras, `${random.pick(state.platforms)}_${state.extras.length}`] }),
    'add a message key': () => change({ keys: [`Key${state.keys.length}`, ...state.keys] }),
    'change the version': () => change({ version: `${random.below(9)}.${random.below(9)}.0` }),
    'change the platforms': () =>
      change({ platforms: [random.pick(['aplite', 'basalt']), random.pick(['chalk', 'emery'])] }),
    'restore a file with its size and an old date': () => restoreOlder(random.pick(['src/c/main.c', 'src/setting.h'])),
    'damage an output': () => write(`build/${random.pick(['sample.pbw', 'include/message_keys.auto.h'])}`, 'junk'),
    clean: () => cleanProject(root, () => {}),
  };
  return { root, edits };
}

/** Builds a copy from nothing, so that the project's own build folder keeps its history. */
async function freshBundle(root: string) {
  const copy = join(scratchFolder(), 'sample');
  cpSync(root, copy, { recursive: true, filter: (path) => path !== join(root, 'build') });
  return (await build(copy, { cache: false })).bytes;
}

test('fuzz: after any edit, the next build equals a fresh one without caching or sharing', () =>
  withEnvironment({ CFLAGS: '' }, async () => {
    const firstSeed = Number(process.env.FUZZ_SEED ?? 1);
    for (let seed = firstSeed; seed < firstSeed + Number(process.env.FUZZ_SCALE ?? 1); seed++) {
      const random = seededRandom(seed);
      const { root, edits } = editableProject(random);
      await build(root);
      // Every kind of edit comes once, in an order of the seed's.
      const order = Object.keys(edits).map((name) => ({ name, rank: random.word() }));
      for (const { name } of order.sort((a, b) => a.rank - b.rank)) {
        await edits[name]();
        const [incremental, fresh] = await Promise.all([build(root), freshBundle(root)]);
        assert.ok(incremental.bytes.equals(fresh), `FUZZ_SEED=${seed}: the bundles differ after "${name}"`);
      }
    }
  }));

test('only the work that a change calls for is done', async () => {
  const media = (...names) => ({ media: names.map((name) => ({ type: 'raw', name, file: 'data.bin' })) });
  const platforms = { targetPlatforms: ['basalt', 'chalk', 'diorite'] };
  const shape = (round) => `#include <pebble.h>\nint margin(void) { return PBL_IF_ROUND_ELSE(${round}, 0); }`;
  const root = sampleProject(
    { 'src/c/shape.c': shape(1), 'resources/data.bin': 'data' },
    { ...platforms, resources: media('A') },
  );
  const work = async (options = {}) => {
    const { compiles, links, upToDate } = await build(root, options);
    return upToDate ? 'nothing' : [compiles.sort(), links.length];
  };
  const shapes = ['src/c/shape.c for basalt', 'src/c/shape.c for chalk'];
  assert.deepEqual(await work(), [['src/c/main.c for basalt', ...shapes], 2]);
  assert.equal(await work(), 'nothing');
  writeTree(root, { 'src/c/shape.c': shape(2) });
  assert.deepEqual(await work(), [shapes, 1], "only chalk's object is new");
  writeTree(root, { 'src/c/shape.c': shape(1) });
  assert.deepEqual(await work(), [[], 0], 'going back, as on switching branches');
  await cleanProject(root, () => {});
  assert.deepEqual(await work(), [[], 0]);
  writeTree(root, { 'package.json': manifestWith({ ...platforms, resources: media('A', 'B') }) });
  assert.deepEqual(await work(), [[], 0], 'no source uses the new resource');
  const [compiles, links] = await work({ cache: false });
  assert.deepEqual([compiles.length, links], [6, 3]);
});

test('a file that changes while it is being compiled is compiled again', async () => {
  const source = (text) => mainWith(`APP_LOG(1, "${text}");`);
  const root = sampleProject({ 'src/c/main.c': source('before') });
  const saveAgain = (event) => event.purpose === 'compile' && writeTree(root, { 'src/c/main.c': source('during') });
  assert.ok((await build(root, { onEvent: saveAgain })).binary().image.includes('during'));
  writeTree(root, { 'src/c/main.c': source('before') });
  assert.ok((await build(root)).binary().image.includes('before'));
});

test('a file that the assembler includes is never taken to be unchanged', async () => {
  const table = '__asm__(".section .rodata.t; table: .incbin \\"../table.bin\\"; .text"); extern char table[];';
  const root = sampleProject({ 'src/c/main.c': mainWith('APP_LOG(1, "%s", table);', table), 'table.bin': 'first' });
  await build(root);
  writeTree(root, { 'table.bin': 'other' });
  assert.ok((await build(root)).binary().image.includes('other'));
});
