import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { UsageError } from '../errors.js';
import { takeScreenshot } from '../services/screenshot.js';
import { screenshotToPng } from '../services/screenshot-png.js';
import { openInBrowser } from '../system/desktop.js';
import { writeAtomically } from '../system/files.js';
import { print } from '../ui/output.js';
import { startProgress } from '../ui/progress.js';
import { type ConnectionFlags, withWatch } from './connect.js';

export interface ScreenshotFlags extends ConnectionFlags {
  correction: boolean;
  open: boolean;
  scale?: number;
  allPlatforms?: boolean;
  gifAllPlatforms?: boolean;
  gifFps?: number;
  at?: string;
}

/** The local time, as 2030-01-31_18-00-00. */
export function fileStamp(now = new Date()): string {
  const local = new Date(now.getTime() - now.getTimezoneOffset() * 60_000);
  return local.toISOString().slice(0, 19).replace('T', '_').replaceAll(':', '-');
}

/** Two screenshots within a second must not share a name. */
function unusedName(): string {
  const stem = `pebble_screenshot_${fileStamp()}`;
  let name = `${stem}.png`;
  for (let copy = 2; existsSync(name); copy++) name = `${stem}_${copy}.png`;
  return name;
}

export function screenshot(file: string | undefined, flags: ScreenshotFlags): Promise<void> {
  if (flags.at !== undefined) {
    throw new UsageError('--at goes with --all-platforms.', {
      hint: "Set a running emulator's clock with `pebble emu-set-time`.",
    });
  }
  if (file !== undefined && !/\.png$/i.test(file) && existsSync(file)) {
    throw new UsageError(`${file} exists, and its name is not a PNG file's.`, {
      hint: 'Give a name for the picture, such as watch.png.',
    });
  }
  return withWatch(flags, async ({ connection, watch }) => {
    const progress = await startProgress('Taking a screenshot...');
    const screen = await takeScreenshot(connection, (received, total) =>
      progress.update(`${Math.floor((100 * received) / total)}%`),
    ).finally(progress.stop);
    const path = file ?? unusedName();
    const { correction, scale } = flags;
    writeAtomically(path, screenshotToPng(screen, { round: watch.platform?.round, correction, scale }));
    print(`Saved screenshot to ${path}`);
    if (flags.open && process.stdout.isTTY) openInBrowser(resolve(path));
  });
}
