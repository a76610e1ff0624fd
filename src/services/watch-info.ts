import type { Connection } from '../connection/connection.js';
import type { Step } from '../connection/errors.js';
import { type Platform, platformOfHardware } from '../platforms.js';
import { FACTORY_REGISTRY, FIRMWARE_FLAGS, WATCH_VERSION } from '../protocol/system.js';

export interface WatchInfo {
  /** Undefined for hardware newer than this tool. */
  platform: Platform | undefined;
  hardwareId: number;
  /** Such as "v4.3" or "v3.12.3-1-gd95a1ec". */
  firmware: string;
  /** Major, minor and patch; undefined when the tag holds no version. */
  firmwareVersion: [number, number, number] | undefined;
  inRecovery: boolean;
  board: string;
  serial: string;
  bluetoothAddress: string;
  language: string;
  capabilities: bigint;
}

export interface WatchModel {
  /** The firmware's WatchInfoColor. */
  id: number;
  name: string;
}

/** Each watch, then its finishes by id. */
const MODELS: Record<string, Record<number, string>> = {
  Pebble: { 1: 'black', 2: 'white', 3: 'red', 4: 'orange', 5: 'gray', 8: 'blue', 9: 'green', 10: 'pink' },
  'Pebble Steel': { 6: 'stainless steel', 7: 'matte black' },
  'Pebble Time': { 11: 'white', 12: 'black', 13: 'red' },
  'Pebble Time Steel': { 14: 'silver', 15: 'black', 16: 'gold' },
  'Pebble Time Round': {
    17: 'silver, 14 mm',
    18: 'black, 14 mm',
    19: 'silver, 20 mm',
    20: 'black, 20 mm',
    21: 'rose gold, 14 mm',
  },
  'Pebble 2 SE': { 24: 'black', 26: 'white' },
  'Pebble 2 HR': { 25: 'black', 27: 'lime', 28: 'flame', 29: 'white', 30: 'aqua' },
  'Pebble 2 Duo': { 34: 'black', 35: 'white' },
  'Pebble Time 2': {
    31: 'black',
    32: 'silver',
    33: 'gold',
    36: 'black and grey',
    37: 'black and red',
    38: 'silver and blue',
    39: 'silver and grey',
  },
  'Pebble Round 2': { 40: 'black, 20 mm', 41: 'silver, 20 mm', 42: 'gold, 14 mm', 43: 'silver, 14 mm' },
};

function versionStep(connection: Connection): Step {
  const hint = connection.hasPhone
    ? 'Check that the phone is connected to the watch, then turn its developer connection off and on.'
    : 'Check that the watch is on, and that no phone or other command is connected to it: it talks to one at a time.';
  return { waitingFor: 'the watch to answer the version request', seconds: 15, hint };
}

/** A watch that is still booting drops what it is sent, so the question is repeated. */
const ASK_AGAIN_MS = 2000;

export async function getWatchInfo(connection: Connection): Promise<WatchInfo> {
  const asking = setInterval(() => connection.send(WATCH_VERSION, { kind: 'get' }), ASK_AGAIN_MS);
  const reply = await connection
    .request(WATCH_VERSION, { kind: 'get' }, versionStep(connection))
    .finally(() => clearInterval(asking));
  const { tag, hardware, flags } = reply.running;
  const numbers = /^v?(\d+)\.(\d+)(?:\.(\d+))?/.exec(tag);
  return {
    platform: platformOfHardware(hardware),
    hardwareId: hardware,
    firmware: tag,
    firmwareVersion: numbers ? [Number(numbers[1]), Number(numbers[2]), Number(numbers[3] ?? 0)] : undefined,
    inRecovery: (flags & FIRMWARE_FLAGS.recovery) !== 0,
    board: reply.board,
    serial: reply.serial,
    bluetoothAddress: Buffer.from(reply.bluetoothAddress).reverse().toString('hex').replace(/..\B/g, '$&:'),
    language: reply.language ?? '',
    capabilities: reply.capabilities ?? 0n,
  };
}

/** Undefined when the watch does not say, as emulators do not. */
export async function getWatchModel(connection: Connection): Promise<WatchModel | undefined> {
  const step = { waitingFor: 'the watch to name its model', seconds: 10 };
  const reply = await connection.request(FACTORY_REGISTRY, { kind: 'read', key: 'mfg_color' }, step);
  const id = reply.kind === 'value' && reply.value.length === 4 ? reply.value.readUInt32BE() : 0;
  const model = Object.entries(MODELS).find(([, finishes]) => id in finishes);
  return model && { id, name: `${model[0]} (${model[1][id]})` };
}
