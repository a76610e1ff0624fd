import assert from 'node:assert/strict';
import { test } from 'node:test';
import { PLATFORMS, type PlatformName, platformNamed } from '../../src/platforms.js';
import { jumpTable } from '../../src/sdk/jump-table.js';
import { sdkVersionFor } from '../../src/sdk/stamp.js';
import { abi } from './abi-checks.js';

const indexOf = (platform: PlatformName, name: string) =>
  jumpTable(platformNamed(platform)).find((entry) => entry.name === name)?.index;

test('the table has exactly the functions that the headers offer, for apps and for workers', () => {
  for (const platform of PLATFORMS) {
    for (const side of ['app', 'worker']) {
      const declared = Object.keys(abi.functions).filter((name) =>
        abi.functions[name].some((variant) => variant[side] === '*' || variant[side]?.includes(platform.name)),
      );
      const callable = jumpTable(platform).filter(
        ({ kind, callers }) => kind === 'api' && [side, 'both'].includes(callers),
      );
      assert.deepEqual(callable.map(({ name }) => name).sort(), declared.sort(), `${platform.name} ${side}`);
    }
  }
});

test('indexes are those of officially built apps', () => {
  assert.equal(indexOf('aplite', 'malloc'), 161);
  assert.equal(indexOf('emery', 'speaker_stop'), 647);
  assert.equal(indexOf('basalt', 'gcolor_equal'), 613);
  assert.equal(indexOf('aplite', 'gcolor_equal'), 364);
  assert.equal(indexOf('basalt', 'graphics_text_draw'), undefined);
});

function stamp(platform: PlatformName, functions: string[], image?: string) {
  const { major, minor } = sdkVersionFor(platformNamed(platform), functions, Buffer.from(image ?? ''));
  return `${major}.${minor}`;
}

test('an app that uses nothing new is stamped 5.86, or 5.78 on aplite', () => {
  assert.deepEqual(
    PLATFORMS.map(({ name }) => stamp(name, ['window_create', 'not_in_the_table'])),
    ['5.78', '5.86', '5.86', '5.86', '5.86', '5.86', '5.86'],
  );
});

test('the newest function that is called sets the stamp', () => {
  assert.equal(stamp('emery', ['light_is_on', 'window_create']), '5.92');
  assert.equal(stamp('gabbro', ['light_is_on', 'health_service_peek_hrv_ppi_ms']), '5.106');
});

test('a changed function and a newer font raise the stamp too', () => {
  assert.equal(stamp('flint', ['speaker_stop']), '5.94');
  assert.equal(stamp('flint', ['speaker_play_tone']), '5.95');
  assert.equal(stamp('emery', [], '\0RESOURCE_ID_LECO_60_NUMBERS_AM_PM\0'), '5.88');
  assert.equal(stamp('basalt', [], '\0RESOURCE_ID_LECO_60_NUMBERS_AM_PM\0'), '5.86');
});
