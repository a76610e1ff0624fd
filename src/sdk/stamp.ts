import type { Version } from '../formats/app-binary.js';
import type { Platform } from '../platforms.js';
import { jumpTable } from './jump-table.js';

const SDK_MAJOR = 5;

/** Firmware treats apps stamped lower than this as legacy apps, in many ways. From here up, it treats all alike. */
const LOWEST_MINOR = 86;

/** Functions that changed after they first appeared, with the version that behaves as the headers say. */
const CHANGED_IN = new Map([
  ['speaker_play_tone', 95],
  ['moddable_createMachine', 103],
]);

/** System fonts are asked for by name, so the name in the image is the only sign that an app needs a newer one. */
const NEWER_FONTS = new Map([['RESOURCE_ID_LECO_60_', 88]]);

/**
 * The lowest SDK version that is right for a binary. Firmware refuses an app stamped higher than its own version.
 * `functions` are the jump-table functions that the binary calls, and `image` is its loaded bytes.
 */
export function sdkVersionFor(platform: Platform, functions: Iterable<string>, image?: Buffer): Version {
  const called = new Set(functions);
  const needs = [
    ...jumpTable(platform)
      .filter(({ name }) => called.has(name))
      .map(({ name, sdkMinor }) => CHANGED_IN.get(name) ?? sdkMinor),
    ...[...NEWER_FONTS].filter(([key]) => image?.includes(key)).map(([, minor]) => minor),
  ];
  return { major: SDK_MAJOR, minor: Math.min(platform.newestSdkMinor, Math.max(LOWEST_MINOR, ...needs)) };
}
