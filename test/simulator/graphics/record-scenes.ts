// Records the scenes from real firmware: npx tsx test/simulator/graphics/record-scenes.ts PLATFORM HOST:PORT
import { setTimeout as sleep } from 'node:timers/promises';
import { connect } from '../../../src/connection/open.js';
import { readPbw } from '../../../src/formats/pbw.js';
import { writeWatchPng } from '../../../src/formats/watch-png.js';
import type { PlatformName } from '../../../src/platforms.js';
import { BUTTON_MASKS } from '../../../src/protocol/qemu.js';
import { installApp } from '../../../src/services/install.js';
import { followLogs } from '../../../src/services/logs.js';
import { takeScreenshot } from '../../../src/services/screenshot.js';
import { writeAtomically } from '../../../src/system/files.js';
import { fixture } from '../../support/files.js';
import { buildScenesApp, isFromScenesApp, isReportLine, REPORTS, SCENES } from './scenes-app.js';

const [platform, qemu, folder = fixture('scenes', platform), round = '0'] = process.argv.slice(2);
const connection = await connect({ qemu });
const lines: string[] = [];
let step = 'the start';
followLogs(connection, (entry) => {
  if (entry.text.includes('fault')) throw new Error(`${entry.text}, in ${step}`);
  if (entry.source === 'watch' && isFromScenesApp(entry.file)) lines.push(entry.text);
});

/** Whether the app logs `line` after the lines that it had logged at `since`. */
async function logs(line: string, since: number, seconds: number) {
  for (let left = 20 * seconds; left > 0 && !lines.includes(line, since); left--) await sleep(50);
  return lines.includes(line, since);
}

/** A busy emulator misses short presses, so this presses until the app answers. */
async function press(button: keyof typeof BUTTON_MASKS, answer: string) {
  const since = lines.length;
  for (let tries = 0; tries < 5 && !lines.includes('clicked', since); tries++) {
    for (const held of [BUTTON_MASKS[button], 0]) {
      connection.sendToQemu({ kind: 'buttons', held });
      await sleep(150);
    }
    await logs('clicked', since, 3);
  }
  if (!(await logs(answer, since, 30))) throw new Error(`The app does not answer in ${step}.`);
  await sleep(200);
}

await installApp(connection, readPbw(await buildScenesApp([platform as PlatformName])), {});
await logs('drawn', 0, 30);
await sleep(2000);
for (let left = Number(round); left > 0; left--) await press('up', 'drawn');
for (step of SCENES) {
  if (step !== SCENES[0]) await press('down', 'drawn');
  writeAtomically(`${folder}/${step}.png`, writeWatchPng(await takeScreenshot(connection)));
}
for (step of REPORTS) await press('select', 'end of report');
writeAtomically(`${folder}/reports.txt`, `${lines.filter(isReportLine).join('\n')}\n`);
await connection.close();
