import type { Platform, PlatformName } from '../../platforms.js';

/** Which watch of its platform this one is: a WatchInfoModel, a WatchInfoColor, and an emulator's hardware id. */
export const MODELS: Record<PlatformName, { model: number; color: number; hardware: number }> = {
  aplite: { model: 1, color: 1, hardware: 254 },
  basalt: { model: 3, color: 12, hardware: 252 },
  chalk: { model: 5, color: 18, hardware: 251 },
  diorite: { model: 7, color: 25, hardware: 250 },
  emery: { model: 11, color: 36, hardware: 245 },
  flint: { model: 10, color: 34, hardware: 246 },
  gabbro: { model: 12, color: 40, hardware: 242 },
};

const FIRST_REVISION_OF_SDK_4 = 82;

/** The firmware that offers the API that this watch has. */
export function firmwareVersion({ frozenAtRevision }: Platform): { major: number; minor: number; patch: number } {
  if (frozenAtRevision === undefined) return { major: 4, minor: 9, patch: 200 };
  return frozenAtRevision < FIRST_REVISION_OF_SDK_4
    ? { major: 3, minor: 12, patch: 3 }
    : { major: 4, minor: 3, patch: 0 };
}
