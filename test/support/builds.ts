import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { buildProject } from '../../src/build/build.js';
import type { BuildOptions } from '../../src/build/types.js';
import { PebbleError, problemsOf } from '../../src/errors.js';
import { readAppBinary } from '../../src/formats/app-binary.js';
import { Zip } from '../../src/formats/zip.js';
import { scratchFolder, writeTree } from './files.js';

// Builds in this process must see neither the developer's cache nor their flags.
process.env.PEBBLE_HOME = scratchFolder();
for (const name of ['CFLAGS', 'SOURCE_DATE_EPOCH', 'PEBBLE_TIMESTAMP', 'PEBBLE_CACHE_SIZE']) delete process.env[name];

export const UUID = '7b0c5a52-3f0e-4c57-9f6b-2f0d7f3a1c11';

/** A C file whose `main` runs `body`. */
export function mainWith(body = '', before = '') {
  return `#include <pebble.h>\n${before}\nint main(void) {\n  ${body}\n  app_event_loop();\n}\n`;
}

export function manifestWith(pebble = {}, top = {}) {
  const usual = { displayName: 'Sample', uuid: UUID, sdkVersion: '3', targetPlatforms: ['basalt'] };
  return { name: 'sample', author: 'Maker', version: '1.2.3', ...top, pebble: { ...usual, ...pebble } };
}

/** A small app for basalt. `pebble` is merged into its manifest. */
export function sampleProject(files = {}, pebble = {}, folderName = 'sample') {
  const usual = { 'package.json': manifestWith(pebble), 'src/c/main.c': mainWith() };
  return writeTree(join(scratchFolder(), folderName), { ...usual, ...files });
}

/** A build distrusts files written within a clock tick of its start, as no person's are. */
export function letFilesSettle() {
  return sleep(30);
}

/** Builds in this process, and says which tools ran. */
export async function build(root: string, options: Partial<BuildOptions> = {}) {
  await letFilesSettle();
  const ran = { compile: [] as string[], link: [] as string[], probe: [] as string[] };
  const result = await buildProject(root, {
    warn: () => {},
    onEvent: (event) => event.kind === 'tool' && ran[event.purpose].push(event.subject.replaceAll('\\', '/')),
    ...options,
  });
  const bytes = readFileSync(result.output);
  const zip = new Zip(bytes, result.output);
  const json = (name: string) => JSON.parse(zip.read(name).toString());
  const binary = (platform = 'basalt', kind = 'app') => readAppBinary(zip.read(`${platform}/pebble-${kind}.bin`));
  return { ...result, bytes, zip, json, binary, compiles: ran.compile, links: ran.link };
}

/** The problems of a build that must fail. */
export async function buildProblems(root: string, options: Partial<BuildOptions> = {}) {
  const error = await build(root, options).then(
    () => assert.fail('The build succeeded.'),
    (thrown) => thrown,
  );
  if (!(error instanceof PebbleError)) throw error;
  return problemsOf(error);
}

export async function withEnvironment<T>(variables: Record<string, string>, work: () => Promise<T> | T) {
  const before = Object.keys(variables).map((name) => [name, process.env[name]] as const);
  Object.assign(process.env, variables);
  try {
    return await work();
  } finally {
    for (const [name, value] of before) {
      if (value === undefined) delete process.env[name];
      else process.env[name] = value;
    }
  }
}
