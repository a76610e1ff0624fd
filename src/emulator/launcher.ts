import { spawn } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { createInterface } from 'node:readline';
import { homePath } from '../config/home.js';
import { PebbleError, UsageError } from '../errors.js';
import { packageFile } from '../package-root.js';
import { chosenNetwork, type NetworkPolicy } from '../phone/network.js';
import type { Platform, PlatformName } from '../platforms.js';
import { LOOPBACK } from '../system/listen.js';
import { askEmulator, type ControlReply, openControl, valueIn } from './control-channel.js';
import {
  bootSeconds,
  describePlan,
  type EngineFlags,
  type EngineName,
  type EngineWishes,
  engineWishes,
  planEngine,
  platformToEmulate,
  satisfies,
} from './plan.js';
import { type EmulatorOrder, type EmulatorRecord, readRecord } from './record.js';
import { findEmulator, hearFrom, type Note, runningEmulators, statusOf, stopEmulator } from './running.js';

/** Beyond the boot: unpacking the flash, and the phone's first words with the watch. */
const START_MARGIN_MS = 60_000;
const CONTROL_PAGE_LIMIT_MS = 15_000;
/** Each new try follows a race lost to another command. */
const MAX_TRIES = 4;

export interface EmulatorRequest extends EngineFlags {
  /** With none, the one emulator that is running. */
  platform?: string;
  /** Hears what the user should know, such as that an emulator was restarted. */
  note: Note;
  /** For what needs no answer from the watch. */
  evenIfBluetoothOff?: boolean;
}

export interface Emulator {
  /** Of its phone's developer connection. */
  url: string;
  platform: PlatformName;
  engine: EngineName;
  record: EmulatorRecord;
}

const backgroundScript = (): string => packageFile('dist', 'emulator.js');
const thisBuild = (): string => String(Math.floor(statSync(backgroundScript()).mtimeMs));
const newMarker = (): string => randomBytes(8).toString('hex');
const startLimitMs = (): number => bootSeconds() * 1000 + START_MARGIN_MS;

/** Resolves with its record once the watch is ready, or with undefined if another process got there first. */
function startProcess(order: EmulatorOrder): Promise<EmulatorRecord | undefined> {
  const child = spawn(process.execPath, [backgroundScript(), JSON.stringify(order)], {
    // A process holds on to its folder, so it must not be the user's project.
    cwd: tmpdir(),
    env: { ...process.env, PEBBLE_HOME: homePath() },
    detached: true,
    windowsHide: true,
    stdio: ['ignore', 'pipe', 'pipe'],
  });
  let said = '';
  let timer: NodeJS.Timeout;
  child.stderr.on('data', (text) => {
    said = (said + text).slice(-2000);
  });
  return new Promise<ControlReply>((resolve) => {
    const fail = (how: string): void => resolve({ problem: { message: `The emulator ${how}. ${said}`.trim() } });
    createInterface(child.stdout).once('line', (line) => resolve(JSON.parse(line)));
    child.on('error', (error) => fail(`could not be started: ${error.message}`));
    child.on('close', (code, signal) => fail(`ended while it was starting (${signal ?? `exit code ${code}`})`));
    timer = setTimeout(() => child.kill('SIGKILL'), startLimitMs());
  }).then(async (reply) => {
    clearTimeout(timer);
    child.stdout.destroy();
    child.stderr.destroy();
    child.unref();
    const left = 'problem' in reply && readRecord(order.plan.platform);
    if (typeof left === 'object' && left.marker === order.marker) await stopEmulator(left, true);
    return valueIn(reply) as EmulatorRecord | undefined;
  });
}

/** Why a running emulator cannot be used, if it cannot. */
function misfit(record: EmulatorRecord, wishes: EngineWishes, network?: NetworkPolicy): string | undefined {
  if (!satisfies(record.plan, wishes)) return `it runs with other options (${describePlan(record.plan)})`;
  if (network && network !== record.network) return `its phone's network is "${record.network}"`;
  return record.build === thisBuild() ? undefined : 'pebble has been updated';
}

async function reuseOrStart(
  platform: Platform,
  wishes: EngineWishes,
  { note, evenIfBluetoothOff }: EmulatorRequest,
): Promise<EmulatorRecord | undefined> {
  const network = chosenNetwork();
  const running = await findEmulator(platform.name, note);
  const reason = running && misfit(running, wishes, network);
  if (running && !reason) {
    const status = await statusOf(running);
    if (status?.bluetoothOff && !evenIfBluetoothOff) {
      throw new PebbleError(`The ${platform.name} emulator's Bluetooth is off, so its watch cannot be reached.`, {
        hint: 'Turn it on with `pebble emu-bt-connection`.',
      });
    }
    const isBooting = status?.state === 'starting';
    return (isBooting ? await hearFrom(running, askEmulator(running, startLimitMs(), 'ready')) : status) && running;
  }
  // Planned first, so that an impossible wish costs no running emulator.
  const plan = planEngine(platform, { ...wishes, engine: wishes.engine ?? running?.plan.engine }, note);
  if (running) {
    note(`Restarting the ${platform.name} emulator, since ${reason}.`);
    await stopEmulator(running);
  }
  if (plan.engine === 'qemu') note(`Starting the ${platform.name} emulator (${describePlan(plan)}).`);
  return startProcess({ marker: newMarker(), build: thisBuild(), plan, network: network ?? running?.network ?? 'all' });
}

async function onlyRunningPlatform(note: Note): Promise<string> {
  const platforms = (await runningEmulators(note)).map((record) => record.plan.platform);
  if (platforms.length > 1) {
    throw new UsageError(`Several emulators are running: ${platforms.join(', ')}.`, {
      hint: `Choose one, as in --emulator ${platforms[0]}.`,
    });
  }
  if (platforms[0]) return platforms[0];
  throw new PebbleError('No connection was given, and no emulator is running.', {
    hint: 'Start one with --emulator basalt, or name a connection such as --phone ADDRESS.',
  });
}

/** A platform's emulator, ready for use: the one that is running, or a new one. */
export async function reachEmulator(request: EmulatorRequest): Promise<Emulator> {
  const wishes = engineWishes(request);
  const platform = platformToEmulate(request.platform ?? (await onlyRunningPlatform(request.note)));
  for (let tries = 0; tries < MAX_TRIES; tries++) {
    const record = await reuseOrStart(platform, wishes, request);
    if (!record) continue;
    return { url: `ws://${LOOPBACK}:${record.port}/`, platform: platform.name, engine: record.plan.engine, record };
  }
  throw new PebbleError(`Other commands keep starting and stopping the ${platform.name} emulator.`, {
    hint: 'Let them finish, then try again.',
  });
}

/** Stops an emulator and starts one like it. Its apps and their data stay. */
export async function restartEmulator({ record }: Emulator): Promise<void> {
  await stopEmulator(record);
  await startProcess({ marker: newMarker(), build: thisBuild(), plan: record.plan, network: record.network });
}

/** The address of an emulator's control page, which it starts to serve now. */
export async function controlPageOf({ record }: Emulator, port?: number): Promise<string> {
  const url = await hearFrom(record, askEmulator(record, CONTROL_PAGE_LIMIT_MS, 'controlPage', port));
  if (url) return url;
  throw new PebbleError(`The ${record.plan.platform} emulator has stopped.`, { hint: 'Run the command again.' });
}

/** Hears the firmware's console and QEMU's own output, until the returned function is called. */
export async function followConsole({ record }: Emulator, onLine: (line: string) => void): Promise<() => void> {
  const stream = await hearFrom(record, openControl(record, 'console', undefined));
  // The end of the emulator is news for the connection to tell.
  if (stream)
    createInterface(stream)
      .on('line', onLine)
      .on('error', () => {});
  return () => stream?.destroy();
}
