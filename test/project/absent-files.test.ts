import assert from 'node:assert/strict';
import { join } from 'node:path';
import { test } from 'node:test';
import { whyAbsent } from '../../src/project/absent-files.js';
import { notAProject } from '../../src/project/root.js';
import { scratchFolder } from '../support/files.js';
import { failures, load, packageJson, projectWith } from '../support/projects.js';

test('a file that a clone lacks is traced to its published pattern, or to an empty submodule', () => {
  const modules = '[submodule "a"]\n\tpath = libs/full\n[submodule "b"]\n\tpath = libs/bare\n';
  const top = scratchFolder({ '.gitmodules': modules, 'libs/full/a.h': '', 'watch/src/keys-sample.h': '' });
  assert.match(whyAbsent(join(top, 'watch'), '../keys.h'), /^src.keys-sample\.h .* to keys\.h/);
  assert.match(whyAbsent(join(top, 'watch'), 'bare.h'), /submodule \.\..libs.bare is empty/);
  assert.equal(whyAbsent(projectWith(), 'keys.h'), undefined);
});

test('a manifest that is generated, or misnamed, is pointed out', async () => {
  assert.match(notAProject(scratchFolder({ 'appinfo.json.in': '' })).hint, /from appinfo\.json\.in/);
  const [problem] = await failures(() => load(projectWith({ 'appinfo.json': packageJson() })));
  assert.match(problem.message, /has the form of a package\.json/);
});
