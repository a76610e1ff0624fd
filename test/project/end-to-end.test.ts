import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { test } from 'node:test';
import { unzipSync } from 'fflate';
import { pebble } from '../support/cli.js';
import { appInfo, MAIN_C, projectWith, snapshot, wscript } from '../support/projects.js';

test('an old project with a custom wscript builds untouched, and builds the same bytes once converted', async () => {
  const root = projectWith({
    'appinfo.json': appInfo({ appKeys: { height: 1 } }),
    'src/c/main.c': `#include "depth.h"\n_Static_assert(DEPTH + EXTRA == 7 && __STDC_VERSION__ > 201100, "flags");\n${MAIN_C}`,
    'vendor/depth.h': '#define DEPTH 3\n',
    'src/a.js': 'var second = first;',
    'src/b.js': 'var first = 1;',
    wscript: wscript({
      build: "ctx(rule='cat ${SRC} > ${TGT}', source='src/b.js src/a.js', target='pebble-js-app.js')",
      app: "defines='EXTRA=4', includes='vendor', cflags='-std=c11'",
      bundle: "js='pebble-js-app.js'",
    }),
  });
  const build = async () => {
    const { code, output } = await pebble(['build'], { cwd: root, env: { SOURCE_DATE_EPOCH: '1700000000' } });
    assert.equal(code, 0, output);
    const files = unzipSync(readFileSync(join(root, 'build', `${basename(root)}.pbw`)));
    return { binary: files['basalt/pebble-app.bin'], script: Buffer.from(files['pebble-js-app.js']).toString() };
  };
  const before = snapshot(root);
  const original = await build();
  assert.match(original.script, /var first = 1;.*var second = first;/s);
  assert.deepEqual(snapshot(root), before);

  assert.equal((await pebble(['convert-project'], { cwd: root })).code, 0);
  assert.deepEqual(await build(), original);
});
