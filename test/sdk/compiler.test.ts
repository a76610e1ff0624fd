import assert from 'node:assert/strict';
import { chmodSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { findCompiler } from '../../src/sdk/compiler.js';
import { compilerInstallCommand } from '../../src/sdk/install-command.js';
import { compareSdkVersions, requireSdk } from '../../src/sdk/official.js';
import { scratchFolder, writeTree } from '../support/files.js';
import { useEmptyHome } from './homes.js';

function compilerIn(folder: string) {
  const path = join(writeTree(folder, { 'arm-none-eabi-gcc': '' }), 'arm-none-eabi-gcc');
  chmodSync(path, 0o755);
  return path;
}

test('the compiler is found by setting, then on PATH, then in an official SDK', () => {
  const { officialSdks } = useEmptyHome();
  const [onPath, toolchain] = [scratchFolder(), scratchFolder()];
  process.env.PATH = onPath;
  assert.throws(findCompiler, { message: /arm-none-eabi-gcc, was not found/, hint: /^Install / });

  writeTree(officialSdks, { '4.9/sdk-core/manifest.json': {} });
  const inSdk = compilerIn(join(officialSdks, '4.9/toolchain/arm-none-eabi/bin'));
  assert.equal(findCompiler().path, inSdk);

  assert.deepEqual([compilerIn(onPath), inSdk], [findCompiler().path, findCompiler(requireSdk('4.9')).path]);

  const configured = compilerIn(join(toolchain, 'bin'));
  for (const value of [configured, join(toolchain, 'bin'), toolchain]) {
    process.env.PEBBLE_COMPILER = value;
    assert.equal(findCompiler().path, configured);
  }
  process.env.PEBBLE_COMPILER = join(toolchain, 'missing');
  assert.throws(findCompiler, /PEBBLE_COMPILER is ".*missing", which is not a program/);
});

test("a compiler's identity changes when it is upgraded", () => {
  const folder = scratchFolder();
  process.env.PEBBLE_COMPILER = compilerIn(folder);
  const before = findCompiler().identity;
  writeTree(folder, { 'arm-none-eabi-gcc': 'newer' });
  assert.notEqual(findCompiler().identity, before);
});

test('each system gets its own install command', () => {
  const mint = 'NAME="Linux Mint"\nID=linuxmint\nID_LIKE="ubuntu debian"\n';
  assert.match(compilerInstallCommand('linux', mint), /apt-get install gcc-arm-none-eabi libnewlib-arm-none-eabi$/);
  assert.match(compilerInstallCommand('linux', 'ID=fedora\nVERSION_ID=41'), /dnf install/);
  assert.match(compilerInstallCommand('linux', 'ID=manjaro\nID_LIKE=arch'), /pacman -S/);
  assert.match(compilerInstallCommand('darwin', ''), /^brew install/);
  assert.match(compilerInstallCommand('win32', ''), /^winget install/);
  assert.equal(compilerInstallCommand('linux', 'ID=nixos'), undefined);
});

test('SDK versions sort by number, with a preview before its release', () => {
  const order = ['3.14', '4.0-beta2', '4.0-beta10', '4.0', '4.9', '4.9.77', '4.9.148', '4.10'];
  assert.deepEqual(order.toReversed().sort(compareSdkVersions), order);
});
