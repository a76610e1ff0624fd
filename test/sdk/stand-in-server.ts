import { createServer, type ServerResponse } from 'node:http';
import type { TestContext } from 'node:test';
import { gzipSync } from 'node:zlib';
import { type Header, pack } from 'tar-stream';
import { listen } from '../../src/system/listen.js';
import { seededRandom } from '../support/random.js';

/** A file's content, or the header of another kind of entry. */
export type Entries = Record<string, string | Buffer | Partial<Header>>;

export async function tar(entries: Entries) {
  const archive = pack();
  for (const [name, entry] of Object.entries(entries)) {
    if (typeof entry === 'string' || Buffer.isBuffer(entry)) archive.entry({ name }, entry);
    else archive.entry({ name, ...entry }, '');
  }
  archive.finalize();
  const chunks = [];
  for await (const chunk of archive) chunks.push(chunk);
  return Buffer.concat(chunks);
}

export async function sdkArchive(version: string, more: Entries = {}) {
  const entries = {
    'sdk-core/manifest.json': JSON.stringify({ version }),
    'sdk-core/pebble/basalt/include/pebble.h': '// a stand-in',
    'sdk-core/pebble/basalt/qemu/qemu_micro_flash.bin': seededRandom(1).bytes(20_000),
  };
  return gzipSync(await tar({ ...entries, ...more }));
}

export const toolchainArchive = gzipSync(
  await tar({
    'toolchain-any/bin/qemu-pebble': { mode: 0o755 },
    'toolchain-any/lib/libz.so.1': 'library',
    'toolchain-any/lib/libz.so': { type: 'symlink', linkname: '../lib/libz.so.1' },
    'toolchain-any/bin/qemu': { type: 'link', linkname: 'toolchain-any/bin/qemu-pebble' },
  }),
);

type Answer = (response: ServerResponse, body: Buffer) => void;

/** Sends half of the file, and then does `next`. */
export function halfway(next: (response: ServerResponse) => void): Answer {
  return (response, body) => {
    response.writeHead(200, { 'content-length': body.length });
    response.write(body.subarray(0, body.length / 2), () => next(response));
  };
}

/** An SDK server with versions 4.9 and 4.10. `faults` replaces the answer to the requests whose path has a word. */
export async function startSdkServer(t: TestContext) {
  const [requests, faults] = [[] as string[], new Map<string, Answer>()];
  const json = (value: object) => Buffer.from(JSON.stringify(value));
  const files = new Map([
    ['/v1/files/sdk-core', json({ files: [{ version: '4.9' }, { version: '4.10', channel: 'beta' }] })],
    ['/v1/files/sdk-core/latest', json({ version: '4.10', url: '/archives/4.10.tar.gz' })],
  ]);
  for (const version of ['4.9', '4.10']) {
    files.set(`/v1/files/sdk-core/${version}`, json({ version, url: `/archives/${version}.tar.gz` }));
    files.set(`/archives/${version}.tar.gz`, await sdkArchive(version));
    for (const system of ['linux', 'mac'])
      files.set(`/releases/${version}/toolchain-${system}.tar.gz`, toolchainArchive);
  }
  const server = createServer(({ url = '' }, response) => {
    requests.push(url);
    const body = files.get(url.replace(/\?.*/, ''));
    const fault = [...faults].find(([word]) => url.includes(word))?.[1];
    if (!body) response.writeHead(404).end();
    else if (fault) fault(response, body);
    else response.end(body);
  });
  const port = await listen(server, 0);
  t.after(() => {
    server.close();
    server.closeAllConnections();
  });
  return { url: `http://127.0.0.1:${port}`, requests, faults };
}
