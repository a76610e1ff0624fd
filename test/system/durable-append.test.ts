import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { appendDurably } from '../../src/system/durable-append.js';
import { scratchFolder } from '../support/files.js';

function appendAfter(content, journal, text) {
  const folder = scratchFolder({ data: content, ...(journal && { 'data.pending': journal }) });
  appendDurably(join(folder, 'data'), { source: 'watch', data: Buffer.from(text), heading: '#' });
  assert.deepEqual(readdirSync(folder), ['data']);
  return readFileSync(join(folder, 'data'), 'utf8');
}

const killedWhileAdding = { version: 1, source: 'watch', offset: 4, size: 3 };

test('only an empty file gets the heading, and equal data is added twice', () => {
  assert.equal(appendAfter('', undefined, 'abc'), '#abc');
  assert.equal(appendAfter('#abc', undefined, 'abc'), '#abcabc');
});

test('after a kill at any point of an append, the same data ends up there once', () => {
  for (const written of ['', 'd', 'de', 'def'])
    assert.equal(appendAfter(`#abc${written}`, killedWhileAdding, 'defg'), '#abcdefg');
  assert.equal(appendAfter('#abc', '{"version":1,"sou', 'def'), '#abcdef');
  assert.equal(appendAfter('#ab', { ...killedWhileAdding, offset: 0, size: 4 }, 'abc'), '#abc');
});

test('after a kill, whole data that is not being sent again is kept', () => {
  assert.equal(appendAfter('#abcdef', killedWhileAdding, 'xyz'), '#abcdefxyz');
  assert.equal(appendAfter('#abcdef', { ...killedWhileAdding, source: 'another' }, 'def'), '#abcdefdef');
  assert.equal(appendAfter('#abcdef, edited', killedWhileAdding, 'def'), '#abcdef, editeddef');
});
