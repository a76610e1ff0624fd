import assert from 'node:assert/strict';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { manifestWith } from '../support/builds.js';
import { pebble } from '../support/cli.js';
import { scratchFolder } from '../support/files.js';
import { fakeNpm, packageManifest } from '../support/packages.js';
import { load } from '../support/projects.js';

const listing = (path: string) => `if (args[0] === 'pack') console.log('[{"files": [{"path": "${path}"}]}]');`;

test('new-package makes a package that publish builds first, and never overwrites', async () => {
  const cwd = scratchFolder();
  assert.equal((await pebble(['new-package', '--javascript', '@me/My Lib'], { cwd })).code, 0);
  const root = join(cwd, '@me', 'My Lib');
  assert.equal(JSON.parse(readFileSync(join(root, 'package.json'), 'utf8')).name, '@me/my-lib');
  assert.deepEqual((await load(root)).basalt.main.includeFolders, ['include']);
  assert.match((await pebble(['new-package', '@me/My Lib'], { cwd })).stderr, /already exists/);

  const npm = fakeNpm(listing('dist.zip'));
  assert.equal((await pebble(['package', 'publish'], { cwd: root, env: npm.env })).code, 0);
  assert.ok(existsSync(join(root, 'dist.zip')));
  assert.equal(npm.calls().at(-1), 'publish');
});

test('an app, or a package that npm would send without its dist.zip, is not published', async () => {
  const npm = fakeNpm(listing('package.json'));
  const publish = (manifest) =>
    pebble(['package', 'publish'], { cwd: scratchFolder({ 'package.json': manifest }), env: npm.env });
  assert.match((await publish(manifestWith())).stderr, /only a package can be published/);
  assert.match((await publish(packageManifest('lib'))).stderr, /without its dist.zip/);
  assert.ok(!npm.calls().includes('publish'));
});

test('install saves a folder named from a subfolder and runs none of its scripts, and uninstall removes it', async () => {
  const scripts = { install: "node -e \"fs.writeFileSync('ran', '')\"" };
  const home = scratchFolder({
    'app/package.json': manifestWith(),
    'app/src/keep': '',
    'lib/package.json': packageManifest('lib', {}, { scripts }),
  });
  const options = { cwd: join(home, 'app', 'src'), env: { npm_config_offline: 'true' } };
  const dependencies = () => JSON.parse(readFileSync(join(home, 'app', 'package.json'), 'utf8')).dependencies ?? {};
  assert.equal((await pebble(['package', 'install', '../../lib'], options)).code, 0);
  assert.deepEqual(dependencies(), { lib: 'file:../lib' });
  assert.ok(!existsSync(join(home, 'lib', 'ran')));
  assert.match((await pebble(['package', 'uninstall', 'lip'], options)).stderr, /Did you mean "lib"/);
  assert.equal((await pebble(['package', 'uninstall', 'lib'], options)).code, 0);
  assert.deepEqual(dependencies(), {});
});

test('a failed login fails the command, and a missing npm is explained', async () => {
  const npm = fakeNpm('process.exit(1);');
  const failed = await pebble(['package', 'login'], { env: npm.env });
  assert.deepEqual([failed.code, npm.calls()], [1, ['login']]);
  assert.match(
    (await pebble(['package', 'login'], { env: { PATH: scratchFolder() } })).stderr,
    /npm, which is not on the PATH/,
  );
});
