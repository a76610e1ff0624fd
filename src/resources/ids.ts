import type { ConvertedResource, MediaEntry, ResourceDeclarations } from '../formats/media.js';
import type { Platform } from '../platforms.js';

export const LOOKUP_TABLE_NAME = 'TIMELINE_LUT';
const MASK_COLORS = ['white', 'black'] as const;

export type MaskColor = (typeof MASK_COLORS)[number];
export type ResourceNames = Pick<ConvertedResource, 'name' | 'aliases'>;

/** A place in the pack that an item of `media` fills. */
export interface MediaSlot extends ResourceNames {
  entry: MediaEntry;
  /** The entry's position in `media`. */
  index: number;
  /** Which half of a `png-trans` this is. */
  mask?: MaskColor;
}

/** What a pack holds besides the project's own media. */
export interface PackExtras<Resource extends ResourceNames> {
  /** Put before the project's media, such as a Rocky.js script. */
  prepended?: readonly Resource[];
  /** Put after it, in package order. */
  fromPackages?: (platform: Platform) => readonly Resource[];
  /** The project is itself a package, so it gets no lookup table and no pack. */
  isPackage?: boolean;
}

export interface ResourceIds {
  /** The value of each `RESOURCE_ID_<name>`, aliases included. */
  ids: ReadonlyMap<string, number>;
  /** The value of each `PUBLISHED_ID_<name>`. */
  publishedIds: ReadonlyMap<string, number>;
  /** 0 when there is no menu icon. */
  menuIconId: number;
}

export function isForPlatform(entry: MediaEntry, platform: Platform): boolean {
  return entry.targetPlatforms?.includes(platform.name) ?? true;
}

/** A `png-trans` is two masks, each with an id. Any other entry is one resource. */
export function slotsOf(entry: MediaEntry, index: number): MediaSlot[] {
  const aliases = entry.aliases ?? [];
  if (entry.type !== 'png-trans') return [{ name: entry.name, aliases, entry, index }];
  return MASK_COLORS.map((mask) => {
    const suffixed = (name: string) => `${name}_${mask.toUpperCase()}`;
    return { name: suffixed(entry.name), aliases: aliases.map(suffixed), entry, index, mask };
  });
}

export function mediaSlots({ media }: ResourceDeclarations, platform: Platform): MediaSlot[] {
  return media.flatMap((entry, index) => (isForPlatform(entry, platform) ? slotsOf(entry, index) : []));
}

export function hasLookupTable(declarations: ResourceDeclarations, isPackage = false): boolean {
  return declarations.publishedMedia.length > 0 && !isPackage;
}

// One entry may mark the icon for its namesakes on other platforms.
function menuIconName({ media }: ResourceDeclarations, platform: Platform): string | undefined {
  const marked = media.filter((entry) => entry.menuIcon);
  const entry = marked.find((candidate) => isForPlatform(candidate, platform)) ?? marked[0];
  return entry && slotsOf(entry, 0)[0]?.name;
}

/** Numbers one platform's resources without reading a file, so that C can compile while they are converted. */
export function resourceIds(
  declarations: ResourceDeclarations,
  platform: Platform,
  { prepended = [], fromPackages, isPackage }: PackExtras<ResourceNames> = {},
): ResourceIds {
  const inOrder = [
    ...(hasLookupTable(declarations, isPackage) ? [{ name: LOOKUP_TABLE_NAME, aliases: [] }] : []),
    ...prepended,
    ...mediaSlots(declarations, platform),
    ...(fromPackages?.(platform) ?? []),
  ];
  const ids = new Map(
    inOrder.flatMap(({ name, aliases }, index) => [name, ...aliases].map((known) => [known, index + 1] as const)),
  );
  return {
    ids,
    publishedIds: new Map(declarations.publishedMedia.map(({ name, id }) => [name, id ?? 0])),
    menuIconId: ids.get(menuIconName(declarations, platform) ?? '') ?? 0,
  };
}
