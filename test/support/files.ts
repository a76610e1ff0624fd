import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

const scratchRoot = realpathSync(mkdtempSync(join(tmpdir(), 'pebble-test-')));
process.on('exit', () => rmSync(scratchRoot, { recursive: true, force: true }));

type Tree = Record<string, string | Uint8Array | object>;

/** Writes files by relative path. An object is written as JSON. */
export function writeTree(folder: string, files: Tree) {
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    const isData = typeof content === 'string' || content instanceof Uint8Array;
    writeFileSync(join(folder, name), isData ? content : JSON.stringify(content, null, 2));
  }
  return folder;
}

/** A new folder, removed when the test file ends. */
export function scratchFolder(files: Tree = {}) {
  return writeTree(mkdtempSync(join(scratchRoot, 'case-')), files);
}

export function fixture(...parts: string[]) {
  return join(fileURLToPath(new URL('../fixtures', import.meta.url)), ...parts);
}
