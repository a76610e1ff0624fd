import assert from 'node:assert/strict';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { test } from 'node:test';
import { generatedDocs } from '../scripts/generated-docs.js';
import { packageFile } from '../src/package-root.js';

const pages = [
  packageFile('README.md'),
  ...readdirSync(packageFile('docs'))
    .filter((name) => name.endsWith('.md'))
    .map((name) => packageFile('docs', name)),
];

test('the generated parts of the docs are current: run `npm run docs`', () => {
  for (const [path, text] of generatedDocs()) assert.equal(readFileSync(path, 'utf8'), text);
});

test('every link in the docs leads to a file, and the README lists every page', () => {
  for (const page of pages) {
    for (const [, target] of readFileSync(page, 'utf8').matchAll(/\]\((?!https?:)([^)#]+)/g)) {
      assert.ok(existsSync(join(dirname(page), target)), `${page}: ${target}`);
    }
  }
  const readme = readFileSync(packageFile('README.md'), 'utf8');
  assert.deepEqual(
    readdirSync(packageFile('docs')).filter((name) => !readme.includes(`docs/${name}`)),
    [],
  );
});

test('the architecture page names every folder of src/', () => {
  const page = readFileSync(packageFile('docs', 'architecture.md'), 'utf8');
  const folders = readdirSync(packageFile('src'), { withFileTypes: true }).filter((entry) => entry.isDirectory());
  assert.deepEqual(
    folders.map(({ name }) => name).filter((name) => !page.includes(`\`${name}/\``)),
    [],
  );
});
