import assert from 'node:assert/strict';
import { readFileSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { watchBuilds } from '../../src/build/watch.js';
import { PebbleError } from '../../src/errors.js';
import { mainWith, sampleProject } from '../support/builds.js';
import { writeTree } from '../support/files.js';

const TIME_LIMIT = { timeout: 120_000 };

function watching(root: string, context) {
  const stop = new AbortController();
  const builds = watchBuilds(root, () => ({ warn: () => {} }), stop.signal);
  context.after(() => {
    stop.abort();
    return builds.return(undefined);
  });
  /** Waits for a build whose bundle, or error, has this text. */
  return async (text: string) => {
    for (;;) {
      const { value } = await builds.next();
      const { error, result } = value;
      if ((error ? error.message : readFileSync(result.output)).includes(text)) return error ?? result;
    }
  };
}

test('watching follows saves, survives errors, and sees new and outside files', TIME_LIMIT, async (context) => {
  const logging = (text: string, before = '') => mainWith(`APP_LOG(1, ${text});`, before);
  const root = sampleProject({ 'src/c/main.c': logging('"first"'), '../outside.h': '#define TEXT "third"' });
  const builtWith = watching(root, context);
  await builtWith('first');

  // Many editors save by renaming a new file over the old.
  writeTree(root, { 'src/c/.main.c.new': logging('TEXT', '#include "later/text.h"') });
  renameSync(join(root, 'src/c/.main.c.new'), join(root, 'src/c/main.c'));
  assert.ok((await builtWith('later/text.h: No such file')) instanceof PebbleError);
  writeTree(root, { 'src/c/later/text.h': '#define TEXT "second"' });
  await builtWith('second');

  const manifest = readFileSync(join(root, 'package.json'));
  writeTree(root, { 'package.json': '{', 'src/c/later/text.h': '#include "../../../../outside.h"' });
  await builtWith('not valid JSON');
  writeTree(root, { 'package.json': manifest });
  await builtWith('third');
  writeTree(root, { '../outside.h': '#define TEXT "fourth"' });
  assert.equal((await builtWith('fourth')).upToDate, false);
});
