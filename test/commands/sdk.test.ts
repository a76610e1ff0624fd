import assert from 'node:assert/strict';
import { existsSync, readdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { openDataFolder } from '../../src/emulator/data-folders.js';
import { useEmptyHome } from '../sdk/homes.js';
import { halfway, startSdkServer } from '../sdk/stand-in-server.js';
import { pebble, startPebble } from '../support/cli.js';
import { writeTree } from '../support/files.js';

async function setUp(t) {
  const [home, server] = [useEmptyHome(), await startSdkServer(t)];
  const env = { ...home.env, PEBBLE_SDK_SERVER: server.url };
  return { ...home, ...server, env, sdk: (...args: string[]) => pebble(['sdk', ...args], { env }) };
}

test('SDKs are installed, listed, activated and uninstalled', async (t) => {
  const { sdk, sdks, contents, requests } = await setUp(t);
  const installed = await sdk('install', '4.9');
  const steps = ['SDK', 'toolchain'].map((part) => `Downloading the ${part}...\nUnpacking the ${part}...\n`);
  assert.equal(installed.stdout, `${steps.join('')}Installed SDK 4.9.\nSet active SDK to 4.9.\n`);
  await sdk('set-channel', 'beta');
  const { stdout } = await sdk('list');
  assert.equal(stdout, 'Installed SDKs:\n4.9 (active)\n\nAvailable SDKs (beta channel):\n4.10 (beta)\n');
  assert.equal(requests.at(-1), '/v1/files/sdk-core?channel=beta');

  await sdk('install', 'latest');
  await sdk('activate', '4.9');
  assert.equal((await sdk('list', '--installed')).stdout, 'Installed SDKs:\n4.10\n4.9 (active)\n');
  const headers = await sdk('include-path', 'basalt', '--sdk', '4.10');
  assert.equal(headers.stdout, `${join(sdks, '4.10/sdk-core/pebble/basalt/include')}\n`);

  assert.equal((await sdk('uninstall', '4.9')).code, 0);
  assert.deepEqual(contents(), ['4.10']);
  assert.deepEqual(JSON.parse((await sdk('list', '--json')).stdout), {
    installed: [{ version: '4.10', folder: join(sdks, '4.10'), installedBy: 'us', active: true }],
    available: [{ version: '4.9', channel: '' }],
  });
});

test("uninstall deletes that SDK's emulator data, unless told to keep it", async (t) => {
  const { sdk, sdks } = await setUp(t);
  const folders = ['4.2', '4.3', '4.4'].map((version) => {
    writeTree(sdks, { [`${version}/sdk-core/manifest.json`]: { version } });
    return openDataFolder(`basalt-qemu-${version}`);
  });
  await sdk('uninstall', '4.2');
  await sdk('uninstall', '4.3', '--keep-data');
  assert.deepEqual([folders.map(existsSync), readdirSync(sdks)], [[false, true, true], ['4.4']]);
});

test('the built-in headers need no SDK', async (t) => {
  const { sdk } = await setUp(t);
  assert.ok(existsSync(join((await sdk('include-path', 'gabbro')).stdout.trim(), 'pebble.h')));
});

test("the official tool's SDKs are used and never changed, even when the server is down", async (t) => {
  const { sdk, officialSdks, faults } = await setUp(t);
  writeTree(officialSdks, { '4.3/sdk-core/manifest.json': {}, '4.4/sdk-core/manifest.json': {} });
  symlinkSync(join(officialSdks, '4.3'), join(officialSdks, 'current'), 'junction');
  faults.set('v1', (response) => response.destroy());
  const listed = await sdk('list');
  assert.equal(listed.stdout, 'Installed SDKs:\n4.4 (from the official tool)\n4.3 (from the official tool) (active)\n');
  assert.match(listed.stderr, /^warning: Cannot download/);

  const refused = await sdk('uninstall', '4.3');
  assert.equal(refused.code, 1);
  assert.match(refused.stderr, /belongs to the official Pebble tool/);
  assert.deepEqual(readdirSync(officialSdks).sort(), ['4.3', '4.4', 'current']);
});

test('a connection that drops during sdk install gives one clear error', async (t) => {
  const { sdk, faults, contents } = await setUp(t);
  faults.set(
    'archives',
    halfway((response) => response.destroy()),
  );
  const { code, stderr } = await sdk('install', 'latest');
  assert.deepEqual([code, stderr.match(/error/gi).length, contents()], [1, 1, []]);
  assert.match(stderr, /the connection was lost\.\n {2}Check the network and try again/);
});

for (const [signal, leftovers] of [
  ['SIGINT', 0],
  ['SIGKILL', 1],
] as const) {
  test(`${signal} during sdk install leaves no SDK, and the next install clears up`, async (t) => {
    const { sdk, env, faults, contents } = await setUp(t);
    const install = startPebble(['sdk', 'install', '4.9'], { env });
    faults.set(
      'toolchain',
      halfway(() => install.child.kill(signal)),
    );
    assert.equal((await install.finished).code, signal === 'SIGINT' ? 130 : null);
    assert.deepEqual(
      contents().map((name) => name.slice(0, 6)),
      Array(leftovers).fill('.work-'),
    );
    faults.clear();
    assert.equal((await sdk('install', '4.9')).code, 0);
    assert.deepEqual(contents(), ['4.9']);
  });
}
