export type PlatformName = 'aplite' | 'basalt' | 'chalk' | 'diorite' | 'emery' | 'flint' | 'gabbro';

/** Hardware that C code tests for as `PBL_<feature>`. */
export type Feature =
  'COMPASS' | 'HEALTH' | 'MICROPHONE' | 'RGB_BACKLIGHT' | 'SMARTSTRAP' | 'SMARTSTRAP_POWER' | 'SPEAKER' | 'TOUCH';

/** A family of watches that run the same binary. Code asks for a trait, never for a name. */
export interface Platform {
  name: PlatformName;
  watches: string;
  /** Bits 6 to 9 of an app header's flags. */
  headerId: number;
  /** What the watch reports in its version reply. */
  hardwareIds: readonly number[];
  /** Other platforms' builds that this watch runs, best first. */
  alsoRuns: readonly PlatformName[];
  width: number;
  height: number;
  color: boolean;
  round: boolean;
  features: readonly Feature[];
  /** The tags that `name~tag.png` can select. */
  resourceTags: readonly string[];
  /** The newest SDK version, 5.x, that its firmware offers. */
  newestSdkMinor: number;
  /** Set when the watch gets no new API: the last revision of the jump table that it has. */
  frozenAtRevision?: number;
  /** Whether its 4.x firmware ran Rocky.js. */
  rocky: boolean;
  /** In bytes. */
  limits: {
    binary: number;
    appMemory: number;
    appStack: number;
    workerMemory: number;
    resources: number;
    appStoreResources: number;
    glyph: number;
  };
}

const KB = 1024;

export const PLATFORMS: readonly Platform[] = [
  {
    name: 'aplite',
    watches: 'Pebble, Pebble Steel',
    headerId: 1,
    hardwareIds: [1, 2, 3, 4, 5, 6, 254, 255],
    alsoRuns: [],
    width: 144,
    height: 168,
    color: false,
    round: false,
    features: ['COMPASS'],
    resourceTags: ['aplite', 'bw', 'rect', 'compass', '144w', '168h'],
    newestSdkMinor: 78,
    frozenAtRevision: 81,
    rocky: false,
    limits: {
      binary: 64 * KB,
      appMemory: 24 * KB,
      appStack: 2 * KB,
      workerMemory: 10 * KB,
      resources: 512 * KB,
      appStoreResources: 128 * KB,
      glyph: 256,
    },
  },
  {
    name: 'basalt',
    watches: 'Pebble Time, Pebble Time Steel',
    headerId: 2,
    hardwareIds: [7, 8, 10, 252, 253],
    alsoRuns: ['aplite'],
    width: 144,
    height: 168,
    color: true,
    round: false,
    features: ['MICROPHONE', 'SMARTSTRAP', 'HEALTH', 'COMPASS', 'SMARTSTRAP_POWER'],
    resourceTags: ['basalt', 'color', 'rect', 'mic', 'strap', 'strappower', 'compass', 'health', '144w', '168h'],
    newestSdkMinor: 86,
    frozenAtRevision: 89,
    rocky: true,
    limits: {
      binary: 64 * KB,
      appMemory: 64 * KB,
      appStack: 2 * KB,
      workerMemory: 10 * KB,
      resources: 1024 * KB,
      appStoreResources: 256 * KB,
      glyph: 256,
    },
  },
  {
    name: 'chalk',
    watches: 'Pebble Time Round',
    headerId: 3,
    hardwareIds: [9, 11, 251],
    alsoRuns: [],
    width: 180,
    height: 180,
    color: true,
    round: true,
    features: ['MICROPHONE', 'SMARTSTRAP', 'HEALTH', 'COMPASS', 'SMARTSTRAP_POWER'],
    resourceTags: ['chalk', 'color', 'round', 'mic', 'strap', 'strappower', 'compass', 'health', '180w', '180h'],
    newestSdkMinor: 86,
    frozenAtRevision: 89,
    rocky: true,
    limits: {
      binary: 64 * KB,
      appMemory: 64 * KB,
      appStack: 2 * KB,
      workerMemory: 10 * KB,
      resources: 1024 * KB,
      appStoreResources: 256 * KB,
      glyph: 256,
    },
  },
  {
    name: 'diorite',
    watches: 'Pebble 2',
    headerId: 4,
    hardwareIds: [12, 14, 248, 250],
    alsoRuns: ['aplite'],
    width: 144,
    height: 168,
    color: false,
    round: false,
    features: ['MICROPHONE', 'HEALTH', 'SMARTSTRAP'],
    resourceTags: ['diorite', 'bw', 'rect', 'mic', 'strap', 'health', '144w', '168h'],
    newestSdkMinor: 86,
    frozenAtRevision: 89,
    rocky: true,
    limits: {
      binary: 64 * KB,
      appMemory: 64 * KB,
      appStack: 2 * KB,
      workerMemory: 10 * KB,
      resources: 1024 * KB,
      appStoreResources: 256 * KB,
      glyph: 256,
    },
  },
  {
    name: 'emery',
    watches: 'Pebble Time 2',
    headerId: 5,
    hardwareIds: [13, 16, 17, 18, 243, 244, 245, 247, 249],
    alsoRuns: ['basalt', 'diorite', 'aplite'],
    width: 200,
    height: 228,
    color: true,
    round: false,
    features: [
      'MICROPHONE',
      'SMARTSTRAP',
      'HEALTH',
      'SMARTSTRAP_POWER',
      'COMPASS',
      'TOUCH',
      'RGB_BACKLIGHT',
      'SPEAKER',
    ],
    resourceTags: [
      'emery',
      'color',
      'rect',
      'mic',
      'strap',
      'health',
      'strappower',
      'compass',
      'touch',
      'speaker',
      '200w',
      '228h',
    ],
    newestSdkMinor: 106,
    rocky: true,
    limits: {
      binary: 128 * KB,
      appMemory: 128 * KB,
      appStack: 4 * KB,
      workerMemory: 10 * KB,
      resources: 1024 * KB,
      appStoreResources: 256 * KB,
      glyph: 512,
    },
  },
  {
    name: 'flint',
    watches: 'Pebble 2 Duo',
    headerId: 6,
    hardwareIds: [15, 246],
    alsoRuns: ['diorite', 'aplite'],
    width: 144,
    height: 168,
    color: false,
    round: false,
    features: ['MICROPHONE', 'HEALTH', 'COMPASS', 'SPEAKER'],
    resourceTags: ['flint', 'bw', 'rect', 'mic', 'health', 'compass', 'speaker', '144w', '168h'],
    newestSdkMinor: 106,
    rocky: false,
    limits: {
      binary: 64 * KB,
      appMemory: 64 * KB,
      appStack: 2 * KB,
      workerMemory: 10 * KB,
      resources: 1024 * KB,
      appStoreResources: 256 * KB,
      glyph: 256,
    },
  },
  {
    name: 'gabbro',
    watches: 'Pebble Round 2',
    headerId: 7,
    hardwareIds: [19, 20, 21, 242],
    alsoRuns: ['chalk'],
    width: 260,
    height: 260,
    color: true,
    round: true,
    features: ['MICROPHONE', 'HEALTH', 'COMPASS', 'TOUCH'],
    resourceTags: ['gabbro', 'color', 'round', 'mic', 'health', 'compass', 'touch', '260w', '260h'],
    newestSdkMinor: 106,
    rocky: false,
    limits: {
      binary: 128 * KB,
      appMemory: 128 * KB,
      appStack: 4 * KB,
      workerMemory: 10 * KB,
      resources: 1024 * KB,
      appStoreResources: 256 * KB,
      glyph: 512,
    },
  },
];

export const PLATFORM_NAMES: readonly PlatformName[] = PLATFORMS.map((platform) => platform.name);

export function findPlatform(name: string): Platform | undefined {
  return PLATFORMS.find((platform) => platform.name === name);
}

export function platformNamed(name: PlatformName): Platform {
  return findPlatform(name) as Platform;
}

export function platformOfHardware(hardwareId: number): Platform | undefined {
  return PLATFORMS.find((platform) => platform.hardwareIds.includes(hardwareId));
}

/** Watches whose system text and menus are a size larger. */
export function hasLargeScreen({ width }: Platform): boolean {
  return width >= 200;
}

/** The preprocessor definitions that describe a platform, as `NAME` or `NAME=value`. */
export function platformDefines(platform: Platform): string[] {
  return [
    `PBL_PLATFORM_${platform.name.toUpperCase()}`,
    platform.color ? 'PBL_COLOR' : 'PBL_BW',
    platform.round ? 'PBL_ROUND' : 'PBL_RECT',
    ...platform.features.map((feature) => `PBL_${feature}`),
    `PBL_DISPLAY_WIDTH=${platform.width}`,
    `PBL_DISPLAY_HEIGHT=${platform.height}`,
    ...(platform.frozenAtRevision ? ['PBL_SDK_FROZEN'] : []),
  ];
}
