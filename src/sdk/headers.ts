import { existsSync } from 'node:fs';
import { PebbleError } from '../errors.js';
import { packageFile } from '../package-root.js';
import { type Platform, platformDefines } from '../platforms.js';
import { type OfficialSdk, sdkPlatformFiles, sdkPlatforms } from './official.js';

export interface SdkHeaders {
  includeFolders: string[];
  /** As `NAME` or `NAME=value`. The platform's own are among them. */
  defines: string[];
}

// The watch's time_t has 32 bits and its struct tm has more fields, so newlib's must stay hidden.
const HIDE_NEWLIB_TIME = ['_TIME_H_', 'time_t=long', '__time_t_defined'];

function officialIncludeFolder(sdk: OfficialSdk, platform: Platform): string {
  const { includeFolder } = sdkPlatformFiles(sdk, platform);
  if (existsSync(includeFolder)) return includeFolder;
  const names = sdkPlatforms(sdk, 'includeFolder').map(({ name }) => name);
  throw new PebbleError(`SDK ${sdk.version} has no headers for ${platform.name}.`, {
    hint: `Leave out --sdk to use the built-in headers${names.length > 0 ? `, or choose from: ${names.join(', ')}` : ''}.`,
  });
}

/** What a compile needs in order to include pebble.h or pebble_worker.h: ours, or those of an official SDK. */
export function sdkHeaders(platform: Platform, officialSdk?: OfficialSdk): SdkHeaders {
  return {
    includeFolders: [officialSdk ? officialIncludeFolder(officialSdk, platform) : packageFile('sdk', 'include')],
    defines: [...HIDE_NEWLIB_TIME, ...platformDefines(platform), 'PBL_SDK_3'],
  };
}
