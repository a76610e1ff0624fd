import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import { librariesMayCall, mentionsOf } from '../../../src/build/c/mentions.js';
import { CPU_FLAGS } from '../../../src/build/c/toolchain.js';
import { platformNamed } from '../../../src/platforms.js';
import { jumpTable } from '../../../src/sdk/jump-table.js';

test('every firmware function that newlib mentions always gets its stub', () => {
  const path = execFileSync('arm-none-eabi-gcc', [...CPU_FLAGS, '-print-file-name=libc.a'], { encoding: 'utf8' });
  const names = new Set(mentionsOf(readFileSync(path.trim())));
  const mentioned = jumpTable(platformNamed('emery')).filter(({ name }) => names.has(name));
  assert.ok(mentioned.some(({ name }) => name === 'localtime'));
  assert.deepEqual(
    mentioned.filter((entry) => !librariesMayCall(entry)),
    [],
  );
});

test('a file that cannot be read is left to the linker', () => {
  for (const text of ['', '!<thin>\n', '!<arch>\ncut short']) assert.equal(mentionsOf(Buffer.from(text)), undefined);
});
