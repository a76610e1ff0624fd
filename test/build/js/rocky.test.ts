import assert from 'node:assert/strict';
import { join } from 'node:path';
import { test } from 'node:test';
import { APP_FLAGS } from '../../../src/formats/app-binary.js';
import { readResourcePack } from '../../../src/formats/resource-pack.js';
import { newProjectFiles } from '../../../src/project/new-project.js';
import { build, buildProblems, manifestWith } from '../../support/builds.js';
import { scratchFolder, writeTree } from '../../support/files.js';
import { brief, runScript } from '../../support/scripts.js';

function rockyProject(files, pebble = {}) {
  return scratchFolder({ 'package.json': manifestWith({ projectType: 'rocky', ...pebble }), ...files });
}

const resourcesOf = ({ zip }) => readResourcePack(zip.read('basalt/app_resources.pbpack'));

test('a fresh --rocky project builds without a warning into what the firmware needs', async () => {
  const built = await build(writeTree(join(scratchFolder(), 'face'), newProjectFiles('face', { rocky: true })));
  assert.deepEqual(built.warnings, []);
  assert.deepEqual(
    built.usage.map(({ platform }) => platform),
    ['basalt', 'chalk', 'diorite', 'emery'],
  );
  const wanted = APP_FLAGS.rocky | APP_FLAGS.hasJs | APP_FLAGS.watchface;
  assert.equal(built.binary().header.flags & wanted, wanted);
  assert.equal(built.json('appinfo.json').appKeys.ControlKeyChunk, 3);
  const [script, mark] = resourcesOf(built);
  assert.equal(mark.toString('hex'), '504a5300010000000600000000000000');
  const events: string[] = [];
  const { logged } = runScript(String(script), { _rocky: { on: (name) => events.push(name) } });
  assert.deepEqual([events, logged], [['draw', 'minutechange', 'message'], ['The watchface has started']]);
  assert.equal(
    typeof runScript(String(built.zip.read('pebble-js-app.js')), phone()).globals.Pebble.postMessage,
    'function',
  );
});

function phone() {
  return { Pebble: { addEventListener() {}, removeEventListener() {}, sendAppMessage() {} } };
}

test('modules and modern syntax reach the watch as minified ES5', async () => {
  const files = {
    'src/rocky/index.js': `import rocky from 'rocky';
      import { greet } from '../common/words';
      const { platform: aVeryLongName } = rocky.watchInfo; // a comment
      console.log(greet(aVeryLongName) + require('./watches/' + aVeryLongName).mark);`,
    'src/rocky/watches/basalt.json': { mark: '!' },
    'src/common/words.js': 'export const greet = (name) => "Hi " + name;',
  };
  const script = String(resourcesOf(await build(rockyProject(files)))[0]);
  assert.deepEqual(runScript(script, { _rocky: { watchInfo: { platform: 'basalt' } } }).logged, ['Hi basalt!']);
  assert.doesNotMatch(script, /aVeryLongName|comment/);
});

test('names that the watch lacks stop the build, with their place and a fix', async () => {
  const index = `require('./setup');
function draw(context) { consol.log(shared); }
function tick() { context.fill(); rocky.requestDraw(); localStorage.clear(); }
if (typeof process === 'object') process.exit();`;
  const problems = await buildProblems(
    rockyProject({ 'src/rocky/index.js': index, 'src/rocky/setup.js': 'shared = 1;' }),
  );
  assert.deepEqual(problems.map(brief), [
    'index.js:2:26 "consol" is not defined on the watch.',
    'index.js:3:19 "context" is not defined on the watch.',
    'index.js:3:35 "rocky" is not defined on the watch.',
    'index.js:3:56 "localStorage" is not defined on the watch.',
  ]);
  assert.deepEqual(
    problems.map(({ hint }) => hint.slice(0, 22)),
    ['Did you mean "console"', 'If it belongs to anoth', 'Start the file with: v', 'Only the phone has it.'],
  );
});

test('misspelt events and methods, newer built-ins and a large script are warned of', async () => {
  const index = `var watch = require('rocky');
watch.on('minutchange', watch.requestdraw);
console.log(Math.trunc(1.5), '${'x'.repeat(13_000)}');`;
  const { warnings } = await build(rockyProject({ 'src/rocky/index.js': index }));
  assert.deepEqual(warnings.slice(0, 3).map(brief), [
    'index.js:2:10 The watch has no "minutchange" event.',
    'index.js:2:31 On the watch, watch has no "requestdraw".',
    'index.js:3:13 The watch lacks Math.trunc.',
  ]);
  assert.match(warnings[3].message, /13\d\d\d bytes when minified/);
});

test('a syntax error, a missing script and message keys are each explained', async () => {
  const first = async (root) => brief((await buildProblems(root))[0]);
  assert.equal(await first(rockyProject({ 'src/rocky/index.js': '\nvar a = ;' })), 'index.js:2:9 Unexpected ";".');
  assert.match(await first(rockyProject({})), /src.rocky.index.js, does not exist/);
  assert.match(
    await first(rockyProject({ 'src/rocky/index.js': '' }, { messageKeys: ['A'] })),
    /cannot have message keys/,
  );
});
