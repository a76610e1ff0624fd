import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { unzipSync } from 'fflate';
import { readAppBinary } from '../../src/formats/app-binary.js';
import { type PlatformName, platformNamed } from '../../src/platforms.js';
import { FIRMWARE_API } from '../../src/simulator/api/all.js';
import { UTC } from '../../src/simulator/device/calendar.js';
import { BUTTONS, Device } from '../../src/simulator/device/device.js';
import { Flash } from '../../src/simulator/device/flash.js';
import { AppManager, LAUNCH_REASON } from '../../src/simulator/os/app-manager.js';
import { InstalledApps } from '../../src/simulator/os/installed-apps.js';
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
  pbw: string,
  platform: PlatformName = 'basalt',
  { time = '2024-03-05T10:09:30Z', folder = undefined as string | undefined } = {},
) {
  const flash = new Flash(folder, (error) => assert.ifError(error));
  const device = new Device(platformNamed(platform), FIRMWARE_API, flash, Date.parse(time), UTC);
  const logs: string[] = [];
  device.on('log', ({ text }) => logs.push(text.toString()));

  const files = unzipSync(readFileSync(pbw));
  const part = (name: string) => files[`${platform}/${name}`] && Buffer.from(files[`${platform}/${name}`]);
  const { uuid, name, flags } = readAppBinary(part('pebble-app.bin')).header;
  const installed = device.use(InstalledApps);
  installed.list(uuid, name, flags);
  installed.store(uuid, 'app', part('pebble-app.bin'));
  installed.store(uuid, 'worker', part('pebble-worker.bin'));
  installed.store(uuid, 'resources', part('app_resources.pbpack'));

  const apps = device.use(AppManager);
  const wait = (milliseconds: number) => device.clock.advance(milliseconds);
  const launch = () => {
    apps.launch(uuid, { reason: LAUNCH_REASON.phone });
    wait(10);
  };
  launch();
  return {
    device,
    apps,
    logs,
    wait,
    launch,
    screen: () => device.display.screen,
    press(button: keyof typeof BUTTONS, held = 100, after = 600) {
      device.emit('button', BUTTONS[button], true);
      wait(held);
      device.emit('button', BUTTONS[button], false);
      wait(after);
    },
    quit() {
      apps.closeForeground();
      wait(10);
    },
  };
}
