import assert from 'node:assert/strict';
import { basename, join } from 'node:path';
import { buildFor, readPbw } from '../../src/formats/pbw.js';
import { type PlatformName, platformNamed } from '../../src/platforms.js';
import { UTC } from '../../src/simulator/device/calendar.js';
import { BUTTONS } from '../../src/simulator/device/device.js';
import { AppManager, LAUNCH_REASON } from '../../src/simulator/os/app-manager.js';
import { Buttons } from '../../src/simulator/os/buttons.js';
import { BuiltinWatch } from '../../src/simulator/watch.js';
import { pebble } from '../support/cli.js';
import { scratchFolder } from '../support/files.js';

export const APP_UUID = '5151aaaa-0000-4000-8000-000000000001';

/** Builds a project from its files with the real compiler. `pebbleObject` adds to package.json's. */
export async function buildApp(
  files: Parameters<typeof scratchFolder>[0],
  targetPlatforms: PlatformName[] = ['basalt'],
  pebbleObject = {},
) {
  const manifest = {
    displayName: 'Probe',
    uuid: APP_UUID,
    sdkVersion: '3',
    targetPlatforms,
    watchapp: { watchface: false },
    ...pebbleObject,
  };
  const root = scratchFolder({
    'package.json': { name: 'probe', author: 'Tests', version: '1.0.0', pebble: manifest },
    ...files,
  });
  const { code, output } = await pebble(['build'], { cwd: root });
  assert.equal(code, 0, output);
  return { root, pbw: join(root, 'build', `${basename(root)}.pbw`) };
}

/** Puts a bundle straight into a watch on a virtual clock, and runs it for 10 ms. */
export function runApp(
  path: string,
  platformName: PlatformName = 'basalt',
  { time = '2024-03-05T10:09:30Z', folder = undefined as string | undefined } = {},
) {
  const platform = platformNamed(platformName);
  const watch = new BuiltinWatch({ platform, dataFolder: folder, virtualTime: Date.parse(time), zone: UTC });
  const { device } = watch;
  const apps = device.use(AppManager);
  const logs: string[] = [];
  device.on('log', ({ text }) => logs.push(text.toString()));
  const pbw = readPbw(path);
  watch.install(buildFor(pbw, platform));
  watch.advance(10);
  return {
    watch,
    device,
    apps,
    logs,
    wait: (milliseconds: number) => watch.advance(milliseconds),
    screen: () => watch.screen(),
    launch() {
      apps.launch(pbw.uuid, { reason: LAUNCH_REASON.phone });
      watch.advance(10);
    },
    press(button: keyof typeof BUTTONS, held = 100, after = 600) {
      device.use(Buttons).hold(1 << BUTTONS[button]);
      watch.advance(held);
      device.use(Buttons).hold(0);
      watch.advance(after);
    },
    quit() {
      apps.closeForeground();
      watch.advance(10);
    },
  };
}
