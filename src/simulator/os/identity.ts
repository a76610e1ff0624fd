import type { Platform, PlatformName } from '../../platforms.js';

/** Which watch of its platform this one is: a WatchInfoModel, a WatchInfoColor, an emulator's hardware id, and a name. */
export const MODELS: Record<PlatformName, { model: number; color: number; hardware: number; name: string }> = {
  aplite: { model: 1, color: 1, hardware: 254, name: 'pebble_black' },
  basalt: { model: 3, color: 12, hardware: 252, name: 'pebble_time_black' },
  chalk: { model: 5, color: 18, hardware: 251, name: 'pebble_time_round_black_14mm' },
  diorite: { model: 7, color: 25, hardware: 250, name: 'pebble_2_hr_black' },
  emery: { model: 11, color: 36, hardware: 245, name: 'pebble_time_2_black' },
  flint: { model: 10, color: 34, hardware: 246, name: 'pebble_2_duo_black' },
  gabbro: { model: 12, color: 40, hardware: 242, name: 'pebble_round_2_black_20mm' },
};

const FIRST_REVISION_OF_SDK_4 = 82;

/** The original watches stopped at firmware 3.12, with smaller menu text and no app glances. */
export function stopsAtFirmware3({ frozenAtRevision = Number.POSITIVE_INFINITY }: Platform): boolean {
  return frozenAtRevision < FIRST_REVISION_OF_SDK_4;
}

/** The firmware that offers the API that this watch has. */
export function firmwareVersion(platform: Platform): { major: number; minor: number; patch: number } {
  if (platform.frozenAtRevision === undefined) return { major: 4, minor: 9, patch: 200 };
  return stopsAtFirmware3(platform) ? { major: 3, minor: 12, patch: 3 } : { major: 4, minor: 3, patch: 0 };
}
