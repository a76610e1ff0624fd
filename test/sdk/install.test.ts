import assert from 'node:assert/strict';
import { existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { gzipSync } from 'node:zlib';
import { pack } from 'tar-stream';
import { bunzip2 } from '../../src/formats/bzip2.js';
import { installSdk } from '../../src/sdk/install/install.js';
import { SdkServer } from '../../src/sdk/install/server.js';
import { unpack } from '../../src/sdk/install/unpack.js';
import { findQemu, installedSdks } from '../../src/sdk/official.js';
import { fixture, scratchFolder, writeTree } from '../support/files.js';
import { fuzz } from '../support/fuzz.js';
import { useEmptyHome } from './homes.js';
import { type Entries, halfway, sdkArchive, startSdkServer, tar, toolchainArchive } from './stand-in-server.js';

const BZIP2_SDK = fixture('sdk', 'stand-in-4.2.tar.bz2');

async function setUp(t) {
  const [home, server, warnings] = [useEmptyHome(), await startSdkServer(t), [] as string[]];
  const install = (source: string, options = {}) =>
    installSdk(source, {
      server: new SdkServer(server.url),
      warn: ({ message }) => warnings.push(message),
      ...options,
    });
  return { ...home, ...server, warnings, install };
}

const fileOf = (bytes: Buffer | string) => join(scratchFolder({ 'sdk.tar.gz': bytes }), 'sdk.tar.gz');

test('a version comes with its toolchain, in the official layout', async (t) => {
  const { install, contents, warnings } = await setUp(t);
  const progress = [];
  const sdk = await install('latest', { onProgress: (...step) => progress.push(step) });
  assert.deepEqual([installedSdks(), contents(), warnings], [[sdk], ['4.10'], []]);
  assert.equal(findQemu(sdk), join(sdk.folder, 'toolchain', 'bin', 'qemu-pebble'));
  assert.equal(readFileSync(join(sdk.folder, 'toolchain', 'lib', 'libz.so'), 'utf8'), 'library');
  assert.ok(existsSync(join(sdk.folder, 'toolchain', 'bin', 'qemu')));
  assert.deepEqual(progress.at(-1), [toolchainArchive.length, toolchainArchive.length]);
});

test('an SDK installs from an address, or from a plain, gzip or bzip2 file', async (t) => {
  const { install, contents, url, warnings } = await setUp(t);
  await install(`${url}/archives/4.9.tar.gz`);
  await install(fileOf(await tar({ './sdk-core/manifest.json': '{"version": "3.0"}' })));
  const withToolchain = await install(fileOf(await sdkArchive('4.1')), { toolchain: fileOf(toolchainArchive) });
  const fromBzip2 = await install(BZIP2_SDK);
  assert.deepEqual(contents(), ['3.0', '4.1', '4.2', '4.9']);
  assert.ok(existsSync(join(withToolchain.folder, 'toolchain', 'bin', 'qemu-pebble')));
  assert.equal(
    readFileSync(join(fromBzip2.folder, 'sdk-core/pebble/basalt/include/pebble.h'), 'utf8'),
    '// a stand-in\n',
  );
  assert.deepEqual(
    warnings,
    ['3.0', '4.2'].map((version) => `SDK ${version} came without QEMU for this computer.`),
  );
});

test('a file is installed without the network unless a server was named', async (t) => {
  const { install, requests, url } = await setUp(t);
  const server = Object.assign(new SdkServer(url), { isDefault: true });
  await install(BZIP2_SDK, { server });
  assert.deepEqual(requests, []);
});

for (const part of ['archives', 'toolchain']) {
  test(`a server that drops halfway through ${part} leaves nothing, and a retry works`, async (t) => {
    const { install, contents, faults } = await setUp(t);
    faults.set(
      part,
      halfway((response) => response.destroy()),
    );
    await assert.rejects(install('4.9'), /^PebbleError: Cannot download http.*tar.gz: the connection was lost\.$/);
    assert.deepEqual(contents(), []);
    faults.clear();
    await install('4.9');
    assert.deepEqual(contents(), ['4.9']);
  });
}

test('each way that a server can fail is named', async (t) => {
  const { install, contents, faults, url } = await setUp(t);
  const cases = [
    ['archives', (response) => response.writeHead(500).end(), /the server answered HTTP 500/],
    [
      'archives',
      (response) => response.writeHead(200, { 'content-length': 2 ** 32 }).write('a'),
      /larger than 2048 MB/,
    ],
    ['archives', (response, body) => response.end(body.subarray(0, 9000)), /Cannot unpack .*unexpected end/],
    ['archives', (response) => response.end('<html>'.repeat(200)), /Cannot unpack/],
    ['v1', (response) => response.end('<html>Log in to this Wi-Fi'), /did not answer as an SDK server does/],
    ['v1', (response) => response.end('{"version": "4.9", "url": "file:///x"}'), /did not answer as an SDK server/],
    ['v1', (response) => response.end('{"error": "none"}'), /The server has no SDK "4.9"/],
  ] as const;
  for (const [word, answer, message] of cases) {
    faults.clear();
    faults.set(word, answer);
    await assert.rejects(install('4.9'), message);
  }
  await assert.rejects(install('9.9'), /The server has no SDK "9.9"/);
  await assert.rejects(install(`${url}/missing.tar.gz?token=secret`), /has no http\S+missing.tar.gz \(HTTP 404\)/);
  await assert.rejects(install('missing.tar.gz'), /There is no file missing.tar.gz/);
  assert.deepEqual(contents(), []);
});

test('a server that goes silent is given up on', async (t) => {
  const { install, contents, faults, url } = await setUp(t);
  for (const silence of [() => {}, halfway(() => {})]) {
    faults.set('archives', silence);
    await assert.rejects(install(`${url}/archives/4.9.tar.gz`, { silenceLimitMs: 200 }), /sent nothing for 0.2 s/);
  }
  assert.deepEqual(contents(), []);
});

test('an archive whose paths or links lead out of its folder is refused', async (t) => {
  const { install, contents, home } = await setUp(t);
  const link = (linkname: string) => ({ type: 'symlink', linkname }) as const;
  const outside = scratchFolder({ 'kept.txt': 'kept' });
  const cases: Entries[] = [
    { '../../../escaped': 'x' },
    { 'sdk-core/../../escaped': 'x' },
    { [join(outside, 'escaped')]: 'x' },
    { '..\\escaped': 'x' },
    { 'C:/escaped': 'x' },
    { door: link(outside), 'door/escaped': 'x' },
    { 'sdk-core/door': link('../..') },
    { 'a/here': link('..'), 'a/door': link('here/..') },
    { copy: { type: 'link', linkname: join(outside, 'kept.txt') } },
  ];
  for (const entries of cases) {
    await assert.rejects(install(fileOf(await sdkArchive('4.9', entries))), /leads out of its folder/);
  }
  await assert.rejects(install(fileOf(await sdkArchive('../4.9'))), /not a Pebble SDK/);
  assert.deepEqual([contents(), readdirSync(outside), readdirSync(home)], [[], ['kept.txt'], ['ours']]);
});

test('an archive that would unpack to too much is refused', async (t) => {
  const { install } = await setUp(t);
  const archive = pack();
  archive.entry({ name: 'huge', size: 5 * 2 ** 30 });
  const { value: header } = await archive[Symbol.asyncIterator]().next();
  await assert.rejects(install(fileOf(gzipSync(Buffer.concat([header, Buffer.alloc(1 << 20)])))), /more than 4096 MB/);
  assert.throws(() => bunzip2(readFileSync(BZIP2_SDK), 1000), /unpacks to more than/);
  assert.throws(() => bunzip2(readFileSync(BZIP2_SDK).subarray(0, -3), 1e6), /cut short/);
});

test('nothing is replaced: not an installed SDK, nor a folder that is in the way', async (t) => {
  const { install, sdks, requests, contents } = await setUp(t);
  const outcomes = await Promise.allSettled([install('4.9'), install('4.9')]);
  assert.deepEqual(outcomes.map(({ status }) => status).sort(), ['fulfilled', 'rejected']);
  assert.match(outcomes.find(({ reason }) => reason).reason.message, /already installed/);
  requests.length = 0;
  await assert.rejects(install('4.9'), /SDK 4.9 is already installed/);
  assert.deepEqual(requests, []);

  writeTree(sdks, { '4.10/notes.txt': 'mine' });
  await assert.rejects(install('4.10'), /is in the way/);
  assert.deepEqual([contents(), readdirSync(join(sdks, '4.10'))], [['4.10', '4.9'], ['notes.txt']]);
});

test('fuzz: a damaged archive unpacks inside its folder, or gives our own error', async () => {
  const plain = await tar({ 'a/b': 'text', [`a/${'é'.repeat(80)}`]: 'long', l: { type: 'symlink', linkname: 'a/b' } });
  const parent = scratchFolder();
  const [file, folder] = [join(parent, 'archive'), join(parent, 'out')];
  await fuzz(
    [plain, plain, toolchainArchive, readFileSync(BZIP2_SDK)],
    async (input) => {
      writeFileSync(file, input);
      await unpack(file, folder, { name: 'archive' }).finally(() => rmSync(folder, { recursive: true, force: true }));
    },
    120,
  );
  assert.deepEqual(readdirSync(parent), ['archive']);
});
