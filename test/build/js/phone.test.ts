import assert from 'node:assert/strict';
import { rmSync } from 'node:fs';
import { SourceMap } from 'node:module';
import { join } from 'node:path';
import { test } from 'node:test';
import { APP_FLAGS } from '../../../src/formats/app-binary.js';
import { build, buildProblems, mainWith, manifestWith, sampleProject } from '../../support/builds.js';
import { writeTree } from '../../support/files.js';
import { brief, buildAndRun, runScript, scriptProject } from '../../support/scripts.js';

function originOf(built, text: string) {
  const lines = built.code.split('\n');
  const line = lines.findIndex((each) => each.includes(text));
  const entry = new SourceMap(built.json('pebble-js-app.js.map')).findEntry(line, lines[line].indexOf(text));
  return `${entry.originalSource}:${entry.originalLine + 1}`;
}

test('modules, JSON, message keys and the manifest can be required', async () => {
  const scripts = {
    'index.js': `console.log(require('./lib').name);
      console.log(require('./data').size);
      console.log(require('message_keys').Second);
      console.log(require('app_package.json').version);
      console.log(require('lib/other'));
      console.log(require('left-pad'));
      console.log(Pebble.on === Pebble.addEventListener);`,
    'lib/index.js': 'exports.name = "lib";',
    'lib/other.js': '\nmodule.exports = "as in SDK 3";',
    'data.json': '\ufeff{"size": 3}',
  };
  const others = { 'node_modules/left-pad/index.js': 'module.exports = "from npm";' };
  const built = await buildAndRun(scriptProject(scripts, { messageKeys: ['First', 'Second'] }, others));
  assert.deepEqual(built.logged, ['lib', 3, 10001, '1.2.3', 'as in SDK 3', 'from npm', true]);
  assert.equal(originOf(built, '"as in SDK 3"'), 'src/pkjs/lib/other.js:2');
  assert.ok(built.binary().header.flags & APP_FLAGS.hasJs);
  assert.deepEqual(built.warnings, []);
});

test('sloppy modules keep their meaning beside strict and modern ones, even with "type": "module"', async () => {
  const scripts = {
    'index.js': `'use strict';
      var mine = 'entry';
      console.log(require('./old').seen);
      console.log(require('./mixed'));
      console.log(leaked + ' ' + mine + ' ' + (function () { return typeof this; })());`,
    'old.js': `leaked = 'global';
      var mine = 'old';
      with ({ octal: 010 }) this.seen = octal + ' ' + (function () { return typeof this; })() + ' ' + eval('mine');
      return;`,
    'mixed.js': `const base = 1; implicit = 2;
      if (base) { function hoisted() { return 3; } }
      module.exports = base + implicit + hoisted() + (this === exports ? 4 : 0);`,
  };
  const others = {
    'package.json': manifestWith({ enableMultiJS: true }, { type: 'module' }),
    'tsconfig.json': { compilerOptions: { strict: true } },
  };
  const { logged } = await buildAndRun(scriptProject(scripts, {}, others));
  assert.deepEqual(logged, ['8 object old', 10, 'global entry undefined']);
});

test('ES6 code comes out as ES5, and the built-ins that old phones lack are flagged', async () => {
  const scripts = {
    'index.js': `import { Shape } from './shape';
const twice = (n) => n * 2;
const later = [];
for (let i = 0; i < 2; i++) later.push(() => i);
function* count() { yield* [1, 2]; }
const { a, ...rest } = Object.fromEntries([['a', 1], ['b', 2]]);
console.log(\`\${twice(a)} \${rest.b} \${later.map((f) => f())} \${[...count()]} \${new Shape().area?.() ?? 0}\`);
console.log(/^.$/su.test('😀') && 'ab'.includes('a'));`,
    'shape.js': 'export class Shape {\n  #side = 3;\n  area() { return this.#side ** 2; }\n}',
  };
  const built = await buildAndRun(scriptProject(scripts));
  assert.deepEqual(built.logged, ['2 2 0,1 1,2 9', true]);
  assert.deepEqual(built.warnings.map(brief), [
    'index.js:6:24 Older phones lack Object.fromEntries.',
    'index.js:8:40 Older phones lack .includes().',
  ]);
  assert.equal(originOf(built, 'Object.fromEntries'), 'src/pkjs/index.js:6');
});

test('a built-in that is tested for, supplied, shadowed or only mentioned is not flagged', async () => {
  const index = `require('./fill'); // Promise
    var Map = function () {}, list = { find: function () {} };
    if (typeof Symbol === 'function') Symbol('new Set()');
    Object.assign(new Map(), list.find(), Array.from ? Array.from([]) : []);
    function unused() { return new WeakMap(); }`;
  const fill = 'Object.assign = Object.assign || function () {};';
  const { warnings } = await build(scriptProject({ 'index.js': index, 'fill.js': fill }));
  assert.deepEqual(warnings.map(brief), ['index.js:5:36 Older phones lack WeakMap.']);
});

test('a TypeScript entry runs, and lines and warnings point into it', async () => {
  const scripts = {
    'index.ts': `import { Unit, type Reading } from './units';
interface Unused { a: number }

const reading: Reading = { unit: Unit.Kelvin };
console.log('unit ' + reading.unit);
async function later(): Promise<void> {}`,
    'units.ts': 'export enum Unit { Celsius, Kelvin }\nexport interface Reading { unit: Unit }',
  };
  const built = await buildAndRun(scriptProject(scripts));
  assert.deepEqual(built.logged, ['unit 1']);
  assert.equal(originOf(built, '"unit "'), 'src/pkjs/index.ts:5');
  assert.deepEqual(built.warnings.map(brief), ['index.ts:6:1 Older phones lack Promise.']);
});

test('a computed require finds its file without the extension', async () => {
  const scripts = {
    'index.js': "['en', 'de', 'fr.js'].forEach(function (name) { console.log(require('./words/' + name).yes); });",
    'words/en.js': 'exports.yes = "yes";',
    'words/de.json': { yes: 'ja' },
    'words/fr.js': 'exports.yes = "oui";',
    'words/README.md': '# Not a script',
  };
  assert.deepEqual((await buildAndRun(scriptProject(scripts))).logged, ['yes', 'ja', 'oui']);
});

test("Node's modules throw only when required, with a warning", async () => {
  const built = await buildAndRun(
    scriptProject({ 'index.js': "try { require('fs'); } catch (e) { console.log(e.message); }" }),
  );
  assert.deepEqual(built.logged, ['Cannot find the module fs']);
  assert.match(brief(built.warnings[0]), /^index.js:1:15 "fs" is one of Node's modules/);
});

test('every failure to bundle names its cause, file, line and column, all in one run', async () => {
  const scripts = {
    'index.js': `const a = 1; /* é */ require('./wether');
require('./broken'); require('./data.json'); require('./typed'); require('mesage_keys');`,
    'weather.js': '',
    'broken.js': 'var ok = 1;\nvar é = (;',
    'data.json': '{"a": 1,}',
    'typed.ts': 'let x: = 1;',
  };
  const problems = await buildProblems(scriptProject(scripts));
  assert.deepEqual(problems.map(brief).sort(), [
    'broken.js:2:10 Unexpected ";".',
    'data.json:1:8 This is not valid JSON: a comma follows the last item.',
    'index.js:1:30 Cannot find the module "./wether".',
    'index.js:2:74 Cannot find the module "mesage_keys".',
    'typed.ts:1:8 Unexpected "=".',
  ]);
  const hints = problems.map(({ hint }) => hint);
  assert.ok(hints.includes('Did you mean "./weather"?') && hints.includes('Did you mean "message_keys"?'));
});

test('UTF-16 and CRLF change nothing, and a legacy code page is named', async () => {
  const text = "// café\nconsole.log('é');\n";
  const plain = await buildAndRun(scriptProject({ 'index.js': text }));
  const wide = Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`, 'utf16le');
  assert.equal((await buildAndRun(scriptProject({ 'index.js': wide }))).code, plain.code);
  const { warnings } = await build(scriptProject({ 'index.js': Buffer.from(text, 'latin1') }));
  assert.match(brief(warnings[0]), /^index.js:1:7 .*legacy code page/);
});

test('a script beyond the size limit is refused', async () => {
  const problems = await buildProblems(scriptProject({ 'index.js': Buffer.alloc(9 * 1024 * 1024, ';') }));
  assert.deepEqual(problems.map(brief), ['index.js This script is over 8 MB.']);
});

test('a rebuild sees an edit, a new file that takes over an import, and new keys', async () => {
  const index = "console.log(require('./value') + ' ' + require('message_keys').A); new Set();";
  const root = scriptProject({ 'index.js': index, 'value/index.js': 'module.exports = 1;' }, { messageKeys: ['A'] });
  const after = async (files) => {
    const { logged, warnings } = await buildAndRun(writeTree(root, files));
    assert.equal(warnings.length, 1);
    return logged[0];
  };
  assert.equal(await after({}), '1 10000');
  assert.equal(await after({ 'src/c/main.c': mainWith('psleep(1);') }), '1 10000');
  assert.equal(await after({ 'src/pkjs/value/index.js': 'module.exports = 2;' }), '2 10000');
  assert.equal(await after({ 'src/pkjs/value.js': 'module.exports = 3;' }), '3 10000');
  assert.equal(
    await after({ 'package.json': manifestWith({ enableMultiJS: true, messageKeys: ['B', 'A'] }) }),
    '3 10001',
  );
  rmSync(join(root, 'src/pkjs/value.js'));
  assert.equal(await after({}), '2 10001');
});

test('without modules, an ES5 script is passed on as it is', async () => {
  const text = '// kept\nvar top = 010;   with (Math) console.log(max(top, 1));\n';
  const built = await buildAndRun(sampleProject({ 'src/js/pebble-js-app.js': text }));
  assert.equal(built.code, text);
});

test('without modules, scripts are joined and lowered, and their names stay global', async () => {
  const root = sampleProject({
    'src/js/a.js': `${'\n'.repeat(40)}const first = 1;`,
    'src/js/b.js': '\nlet second = () => first;',
  });
  const built = await buildAndRun(root);
  assert.equal(runScript(built.code).globals.second(), 1);
  assert.equal(originOf(built, 'var second'), 'src/js/b.js:2');
  const problems = await buildProblems(writeTree(root, { 'src/js/b.js': '\n\nvar = 1;' }));
  assert.deepEqual(problems.map(brief), ['b.js:3:5 This JavaScript cannot be read: Unexpected token.']);
});
