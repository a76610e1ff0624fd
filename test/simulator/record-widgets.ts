// Records the widget scenes from real firmware: npx tsx test/simulator/record-widgets.ts PLATFORM HOST:PORT
// A busy computer makes QEMU miss presses, so look at the pictures afterwards.
import { setTimeout as sleep } from 'node:timers/promises';
import { connect } from '../../src/connection/open.js';
import { readPbw } from '../../src/formats/pbw.js';
import { type PlatformName, platformNamed } from '../../src/platforms.js';
import { BUTTON_MASKS } from '../../src/protocol/qemu.js';
import { installApp } from '../../src/services/install.js';
import { takeScreenshot } from '../../src/services/screenshot.js';
import { screenshotToPng } from '../../src/services/screenshot-png.js';
import { writeAtomically } from '../../src/system/files.js';
import { fixture } from '../support/files.js';
import { buildWidgetsApp, WIDGET_SCENES } from './widget-scenes.js';

const [platform, qemu] = process.argv.slice(2) as [PlatformName, string];
const connection = await connect({ qemu });
await installApp(connection, readPbw(await buildWidgetsApp([platform])), {});
for (const [name, buttons] of Object.entries(WIDGET_SCENES)) {
  await sleep(2000);
  for (const button of buttons) {
    connection.sendToQemu({ kind: 'buttons', held: BUTTON_MASKS[button] });
    await sleep(120);
    connection.sendToQemu({ kind: 'buttons', held: 0 });
    await sleep(1500);
  }
  const options = { correction: false, round: platformNamed(platform).round };
  writeAtomically(
    fixture('widgets', `${platform}-${name}.png`),
    screenshotToPng(await takeScreenshot(connection), options),
  );
  connection.sendToQemu({ kind: 'tap', axis: 'x', direction: 1 });
}
await connection.close();
