import assert from 'node:assert/strict';
import { test } from 'node:test';
import { mapScriptPlaces, parseSourceMap } from '../../src/formats/source-map.js';
import { fuzz } from '../support/fuzz.js';

const MAP = JSON.stringify({ version: 3, sources: ['./src/pkjs/index.js'], names: ['a'], mappings: ';AAEA,IAAIA' });
const mapped = (map) => mapScriptPlaces('at pebble-js-app.js:2:5', () => parseSourceMap(() => map));

test('a place in the bundle becomes a place in its source, unless the map is unreadable', () => {
  assert.equal(mapped(MAP), 'at src/pkjs/index.js:3:5');
  assert.equal(mapped('{'), 'at pebble-js-app.js:2:5');
  assert.equal(mapped(MAP.replace('"./src/pkjs/index.js"', '7')), 'at pebble-js-app.js:2:5');
});

test('fuzz: source maps', () => fuzz([MAP], (input) => mapped(input.toString())));
