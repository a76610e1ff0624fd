import { createHash } from 'node:crypto';
import { existsSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { homePath } from '../../config/home.js';
import { messageOf, type Warn } from '../../errors.js';
import { bunzip2 } from '../../formats/bzip2.js';
import { packageFile } from '../../package-root.js';
import type { Platform } from '../../platforms.js';
import { activeSdk, type SdkPlatformFiles, sdkPlatformFiles, sdkPlatforms } from '../../sdk/official.js';
import { readBytes, writeAtomically } from '../../system/files.js';
import { findFirmwareFonts } from './firmware-fonts.js';
import { type GlyphSet, readGlyphSet } from './font.js';

/** Reads a font by its key, without the prefix. */
export type FontSource = (key: string) => GlyphSet | undefined;

const CACHE_VERSION = 1;
const LARGEST_FLASH = 128 * 1024 * 1024;
/** Written last, so that a folder without it is known to be unfinished. */
const COMPLETE = 'complete';

function folderSource(folder: string): FontSource {
  return (key) => {
    const path = join(folder, `${key}.pbf`);
    return /^[A-Z0-9_]+$/.test(key) && existsSync(path) ? readGlyphSet(readBytes(path)) : undefined;
  };
}

export const standInFonts: FontSource = folderSource(packageFile('fonts'));

function cacheFolder({ microFlash, spiFlash }: SdkPlatformFiles): string {
  const identity = [microFlash, spiFlash].map((path) => [path, statSync(path).size, statSync(path).mtimeMs]);
  const digest = createHash('sha256').update(JSON.stringify(identity)).digest('hex');
  return homePath('cache', 'fonts', `v${CACHE_VERSION}-${digest.slice(0, 16)}`);
}

/** The folder of the cache that holds this firmware's fonts, filled now if it is not yet. */
function extractedFonts(files: SdkPlatformFiles): string {
  const folder = cacheFolder(files);
  if (existsSync(join(folder, COMPLETE))) return folder;
  const flash = bunzip2(readBytes(files.spiFlash), LARGEST_FLASH);
  for (const [key, pbf] of findFirmwareFonts(readBytes(files.microFlash), flash))
    writeAtomically(join(folder, `${key}.pbf`), pbf);
  writeAtomically(join(folder, COMPLETE), '');
  return folder;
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

  const orWarn = <T>(read: () => T, hint: string): T | undefined => {
    try {
      return read();
    } catch (error) {
      const message = `The fonts of SDK ${sdk.version} cannot be used, so text is drawn with stand-ins.`;
      warn({ message: `${message} ${messageOf(error)}`, hint });
      return undefined;
    }
  };
  const folder = orWarn(
    () => extractedFonts(sdkPlatformFiles(sdk, donor)),
    `If the SDK is damaged, run \`pebble sdk install ${sdk.version}\` again.`,
  );
  if (!folder) return standInFonts;
  return (key) => orWarn(() => folderSource(folder)(key), `Delete ${folder}.`) ?? standInFonts(key);
}
