import assert from 'node:assert/strict';
import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { readPbw } from '../../src/formats/pbw.js';
import { readResourcePack } from '../../src/formats/resource-pack.js';
import { PLATFORM_NAMES } from '../../src/platforms.js';
import { pebble } from '../support/cli.js';
import { fixture, scratchFolder } from '../support/files.js';
import { dejaVu } from '../support/resources.js';

test("a project with every kind of resource builds to the official SDK's packs on all seven platforms", async () => {
  const fonts = ['DejaVuSans', 'DejaVuSerif-Bold'].map((name) => [`vectors/resources/${name}.ttf`, dejaVu(name)]);
  const cwd = join(scratchFolder(Object.fromEntries(fonts)), 'vectors');
  cpSync(fixture('resources'), cwd, { recursive: true });
  const { code, output } = await pebble(['build'], { cwd });
  assert.equal(code, 0, output);

  const { builds } = readPbw(join(cwd, 'build', 'vectors.pbw'));
  assert.deepEqual(
    builds.map(({ platform }) => platform),
    PLATFORM_NAMES,
  );
  for (const { platform, resources, layouts, header } of builds) {
    const expected = readFileSync(fixture('resources', 'expected', `${platform}.pbpack`));
    const [ours, theirs] = [resources, expected].map((pack) => readResourcePack(pack));
    const differing = theirs.flatMap((data, index) => (ours[index]?.equals(data) ? [] : index + 1));
    assert.deepEqual(differing, [], `resource ids on ${platform}`);
    assert.ok(resources.equals(expected), platform);
    assert.deepEqual(layouts, { resources: { 'app://images/PIN': 2, 'app://images/GLANCE': 4 } });
    const tinyIconOfPin = theirs[0].readUInt32LE(4 + 12 * 2);
    assert.equal(header.iconResourceId, tinyIconOfPin);
  }
});
