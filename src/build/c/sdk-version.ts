import { join } from 'node:path';
import type { Version } from '../../formats/app-binary.js';
import type { Platform } from '../../platforms.js';
import { type OfficialSdk, sdkPlatformFiles } from '../../sdk/official.js';
import { sdkVersionFor } from '../../sdk/stamp.js';
import type { Inputs } from '../state/inputs.js';
import type { ProgramImage } from './image.js';

function declaredVersion(sdk: OfficialSdk, platform: Platform, inputs: Inputs): Version | undefined {
  const header = join(sdkPlatformFiles(sdk, platform).includeFolder, 'pebble_process_info.h');
  const text = String(inputs.read(header) ?? '');
  const part = (name: string) =>
    Number(new RegExp(`^#define +PROCESS_INFO_CURRENT_SDK_VERSION_${name} +(\\w+)`, 'm').exec(text)?.[1]);
  const version = { major: part('MAJOR'), minor: part('MINOR') };
  return version.major > 0 && version.minor >= 0 ? version : undefined;
}

/**
 * The SDK version for a binary's header: the lowest that is right for it. An official SDK's own version stands when
 * it is lower, since firmware goes by it, or newer than we know, since the binary may then call anything.
 */
export function stampFor(program: ProgramImage, platform: Platform, inputs: Inputs, sdk?: OfficialSdk): Version {
  const lowest = sdkVersionFor(platform, program.functions, program.image);
  const declared = sdk && declaredVersion(sdk, platform, inputs);
  const isKnown = declared?.major === lowest.major && declared.minor <= platform.newestSdkMinor;
  return !declared || (isKnown && lowest.minor <= declared.minor) ? lowest : declared;
}
