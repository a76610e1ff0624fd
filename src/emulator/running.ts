// Finds and stops background processes, and clears up after those that ended badly.
import { rmSync } from 'node:fs';
import { PebbleError } from '../errors.js';
import { PLATFORM_NAMES, type PlatformName } from '../platforms.js';
import { askEmulator, type EmulatorStatus } from './control-channel.js';
import { awaitExit, exists, isOurs, killIfOurs } from './own-process.js';
import { type EmulatorRecord, readRecord, recordFile, removeRecord } from './record.js';

/** Longer than an app's JavaScript may keep the process busy. */
const ANSWER_LIMIT_MS = 15_000;
const GLANCE_LIMIT_MS = 1000;
const STOP_LIMIT_MS = 3000;

export type Note = (line: string) => void;

/** It is asked first, since reading another process's command line is slow on some systems. */
async function isLive(record: EmulatorRecord): Promise<boolean> {
  if (!exists(record.pid)) return false;
  return (await succeeds(askEmulator(record, GLANCE_LIMIT_MS, 'status'))) || isOurs(record.pid, record.marker);
}

function succeeds(attempt: Promise<unknown>): Promise<boolean> {
  return attempt.then(
    () => true,
    () => false,
  );
}

async function clearAway(record: EmulatorRecord, note: Note): Promise<void> {
  const name = `The last ${record.plan.platform} emulator`;
  // One that has failed may still be telling its tools why.
  await awaitExit(record.pid, record.marker);
  await killIfOurs(record.pid, record.marker);
  const hadOrphan = await killIfOurs(record.qemuPid, record.marker);
  removeRecord(record);
  if (record.failure) note(`${name} stopped: ${record.failure.message}`);
  else note(`${name} ended without clearing up.${hadOrphan ? ' Its QEMU has now been stopped.' : ''}`);
}

/** The record of a platform's emulator, if its process is alive. Anything else is explained and removed. */
export async function findEmulator(platform: PlatformName, note: Note): Promise<EmulatorRecord | undefined> {
  const record = readRecord(platform);
  if (record === 'damaged') {
    // An emulator watches its state file, and has stopped by itself if this one was its own.
    rmSync(recordFile(platform), { force: true });
    note(`The ${platform} emulator's state file was damaged, and has been removed.`);
  } else if (record && !record.failure && (await isLive(record))) {
    return record;
  } else if (record) {
    await clearAway(record, note);
  }
  return undefined;
}

export async function runningEmulators(note: Note = () => {}): Promise<EmulatorRecord[]> {
  const records = await Promise.all(PLATFORM_NAMES.map((platform) => findEmulator(platform, note)));
  return records.filter((record) => record !== undefined);
}

/** Asks an emulator something. Undefined if it ended meanwhile; an error if it is there but silent. */
export async function hearFrom<Answer>(record: EmulatorRecord, asking: Promise<Answer>): Promise<Answer | undefined> {
  try {
    return await asking;
  } catch (error) {
    if (error instanceof PebbleError) throw error;
    if (await awaitExit(record.pid, record.marker)) return undefined;
    const message = `The ${record.plan.platform} emulator (process ${record.pid}) does not answer.`;
    throw new PebbleError(message, { hint: 'Run `pebble kill`, then try again.', cause: error });
  }
}

export function statusOf(record: EmulatorRecord): Promise<EmulatorStatus | undefined> {
  return hearFrom(record, askEmulator(record, ANSWER_LIMIT_MS, 'status'));
}

/** Asks it to stop unless `force` is set, and kills what is then left of it. */
export async function stopEmulator(record: EmulatorRecord, force = false): Promise<void> {
  const agreed = !force && (await succeeds(askEmulator(record, STOP_LIMIT_MS, 'stop')));
  if (agreed) await awaitExit(record.pid, record.marker);
  await killIfOurs(record.pid, record.marker);
  // It may have started its QEMU since the record was read.
  const latest = readRecord(record.plan.platform);
  await killIfOurs((typeof latest === 'object' && latest.qemuPid) || record.qemuPid, record.marker);
  removeRecord(record);
}
