import { PebbleError } from '../errors.js';
import { APP_FLAGS, type Version } from '../formats/app-binary.js';
import { type AppBuild, buildFor, type Pbw } from '../formats/pbw.js';
import type { Platform } from '../platforms.js';
import type { WatchInfo } from './watch-info.js';

const SDK_MAJOR = 5;
const FORCE = '--force sends it anyway.';

/** Firmware before `from` cannot run an app stamped with this SDK version or later. */
const SDK_NEEDS: readonly { sdkMinor: number; from: readonly number[] }[] = [
  { sdkMinor: 86, from: [4, 0, 0] },
  { sdkMinor: 87, from: [4, 9, 78] },
];

function isBefore(version: readonly number[], other: readonly number[]): boolean {
  const differing = version.findIndex((part, index) => part !== other[index]);
  return differing >= 0 && (version[differing] ?? 0) < (other[differing] ?? 0);
}

function isTooNew({ major, minor }: Version, platform: Platform, { firmwareVersion }: WatchInfo): boolean {
  if (major > SDK_MAJOR || (platform.frozenAtRevision && minor > platform.newestSdkMinor)) return true;
  return SDK_NEEDS.some(
    ({ sdkMinor, from }) => minor >= sdkMinor && firmwareVersion && isBefore(firmwareVersion, from),
  );
}

function checkFirmware({ header }: AppBuild, platform: Platform, watch: WatchInfo): void {
  if (watch.inRecovery) {
    throw new PebbleError('The watch is in recovery mode, where it runs no apps.', {
      hint: "Install its firmware with the phone's Pebble app first.",
    });
  }
  const { major, minor } = header.sdkVersion;
  if (isTooNew(header.sdkVersion, platform, watch)) {
    throw new PebbleError(
      `${header.name} needs SDK version ${major}.${minor}, which is newer than this ${platform.name} watch's firmware, ${watch.firmware}.`,
      {
        hint: `Update the firmware, or rebuild with \`pebble build\`, which asks only for what the app uses. ${FORCE}`,
      },
    );
  }
}

function checkSizes({ header, resources }: AppBuild, { name, limits }: Platform): void {
  const needs = [
    ['memory', header.virtualSize, limits.appMemory],
    ['resources', resources?.length ?? 0, limits.resources],
  ] as const;
  for (const [what, size, limit] of needs) {
    if (size <= limit) continue;
    throw new PebbleError(`${header.name} has ${size} bytes of ${what}, and ${name} allows ${limit}.`, {
      hint: `Make it smaller. ${FORCE}`,
    });
  }
}

/** The build that this watch would get, or an error that names the mismatch. `force` waives what can be waived. */
export function fittingBuild(pbw: Pbw, watch: WatchInfo, force = false): AppBuild {
  const { platform } = watch;
  const held = pbw.builds.map((build) => build.platform).join(', ');
  const build = (platform && buildFor(pbw, platform)) ?? (force ? pbw.builds[0] : undefined);
  if (build && force) return build;
  if (!platform) {
    throw new PebbleError(`This watch's hardware, number ${watch.hardwareId}, is not one that pebble knows.`, {
      hint: `Upgrade pebble. The bundle is built for ${held}. ${FORCE}`,
    });
  }
  if (!build) {
    throw new PebbleError(
      `This watch is ${platform.name} (${platform.watches}), and ${pbw.name} is built only for ${held}.`,
      {
        hint: `Add "${platform.name}" to targetPlatforms in package.json, and build again.`,
      },
    );
  }
  checkFirmware(build, platform, watch);
  checkSizes(build, platform);
  return build;
}

export function isRocky({ header }: AppBuild): boolean {
  return (header.flags & APP_FLAGS.rocky) !== 0;
}
