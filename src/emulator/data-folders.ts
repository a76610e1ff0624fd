import { existsSync, readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { homePath } from '../config/home.js';
import { writeAtomically } from '../system/files.js';
import type { EnginePlan } from './plan.js';

/** PEBBLE_HOME may be a folder with other things in it, so `wipe` deletes only folders that hold this file. */
const MARK = 'emulator-data.json';
const LAYOUT_VERSION = 1;
/** The folder of `pebble phone`, beside those of the background emulators. */
export const FOREGROUND_PHONE = 'phone';

export function dataNameOf(plan: EnginePlan): string {
  return plan.engine === 'qemu' ? `${plan.platform}-qemu-${plan.sdk.version}` : `${plan.platform}-builtin`;
}

/** Makes, if need be, the folder where one watch and its phone keep their data. */
export function openDataFolder(name: string): string {
  const mark = homePath('emulators', name, MARK);
  if (!existsSync(mark)) writeAtomically(mark, `${JSON.stringify({ version: LAYOUT_VERSION })}\n`);
  return homePath('emulators', name);
}

/** Deletes the data of every watch and phone, or of those that ran one SDK's firmware. Links are not followed. */
export function wipeDataFolders(sdkVersion?: string): string[] {
  const root = homePath('emulators');
  const entries = existsSync(root) ? readdirSync(root, { withFileTypes: true }) : [];
  const names = entries
    .filter((entry) => entry.isDirectory() && existsSync(join(root, entry.name, MARK)))
    .map(({ name }) => name)
    .filter((name) => sdkVersion === undefined || name.endsWith(`-qemu-${sdkVersion}`));
  for (const folder of names.map((name) => join(root, name))) {
    // The mark goes last, so that a wipe cut short can be finished.
    for (const name of readdirSync(folder))
      if (name !== MARK) rmSync(join(folder, name), { recursive: true, force: true });
    rmSync(folder, { recursive: true, force: true });
  }
  return names;
}
