// The app that a command speaks to or for: the one named by --app-uuid, or the project in this folder.
import { UsageError } from '../errors.js';
import { normalizeUuid } from '../formats/uuid.js';
import type { Platform } from '../platforms.js';
import { readManifest } from '../project/manifest.js';
import type { Manifest } from '../project/project.js';
import { enclosingProject } from '../project/root.js';
import { resourceIds } from '../resources/ids.js';
import type { AppIcons } from '../services/timeline-icons.js';

export interface TargetApp {
  uuid: string;
  /** Present when the project in this folder is that app. */
  manifest?: Manifest;
}

export function targetApp(flag: string | undefined): TargetApp {
  const named = flag === undefined ? undefined : normalizeUuid(flag);
  if (flag !== undefined && !named) {
    throw new UsageError(`"${flag}" is not a UUID.`, { hint: 'A UUID has 32 hex digits, grouped 8-4-4-4-12.' });
  }
  const root = enclosingProject('.');
  const manifest = root === undefined ? undefined : readManifest(root, () => {});
  const uuid = named ?? manifest?.uuid;
  if (!uuid)
    throw new UsageError('Which app is this for?', { hint: "Run this in the app's project, or give --app-uuid." });
  return { uuid, manifest: manifest?.uuid === uuid ? manifest : undefined };
}

/** The app's publishedMedia, by name. Their ids are the same on every watch, so any one that has them will do. */
export function publishedIcons({ manifest }: TargetApp): AppIcons {
  const idsOn = (platform: Platform) => (manifest ? [...resourceIds(manifest.resources, platform).publishedIds] : []);
  return Object.fromEntries(manifest?.platforms.flatMap(idsOn) ?? []);
}
