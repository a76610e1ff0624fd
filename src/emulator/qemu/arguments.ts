import { join } from 'node:path';
import type { PlatformName } from '../../platforms.js';
import { compareSdkVersions } from '../../sdk/official.js';
import type { QemuPlan } from '../plan.js';

/** QEMU runs in the data folder, so that no path of the user's has to survive its comma-separated options. */
export const PROGRAM_FLASH = 'firmware.bin';
export const STORAGE_FLASH = 'storage.bin';

/** From this version on, QEMU takes the firmware as a kernel. */
const FIRST_MODERN_QEMU = 7;

interface Board {
  machine: string;
  cpu: string;
  storage: 'pflash' | 'mtd';
  audio?: boolean;
  /** The last SDK whose firmware is for this board, if a later board replaced it. */
  lastSdk?: string;
}

const BOARDS: Record<PlatformName, readonly Board[]> = {
  aplite: [{ machine: 'pebble-bb2', cpu: 'cortex-m3', storage: 'mtd' }],
  basalt: [{ machine: 'pebble-snowy-bb', cpu: 'cortex-m4', storage: 'pflash' }],
  chalk: [{ machine: 'pebble-s4-bb', cpu: 'cortex-m4', storage: 'pflash' }],
  diorite: [{ machine: 'pebble-silk-bb', cpu: 'cortex-m4', storage: 'mtd' }],
  emery: [
    { machine: 'pebble-robert-bb', cpu: 'cortex-m4', storage: 'pflash', lastSdk: '4.8.999' },
    { machine: 'pebble-snowy-emery-bb', cpu: 'cortex-m4', storage: 'pflash', lastSdk: '4.9.148' },
    { machine: 'pebble-emery', cpu: 'cortex-m33', storage: 'mtd', audio: true },
  ],
  flint: [
    { machine: 'pebble-silk-bb', cpu: 'cortex-m4', storage: 'mtd', lastSdk: '4.9.148' },
    { machine: 'pebble-flint', cpu: 'cortex-m4', storage: 'mtd', audio: true },
  ],
  gabbro: [
    { machine: 'pebble-spalding-gabbro-bb', cpu: 'cortex-m4', storage: 'pflash', lastSdk: '4.9.148' },
    { machine: 'pebble-gabbro', cpu: 'cortex-m33', storage: 'mtd' },
  ],
};

export interface Launch {
  qemuMajor: number;
  /** Ports on which we listen. QEMU connects to them, so it has none open for anyone else to reach. */
  controlPort: number;
  consolePort: number;
  window: boolean;
  marker: string;
}

function boardOf({ platform, sdk }: QemuPlan): Board {
  const fits = ({ lastSdk }: Board): boolean => !lastSdk || compareSdkVersions(sdk.version, lastSdk) <= 0;
  return BOARDS[platform].find(fits) as Board;
}

function flashArguments({ storage }: Board, modern: boolean): string[] {
  const drive = (options: string, file: string): string[] => ['-drive', `${options},format=raw,file=${file}`];
  return [
    ...(modern ? ['-kernel', PROGRAM_FLASH] : drive('if=pflash', PROGRAM_FLASH)),
    ...drive(modern && storage === 'pflash' ? 'if=none,id=spi-flash' : `if=${storage}`, STORAGE_FLASH),
  ];
}

function displayArguments(plan: QemuPlan, window: boolean, modern: boolean): string[] {
  if (window) return modern ? ['-display', 'sdl,show-cursor=on'] : [];
  const keymaps = join(plan.sdk.folder, 'toolchain', 'lib', 'pc-bios');
  return ['-display', 'none', ...(plan.vnc ? ['-L', keymaps, '-vnc', '127.0.0.1:1,to=99'] : [])];
}

export function qemuArguments(plan: QemuPlan, launch: Launch): string[] {
  const board = boardOf(plan);
  const modern = launch.qemuMajor >= FIRST_MODERN_QEMU;
  const serialPort = (port: number): string => `tcp:127.0.0.1:${port},${modern ? 'nodelay=on' : 'nodelay'}`;
  const speaker = process.platform === 'darwin' ? 'coreaudio' : 'sdl';
  return [
    ['-name', `${plan.platform} ${launch.marker}`],
    ['-machine', board.machine, '-cpu', board.cpu, '-rtc', 'base=localtime'],
    ['-serial', 'null', '-serial', serialPort(launch.controlPort), '-serial', serialPort(launch.consolePort)],
    ['-qmp', 'stdio'],
    flashArguments(board, modern),
    displayArguments(plan, launch.window, modern),
    board.audio ? ['-audio', `driver=${launch.window ? speaker : 'none'},id=audio0`] : [],
  ].flat();
}
