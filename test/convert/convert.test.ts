import assert from 'node:assert/strict';
import fs, { readFileSync, writeFileSync } from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import { join } from 'node:path';
import { mock, test } from 'node:test';
import { applyChanges, finishChanges } from '../../src/convert/changes.js';
import { planConversion } from '../../src/convert/plan.js';
import { pebble } from '../support/cli.js';
import { scratchFolder } from '../support/files.js';
import { fuzz } from '../support/fuzz.js';
import { appInfo, failures, load, packageJson, projectWith, snapshot, UUID, wscript } from '../support/projects.js';

const SDK1_C = `#include "pebble_os.h"
#define ID { 0x5D, 0x0c, 0x7a, 0x3e, 0x91, 0xb4, 0x4c, 0x55, \\
             0x8e, 15, 0x2f, 0x6a, 0x7b, 0x1c, 0x9d, 0x42 }
#define TITLE "Tides, " "\\"old\\""
/* PBL_APP_INFO(ID, "Draft", "", 0, 0, 0, 0); */
PBL_APP_INFO(ID, TITLE, "Example (Caf\\xc3\\xa9)", 2, 1, // version
             RESOURCE_ID_ICON, APP_INFO_WATCH_FACE);
void pbl_main(void *params) { PblTm now; }
`;
const SDK1 = {
  'src/tides.c': SDK1_C,
  'resources/src/resource_map.json': { media: [{ defName: 'ICON', type: 'png', file: 'images/icon.png' }] },
  'resources/src/images/icon.png': 'image',
};

const plan = (root: string) => planConversion(root, () => {});
const convert = (root: string) => applyChanges(root, plan(root));
const sdk3 = () => projectWith({ 'appinfo.json': appInfo(), 'package.json': { name: 'tools' }, wscript: wscript() });

async function assertBuildsTheSame(root: string) {
  const recipe = async () => {
    const { project, warnings, printed, ...rest } = await load(root);
    for (const target of [rest.basalt, rest.chalk].flatMap((binaries) => Object.values(binaries))) {
      target.sources.sort();
      target.includeFolders = target.includeFolders.filter((folder) => !['', 'include', 'src'].includes(folder));
    }
    return { ...rest, identity: [project.uuid, project.displayName, project.company, project.messageKeys] };
  };
  const before = await recipe();
  convert(root);
  assert.deepEqual(await recipe(), before);
  return readFileSync(join(root, 'CMakeLists.txt'), 'utf8');
}

test('an SDK 1 project gets a clear outcome, and nothing is lost', async () => {
  const root = scratchFolder(SDK1);
  const before = snapshot(root);
  const dryRun = await pebble(['convert-project', '--dry-run'], { cwd: root });
  assert.match(dryRun.stdout, /Would write package\.json:/);
  assert.deepEqual(snapshot(root), before);

  const { code, stdout } = await pebble(['convert-project'], { cwd: join(root, 'src') });
  assert.equal(code, 0);
  assert.match(stdout, /^tides\.c:8: pbl_main: Write int main\(void\)/m);
  assert.match(stdout, /^tides\.c:8: PblTm: Use struct tm/m);
  const after = snapshot(root);
  for (const [name, text] of Object.entries(before)) assert.equal(after[name] ?? after[`${name}.backup`], text);
  const { project } = await load(root);
  assert.deepEqual(
    [project.uuid, project.displayName, project.company, project.version.label, project.watchface],
    [UUID, 'Tides, "old"', 'Example (Café)', '2.1.0', true],
  );
  assert.deepEqual(project.resources.media, [
    { type: 'png', name: 'ICON', file: 'src/images/icon.png', menuIcon: true },
  ]);

  assert.match((await pebble(['convert-project'], { cwd: root })).stdout, /No conversion is needed/);
  assert.deepEqual(snapshot(root), after);
});

test('an SDK 3 project builds the same afterwards, and keeps its other keys and its npm tools', async () => {
  const root = projectWith({
    'appinfo.json': appInfo({ targetPlatforms: ['basalt', 'chalk'], appKeys: { a: 4 }, own: 1 }),
    'package.json': { name: 'tools', scripts: { lint: 'x' } },
    'wscript.backup': 'older',
    'src/round.c': '',
    'src/a.js': '',
    'src/b.js': '',
    wscript: wscript({
      build: "ctx(rule='cat ${SRC} > ${TGT}', source='src/b.js src/a.js', target='pebble-js-app.js')",
      each: "if watch == 'chalk':\n  files.append('src/round.c')\n  ctx.env.CFLAGS += ['-include', 'a b.h']",
      app: `defines=['T="a;$b"'], includes='vendor', linkflags='-s'`,
      bundle: "js='pebble-js-app.js'",
    }),
  });
  assert.match(await assertBuildsTheSame(root), /GLOB_RECURSE APP_SOURCES CONFIGURE_DEPENDS src\/c\/\*\.c/);
  const files = snapshot(root);
  const { scripts, description, pebble: app } = JSON.parse(files['package.json']);
  assert.deepEqual([scripts, description, app.own], [{ lint: 'x' }, 'Tide Tables', 1]);
  const backups = Object.keys(files).filter((name) => name.includes('.backup'));
  assert.deepEqual(backups, ['appinfo.json.backup', 'package.json.backup', 'wscript.backup', 'wscript.backup2']);
  assert.equal(files['wscript.backup'], 'older');
});

test("a wscript's commands are carried over without being run, and its variables are remarked on", async () => {
  const root = projectWith({
    'make.cjs': "require('fs').mkdirSync('src/out'); require('fs').writeFileSync('src/out/index.js', '')",
    wscript: wscript({
      top: 'import os',
      build: `ctx.exec_command([${JSON.stringify(process.execPath)}, 'make.cjs'])`,
      app: "defines=['FAKE'] if 'FAKE' in os.environ else []",
      bundle: "js=ctx.path.ant_glob('src/out/*.js'), js_entry_file='src/out/index.js'",
    }),
  });
  assert.match(plan(root).remarks[0], /read the variable FAKE/);
  convert(root);
  assert.deepEqual((await load(root)).js, { kind: 'bundle', entry: 'src/out/index.js' });
});

test('packages, Rocky.js projects and projects with no build script convert too', async () => {
  const scripts = { 'src/js/index.js': '', 'src/pkjs/index.js': '', 'include/t.h': '', 'worker_src/w.c': '' };
  for (const projectType of ['package', 'rocky', 'native']) {
    await assertBuildsTheSame(projectWith({ 'package.json': packageJson({ projectType }), ...scripts }));
  }
});

test('what cannot be converted is refused, with its place', async () => {
  const [generating] = await failures(() =>
    plan(projectWith({ wscript: wscript({ build: "open('v.h', 'w').write('x')" }) })),
  );
  assert.deepEqual([generating.where.line, /writes v\.h itself/.test(generating.message)], [7, true]);
  const [uuid] = await failures(() => plan(scratchFolder({ ...SDK1, 'src/tides.c': SDK1_C.replace('0x5D,', '') })));
  assert.deepEqual([uuid.where.line, /UUID cannot be read/.test(uuid.message)], [6, true]);
  const [alloy] = await failures(() => plan(projectWith({ 'package.json': packageJson({ projectType: 'moddable' }) })));
  assert.match(alloy.message, /Alloy/);
});

/** Runs a conversion, calling `atRename` with the count before each rename. */
function convertWatching(root: string, atRename: (count: number) => void) {
  const { renameSync } = fs;
  let count = 0;
  mock.method(fs, 'renameSync', (from, to) => {
    atRename(count++);
    renameSync(from, to);
  });
  syncBuiltinESMExports();
  try {
    convert(root);
  } finally {
    mock.restoreAll();
    syncBuiltinESMExports();
  }
  return count;
}

test('a full disk at any step changes nothing', async () => {
  const steps = convertWatching(sdk3(), () => {});
  assert.equal(steps, 8);
  for (let step = 0; step < steps; step++) {
    const root = sdk3();
    const before = snapshot(root);
    const fill = (count: number) => {
      if (count === step) throw Object.assign(new Error(), { code: 'ENOSPC' });
    };
    assert.match((await failures(() => convertWatching(root, fill)))[0].message, /disk is full/);
    assert.deepEqual(snapshot(root), before);
  }
});

test('a kill at any step leaves a project that builds, and that the next run finishes', async () => {
  const [root, killed] = [sdk3(), []];
  convertWatching(root, () => {
    killed.push(scratchFolder());
    fs.cpSync(root, killed.at(-1), { recursive: true });
  });
  for (const copy of killed) {
    assert.deepEqual((await load(copy)).basalt.main.sources, ['src/c/main.c']);
    if (!finishChanges(copy)) convert(copy);
    assert.deepEqual(snapshot(copy), snapshot(root));
  }
});

test('fuzz: the C of an SDK 1 project', async () => {
  const root = scratchFolder(SDK1);
  await fuzz(
    [SDK1_C],
    (input) => {
      writeFileSync(join(root, 'src/tides.c'), input);
      plan(root);
    },
    100,
  );
});

test("CloudPebble's export of a Pebble.js app gains the library, and a module for each short name it uses", async () => {
  const icon = { type: 'bitmap', name: 'ICON', file: 'images/menu_icon.png' };
  const own = { type: 'raw', name: 'WORDS', file: 'words.txt' };
  const fields = { projectType: 'pebblejs', targetPlatforms: ['basalt', 'emery'], resources: { media: [icon, own] } };
  const root = scratchFolder({
    'appinfo.json': appInfo(fields),
    'src/js/app.js':
      "require('ui'); require('ui/vibe'); require('ajax'); require('clock'); show('images/menu_icon.png');",
    'src/js/clock.js': '// The app has its own.',
  });
  assert.match((await failures(() => load(root)))[0].hint, /convert-project/);
  assert.match(plan(root).remarks[0], /menu_icon\.png/);
  convert(root);
  const { project, basalt, js } = await load(root);
  assert.deepEqual(project.dependencies, { pebblejs: '^1.0.0' });
  assert.deepEqual([project.platforms.length, project.resources.media], [1, [own]]);
  assert.deepEqual([basalt.main.sources, js.entry], [['src/main.c'], 'src/js/start-pebblejs.js']);
  const script = (name: string) => readFileSync(join(root, 'src/js', name), 'utf8');
  assert.match(script('ui/vibe.js'), /'pebblejs\/ui\/vibe'/);
  assert.match(script('ajax.js'), /'pebblejs\/lib\/ajax'/);
  assert.match(script('clock.js'), /has its own/);
  assert.equal(plan(root).created.size, 0);
});
