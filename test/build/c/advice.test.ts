import assert from 'node:assert/strict';
import { renameSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { newProjectFiles } from '../../../src/project/new-project.js';
import { buildProblems, mainWith, sampleProject } from '../../support/builds.js';

test("a beginner's errors in C say what to do", async () => {
  const sources = {
    resource: [mainWith('resource_get_handle(RESOURCE_ID_LOGO);'), /"name": "LOGO", "file": "images\/logo.png"/],
    prefix: [mainWith('resource_get_handle(RESOURCE_ID_MAP);'), /in package.json call it "MAP"/],
    platform: [mainWith('resource_get_handle(RESOURCE_ID_ROUND);'), /inside #ifdef RESOURCE_ID_ROUND/],
    key: [mainWith('dict_find(0, MESSAGE_KEY_TEMPERATURE);'), /Add "TEMPERATURE" to "messageKeys"/],
    label: [mainWith('switch (rand()) { case MESSAGE_KEY_a: break; }'), /is a variable/],
    header: ['#include "util.h"', /Did you mean "lib\/utils.h"/],
    capital: ['#include <Peble.h>', /Did you mean <pebble.h>/],
    package: ['#include <pebble-fctx/fctx.h>', /pebble package install pebble-fctx/],
    bare: ['static Window *window;', /Start the file with #include <pebble.h>/],
    semicolon: [mainWith('int count = 1'), /line before this one probably lacks its semicolon/],
    quotes: [mainWith('printf(“hi”);'), /curly quotes/],
    refused: [mainWith('sprintf(0, "a");'), /^sprintf\(\) is not on the watch\. Use snprintf/],
  };
  const files = Object.entries(sources).map(([name, [source]]) => [`src/c/${name}.c`, source]);
  const media = [
    { type: 'raw', name: 'RESOURCE_ID_MAP', file: 'data' },
    { type: 'raw', name: 'ROUND', file: 'data', targetPlatforms: ['chalk'] },
  ];
  const root = sampleProject(
    { ...Object.fromEntries(files), 'src/c/lib/utils.h': '', 'resources/data': 'x' },
    { messageKeys: ['a'], resources: { media } },
  );
  const warnings = [];
  const problems = await buildProblems(root, { warn: (warning) => warnings.push(warning) });
  for (const [name, [, advice]] of Object.entries(sources)) {
    const { message, hint } = problems.find(({ where }) => where.file === join(root, 'src/c', `${name}.c`));
    assert.match(`${message}\n${hint}`, advice);
  }
  assert.ok(!warnings.some(({ message }) => message.includes('no effect')));
});

test('C in the wrong folder, or C++, is named', async () => {
  const root = sampleProject({ 'CMakeLists.txt': newProjectFiles('sample', {})['CMakeLists.txt'] });
  renameSync(join(root, 'src/c/main.c'), join(root, 'src/main.c'));
  assert.match((await buildProblems(root))[0].hint, /does not take src.main\.c\. Move that/);
  renameSync(join(root, 'src/main.c'), join(root, 'src/c/main.cpp'));
  assert.match((await buildProblems(root))[0].hint, /main\.cpp: only C can be built/);
});
