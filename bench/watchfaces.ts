// Compares watchfaces on the built-in watch with real firmware, pixel by pixel, at the same moment of the same day.
//   npx tsx bench/watchfaces.ts PLATFORM QEMU_HOST:PORT PICTURES_FOLDER FACE.pbw...
// The second column needs an installed official SDK. A picture already in the folder is not taken again.
import { existsSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Connection } from '../src/connection/connection.js';
import { connect } from '../src/connection/open.js';
import { unpackBitmap } from '../src/formats/bitmap.js';
import { BLACK, type WatchImage } from '../src/formats/image.js';
import { buildFor, type Pbw, readPbw } from '../src/formats/pbw.js';
import { readWatchPng, writeWatchPng } from '../src/formats/watch-png.js';
import { type PlatformName, platformNamed } from '../src/platforms.js';
import { installApp } from '../src/services/install.js';
import { takeScreenshot } from '../src/services/screenshot.js';
import { getTime, setTime, zoneAt } from '../src/services/time.js';
import { UTC } from '../src/simulator/device/calendar.js';
import { BuiltinWatch } from '../src/simulator/watch.js';
import { writeAtomically } from '../src/system/files.js';

const START = Date.parse('2024-03-05T10:09:10Z') / 1000;
/** Long enough for the install, and for opening animations to end. */
const SETTLING_SECONDS = 8;

const [platformName = '', qemu = '', folder = '', ...paths] = process.argv.slice(2);
const platform = platformNamed(platformName as PlatformName);

async function onFirmware(connection: Connection, pbw: Pbw): Promise<WatchImage> {
  connection.sendToQemu({ kind: 'battery', percent: 100, charging: false });
  connection.sendToQemu({ kind: 'timeFormat', is24Hour: true });
  setTime(connection, START - 5, zoneAt(0));
  await installApp(connection, pbw, {});
  setTime(connection, START, zoneAt(0));
  await sleep(1000);
  while ((await getTime(connection)) < START + SETTLING_SECONDS) await sleep(50);
  await sleep(300);
  return takeScreenshot(connection);
}

function onBuiltinWatch(pbw: Pbw, realFonts: boolean): WatchImage {
  const watch = new BuiltinWatch({ platform, virtualTime: 1000 * START, zone: UTC, realFonts });
  watch.install(buildFor(pbw, platform));
  watch.advance(1000 * SETTLING_SECONDS + 350);
  return watch.screen();
}

function percentEqual(real: WatchImage, ours: WatchImage): number {
  return (
    (100 * ours.pixels.filter((color, at) => (color | BLACK) === ((real.pixels[at] ?? 0) | BLACK)).length) /
    ours.pixels.length
  );
}

function median(values: number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  return ((sorted[(sorted.length - 1) >> 1] ?? 0) + (sorted[sorted.length >> 1] ?? 0)) / 2;
}

function printRow(label: string, percentages: number[]): void {
  console.log(`${percentages.map((value) => `${value.toFixed(2)}%`.padStart(11)).join('')}  ${label}`);
}

let connection: Connection | undefined;
const rows: number[][] = [];
console.log('  stand-ins real fonts');
for (const path of paths) {
  const [pbw, name] = [readPbw(path), basename(path, '.pbw')];
  const picture = (kind: string): string => join(folder, `${name}.${kind}.png`);
  if (!existsSync(picture('firmware'))) {
    connection ??= await connect({ qemu });
    writeAtomically(picture('firmware'), writeWatchPng(await onFirmware(connection, pbw)));
  }
  const real = unpackBitmap(readWatchPng(readFileSync(picture('firmware'))));
  const row = [false, true].map((realFonts) => {
    const ours = onBuiltinWatch(pbw, realFonts);
    writeAtomically(picture(realFonts ? 'real-fonts' : 'stand-ins'), writeWatchPng(ours));
    return percentEqual(real, ours);
  });
  rows.push(row);
  printRow(name, row);
}
printRow(
  `median of ${rows.length}`,
  [0, 1].map((column) => median(rows.map((row) => row[column] ?? 0))),
);
await connection?.close();
