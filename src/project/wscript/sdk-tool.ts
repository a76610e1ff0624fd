import { basename } from 'node:path';
import { type Platform, platformDefines } from '../../platforms.js';
import { numberMessageKeys } from '../message-keys.js';
import { fromJson, Opaque } from '../python/values.js';
import type { Session } from '../script/session.js';
import { ConfigSet } from './config-set.js';

/** The flags that scripts expect to find, so that they can remove or replace them. The build adds its own. */
export const SDK_COMPILE_FLAGS: readonly string[] =
  `-std=c99 -mcpu=cortex-m3 -mthumb -ffunction-sections -fdata-sections
  -fcommon -g -fPIE -Os -D_TIME_H_ -Dtime_t=long -Wall -Wextra -Werror -Wno-unused-parameter -Wno-error=unused-function
  -Wno-error=unused-variable`.split(/\s+/);
export const SDK_LINK_FLAGS: readonly string[] =
  '-mcpu=cortex-m3 -mthumb -Wl,--gc-sections -Wl,--warn-common -fPIE -Os'.split(' ');

/** These describe the official SDK's own files. They would otherwise read as empty, which would be a guess. */
const SDK_INTERNALS =
  'PEBBLE_SDK_ROOT PEBBLE_SDK_COMMON PEBBLE_SDK_PLATFORM NODE_PATH WEBPACK LIB_JSON TIMESTAMP'.split(' ');

export function sdkDefines(platform: Platform | undefined): string[] {
  return ['RELEASE', ...(platform ? [...platformDefines(platform), 'PBL_SDK_3'] : [])];
}

/** What the SDK read from the manifest. The build reads that file itself, so a script may not change these. */
export function manifestVariables({ manifest }: Session): Record<string, unknown> {
  const { messageKeys } = numberMessageKeys(manifest);
  return {
    PROJECT_INFO: { ...manifest.appInfo, messageKeys, appKeys: messageKeys },
    MESSAGE_KEYS: messageKeys,
    RESOURCES_JSON: manifest.resources.media,
    BUNDLE_NAME: manifest.kind === 'package' ? 'dist.zip' : `${basename(manifest.root)}.pbw`,
  };
}

function addToolchain(env: ConfigSet, platform: Platform | undefined): void {
  env.ownList('DEFINES').push(...sdkDefines(platform));
  env.prepend('CFLAGS', SDK_COMPILE_FLAGS);
  env.prepend('LINKFLAGS', SDK_LINK_FLAGS);
  for (const [name, tool] of Object.entries({ CC: 'gcc', AR: 'ar', LD: 'ld', SIZE: 'size' })) {
    env.set(name, [`arm-none-eabi-${tool}`]);
  }
}

function platformEnv(base: ConfigSet, platform: Platform): ConfigSet {
  const { name, limits } = platform;
  const env = new ConfigSet(base);
  const variables = {
    PLATFORM_NAME: name,
    BUILD_DIR: name,
    BUNDLE_BIN_DIR: name,
    SDK_VERSION_MAJOR: 5,
    SDK_VERSION_MINOR: platform.newestSdkMinor,
    PLATFORM: {
      NAME: name,
      DEFINES: platformDefines(platform),
      TAGS: platform.resourceTags,
      MAX_APP_BINARY_SIZE: limits.binary,
      MAX_APP_MEMORY_SIZE: limits.appMemory,
      MAX_WORKER_MEMORY_SIZE: limits.workerMemory,
      MAX_RESOURCES_SIZE: limits.resources,
    },
  };
  for (const [key, value] of Object.entries(variables)) env.set(key, fromJson(value));
  addToolchain(env, platform);
  return env;
}

/** What `ctx.load('pebble_sdk')` does in `configure`: it derives an env for each platform from the current one. */
export function configureSdk(session: Session, base: ConfigSet, envs: Map<unknown, unknown>): void {
  const platforms = session.manifest.platforms.toReversed();
  const names = platforms.map(({ name }) => name);
  const variables = {
    ...manifestVariables(session),
    TARGET_PLATFORMS: names,
    SUPPORTED_PLATFORMS: names,
    BUILD_TYPE: session.manifest.kind === 'package' ? 'lib' : session.manifest.kind,
    USE_GROUPS: true,
  };
  for (const [key, value] of Object.entries(variables)) base.set(key, fromJson(value));
  for (const name of SDK_INTERNALS) base.set(name, new Opaque(`ctx.env.${name}`));
  for (const platform of platforms) envs.set(platform.name, platformEnv(base, platform));
  // SDK 2 had only this one env, and its scripts build with it.
  addToolchain(base, undefined);
}
