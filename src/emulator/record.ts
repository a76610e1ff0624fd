import { linkSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { homePath } from '../config/home.js';
import { errorCode, PebbleError, type Problem } from '../errors.js';
import type { NetworkPolicy } from '../phone/network.js';
import type { PlatformName } from '../platforms.js';
import { explainFileError, writeAtomically } from '../system/files.js';
import { isRecord } from '../system/json.js';
import type { EnginePlan } from './plan.js';

export const RECORD_VERSION = 1;
const OWNER_ONLY = 0o600;

/** What a background process is started with. It is on its command line, so it holds no secret. */
export interface EmulatorOrder {
  /** Random. Only a process that has it on its command line is ever signalled. */
  marker: string;
  /** Tells apart the installed copies of this tool. */
  build: string;
  plan: EnginePlan;
  network: NetworkPolicy;
}

/** A platform's state file. Whoever creates it is that platform's one emulator. */
export interface EmulatorRecord extends EmulatorOrder {
  version: number;
  pid: number;
  qemuPid?: number;
  port: number;
  /** Asked of whoever wants to command the process. */
  token: string;
  /** Left behind by a process that had to stop, for the next command to explain. */
  failure?: Problem;
}

export function recordFile(platform: PlatformName): string {
  return homePath('emulators', `${platform}.json`);
}

function isSound(record: Record<string, unknown>, platform: PlatformName): boolean {
  const within = (value: unknown, highest: number): boolean =>
    Number.isInteger(value) && Number(value) > 0 && Number(value) <= highest;
  const { plan } = record;
  return (
    record.version === RECORD_VERSION &&
    [record.pid, record.qemuPid ?? 1].every((pid) => within(pid, 2 ** 31 - 1)) &&
    within(record.port, 0xffff) &&
    [record.marker, record.token].every((text) => typeof text === 'string' && /^[\da-f]{16,}$/.test(text)) &&
    isRecord(plan) &&
    plan.platform === platform &&
    (plan.engine === 'builtin' || (plan.engine === 'qemu' && isRecord(plan.sdk)))
  );
}

export function parseRecord(text: string, platform: PlatformName): EmulatorRecord | 'damaged' {
  let record: unknown;
  try {
    record = JSON.parse(text);
  } catch {
    return 'damaged';
  }
  if (!isRecord(record)) return 'damaged';
  if (typeof record.version === 'number' && record.version > RECORD_VERSION) {
    throw new PebbleError(`The ${platform} emulator was started by a newer pebble.`, {
      where: { file: recordFile(platform) },
      hint: 'Stop it with that version, or delete this file.',
    });
  }
  return isSound(record, platform) ? (record as unknown as EmulatorRecord) : 'damaged';
}

export function readRecord(platform: PlatformName): EmulatorRecord | 'damaged' | undefined {
  try {
    return parseRecord(readFileSync(recordFile(platform), 'utf8'), platform);
  } catch (error) {
    if (errorCode(error) === 'ENOENT') return undefined;
    throw explainFileError(error, 'read', recordFile(platform));
  }
}

/** Whether the state file is still this emulator's. */
export function isCurrent({ plan, marker }: EmulatorOrder): boolean {
  try {
    const record = readRecord(plan.platform);
    return typeof record === 'object' && record.marker === marker;
  } catch {
    return false;
  }
}

/** Creates the state file, whole and in one step. False when another emulator has. */
export function claimRecord(record: EmulatorRecord): boolean {
  const file = recordFile(record.plan.platform);
  const draft = `${file}.${record.marker}.tmp`;
  const write = (path: string): void => writeFileSync(path, JSON.stringify(record), { mode: OWNER_ONLY, flag: 'wx' });
  try {
    mkdirSync(dirname(file), { recursive: true });
    write(draft);
    try {
      linkSync(draft, file);
    } catch {
      // Some file systems have no hard links. If the file exists, this fails as well.
      write(file);
    }
    return true;
  } catch (error) {
    if (errorCode(error) === 'EEXIST' && readRecord(record.plan.platform)) return false;
    throw explainFileError(error, 'write', file);
  } finally {
    rmSync(draft, { force: true });
  }
}

export function updateRecord(record: EmulatorRecord): void {
  if (isCurrent(record))
    writeAtomically(recordFile(record.plan.platform), JSON.stringify(record), { mode: OWNER_ONLY });
}

export function removeRecord(order: EmulatorOrder): void {
  if (isCurrent(order)) rmSync(recordFile(order.plan.platform), { force: true });
}
