import { existsSync, readdirSync, realpathSync } from 'node:fs';
import { homedir } from 'node:os';
import { basename, join, resolve } from 'node:path';
import { homePath } from '../config/home.js';
import { setting } from '../config/settings.js';
import { PebbleError } from '../errors.js';
import { PLATFORMS, type Platform } from '../platforms.js';
import { findProgram, isExecutable } from '../system/find-program.js';

/** An official Pebble SDK on this machine. It is optional: it supplies QEMU, real firmware and the system fonts. */
export interface OfficialSdk {
  version: string;
  /** The folder that holds sdk-core/ and, if there is one, toolchain/. */
  folder: string;
  /** The official tool's SDKs are used, and never changed. */
  installedBy: 'us' | 'official tool';
}

/** Where an SDK keeps one platform's files. They are not checked for existence. */
export interface SdkPlatformFiles {
  includeFolder: string;
  library: string;
  microFlash: string;
  /** Compressed with bzip2. */
  spiFlash: string;
  layouts: string;
}

/** The official tool's link to the SDK that it has active. */
const ACTIVE_LINK = 'current';
const QEMU = 'qemu-pebble';

export function ownSdksFolder(): string {
  return homePath('SDKs');
}

function officialToolSdksFolder(): string {
  if (process.platform === 'darwin') return join(homedir(), 'Library', 'Application Support', 'Pebble SDK', 'SDKs');
  const legacy = join(homedir(), '.pebble-sdk');
  if (existsSync(legacy)) return join(legacy, 'SDKs');
  return join(process.env.XDG_DATA_HOME || join(homedir(), '.local', 'share'), 'pebble-sdk', 'SDKs');
}

function sdksIn(parent: string, installedBy: OfficialSdk['installedBy']): OfficialSdk[] {
  let names: string[];
  try {
    names = readdirSync(parent);
  } catch {
    return [];
  }
  return names
    .filter((name) => name !== ACTIVE_LINK && !name.startsWith('.'))
    .map((version) => ({ version, folder: join(parent, version), installedBy }))
    .filter(({ folder }) => existsSync(join(folder, 'sdk-core', 'manifest.json')));
}

/** Negative when `a` is the older: 4.9 < 4.9.77 < 4.10, and 4.0-beta2 < 4.0. */
export function compareSdkVersions(a: string, b: string): number {
  const compare = (x = '', y = ''): number => x.localeCompare(y, 'en', { numeric: true });
  const [[aRelease, aPreview], [bRelease, bPreview]] = [a.split('-'), b.split('-')];
  return compare(aRelease, bRelease) || Number(!aPreview) - Number(!bPreview) || compare(aPreview, bPreview);
}

/** PEBBLE_HOME, or a link in it, may lead to the official tool's SDKs, which are not ours to delete. */
function ownsSdksFolder(): boolean {
  const realPath = (path: string): string => (existsSync(path) ? realpathSync(path) : path);
  return realPath(ownSdksFolder()) !== realPath(officialToolSdksFolder());
}

/** Newest first. Where both tools have installed a version, ours is the one listed. */
export function installedSdks(): OfficialSdk[] {
  const ours = ownsSdksFolder() ? sdksIn(ownSdksFolder(), 'us') : [];
  const sdks = [...sdksIn(officialToolSdksFolder(), 'official tool'), ...ours];
  const byVersion = new Map(sdks.map((sdk) => [sdk.version, sdk]));
  return [...byVersion.values()].sort((a, b) => compareSdkVersions(b.version, a.version));
}

/** The installed SDK that the user named. */
export function requireSdk(version: string): OfficialSdk {
  const sdks = installedSdks();
  const sdk = sdks.find((installed) => installed.version === version);
  if (sdk) return sdk;
  const others = sdks.length > 0 ? ` Installed: ${sdks.map((other) => other.version).join(', ')}.` : '';
  throw new PebbleError(`SDK ${version} is not installed.`, {
    hint: `Run \`pebble sdk install ${version}\`.${others}`,
  });
}

function officialToolsChoice(): string | undefined {
  try {
    return basename(realpathSync(join(officialToolSdksFolder(), ACTIVE_LINK)));
  } catch {
    return undefined;
  }
}

/** The one chosen by `pebble sdk activate`, else the one that the official tool has active, else the newest. */
export function activeSdk(): OfficialSdk | undefined {
  const sdks = installedSdks();
  const named = (version?: string): OfficialSdk | undefined => sdks.find((sdk) => sdk.version === version);
  return named(setting('active-sdk')) ?? named(officialToolsChoice()) ?? sdks[0];
}

export function sdkPlatformFiles(sdk: OfficialSdk, platform: Platform): SdkPlatformFiles {
  const folder = join(sdk.folder, 'sdk-core', 'pebble', platform.name);
  return {
    includeFolder: join(folder, 'include'),
    library: join(folder, 'lib', 'libpebble.a'),
    microFlash: join(folder, 'qemu', 'qemu_micro_flash.bin'),
    spiFlash: join(folder, 'qemu', 'qemu_spi_flash.bin.bz2'),
    layouts: join(folder, 'qemu', 'layouts.json'),
  };
}

/** The platforms for which an SDK has a certain file. */
export function sdkPlatforms(sdk: OfficialSdk, file: keyof SdkPlatformFiles): Platform[] {
  return PLATFORMS.filter((platform) => existsSync(sdkPlatformFiles(sdk, platform)[file]));
}

/** A program of the SDK's toolchain, such as qemu-pebble or arm-none-eabi-gdb. */
export function sdkProgram(sdk: OfficialSdk, name: string): string | undefined {
  const toolchain = join(sdk.folder, 'toolchain');
  return findProgram(name, [join(toolchain, 'bin'), join(toolchain, 'arm-none-eabi', 'bin')]);
}

/** Pebble's QEMU: the one that the setting names, else the SDK's, else one on PATH. */
export function findQemu(sdk: OfficialSdk | undefined): string | undefined {
  const configured = setting('qemu-path');
  if (!configured) return (sdk && sdkProgram(sdk, QEMU)) ?? findProgram(QEMU);
  const program = isExecutable(configured) ? resolve(configured) : findProgram(configured);
  if (program) return program;
  throw new PebbleError(`The setting qemu-path (PEBBLE_QEMU_PATH) names ${configured}, which is not a program.`, {
    hint: `Set it to the path of ${QEMU}, or remove it.`,
  });
}
