import { createHash } from 'node:crypto';
import { existsSync, statSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { homePath } from '../../config/home.js';
import { messageOf, type Warn } from '../../errors.js';
import { packageFile } from '../../package-root.js';
import type { Platform } from '../../platforms.js';
import { activeSdk, type SdkPlatformFiles, sdkPlatformFiles, sdkPlatforms } from '../../sdk/official.js';
import { readBytes, writeAtomically } from '../../system/files.js';
import { findFirmwareFonts } from './firmware-fonts.js';

/** A PBF file by its font's key, without the prefix. */
export type FontSource = (key: string) => Buffer | undefined;

const CACHE_VERSION = 1;
/** Written last, so that a folder without it is known to be unfinished. */
const COMPLETE = 'complete';

function folderSource(folder: string): FontSource {
  return (key) => {
    const path = join(folder, `${key}.pbf`);
    return /^[A-Z0-9_]+$/.test(key) && existsSync(path) ? readBytes(path) : undefined;
  };
}

export const standInFonts: FontSource = folderSource(packageFile('fonts'));

function cacheFolder({ microFlash, spiFlash }: SdkPlatformFiles): string {
  const identity = [microFlash, spiFlash].map((path) => [path, statSync(path).size, statSync(path).mtimeMs]);
  const digest = createHash('sha256').update(JSON.stringify(identity)).digest('hex');
  return homePath('cache', 'fonts', `v${CACHE_VERSION}-${digest.slice(0, 16)}`);
}

function extractFonts({ microFlash, spiFlash }: SdkPlatformFiles, folder: string): void {
  const bzip2: { decode(packed: Buffer): Buffer } = createRequire(import.meta.url)('seek-bzip');
  for (const [key, pbf] of findFirmwareFonts(readBytes(microFlash), bzip2.decode(readBytes(spiFlash))))
    writeAtomically(join(folder, `${key}.pbf`), pbf);
  writeAtomically(join(folder, COMPLETE), '');
}

/**
 * The real fonts of the active official SDK, which are taken from its firmware once and then cached.
 * Stand-ins fill in for fonts that it lacks, and for all of them when there is no SDK.
 */
export function bestFonts(platform: Platform, warn: Warn): FontSource {
  const sdk = activeSdk();
  const available = sdk ? sdkPlatforms(sdk, 'spiFlash') : [];
  // The watches share their fonts, so the newest that this SDK knows will do for a later one.
  const donor = available.includes(platform) ? platform : available.at(-1);
  if (!sdk || !donor) return standInFonts;
  try {
    const files = sdkPlatformFiles(sdk, donor);
    const folder = cacheFolder(files);
    if (!existsSync(join(folder, COMPLETE))) extractFonts(files, folder);
    const real = folderSource(folder);
    return (key) => real(key) ?? standInFonts(key);
  } catch (error) {
    warn({
      message: `The fonts of SDK ${sdk.version} cannot be used, so text is drawn with stand-ins. ${messageOf(error)}`,
      hint: `If the SDK is damaged, run \`pebble sdk install ${sdk.version}\` again.`,
    });
    return standInFonts;
  }
}
