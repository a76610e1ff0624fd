import { existsSync, rmSync } from 'node:fs';
import { PebbleError } from '../errors.js';
import { writeAtomically } from '../system/files.js';
import { isRecord, readJson } from '../system/json.js';
import { homePath } from './home.js';

const SETTINGS_VERSION = 1;

/** Every setting, with the environment variable that overrides it. */
export const SETTINGS = {
  compiler: { variable: 'PEBBLE_COMPILER', about: 'Path of arm-none-eabi-gcc' },
  'cache-size': { variable: 'PEBBLE_CACHE_SIZE', about: 'Size limit of the build cache, in MB' },

  phone: { variable: 'PEBBLE_PHONE', about: 'HOST[:PORT] of a phone' },
  qemu: { variable: 'PEBBLE_QEMU', about: 'HOST[:PORT] of a running QEMU' },
  serial: { variable: 'PEBBLE_BT_SERIAL', about: "Path of a watch's serial port" },
  adb: { variable: 'PEBBLE_ADB', about: 'Serial number of an Android phone, or "true" for the only one' },
  cloudpebble: { variable: 'PEBBLE_CLOUDPEBBLE', about: '"true" to connect through the proxy' },
  'proxy-url': { variable: 'CP_TRANSPORT_HOST_V2', about: 'URL of the proxy, version 2' },
  'proxy-url-v1': { variable: 'CP_TRANSPORT_HOST', about: 'URL of the proxy, version 1' },

  emulator: { variable: 'PEBBLE_EMULATOR', about: 'Platform to emulate' },
  engine: { variable: 'PEBBLE_ENGINE', about: 'Emulator engine: qemu or builtin' },
  'emulator-sdk': { variable: 'PEBBLE_EMULATOR_VERSION', about: 'SDK version whose firmware QEMU runs' },
  'boot-timeout': { variable: 'PEBBLE_BOOT_TIMEOUT', about: "Seconds that QEMU's firmware may take to boot" },
  'phone-network': { variable: 'PEBBLE_PHONE_NETWORK', about: "What an app's JS may reach: all, loopback or off" },
  'qemu-path': { variable: 'PEBBLE_QEMU_PATH', about: "Path of Pebble's QEMU" },

  'active-sdk': { variable: 'PEBBLE_ACTIVE_SDK', about: 'The official SDK that supplies QEMU, firmware and fonts' },
  'sdk-server': { variable: 'PEBBLE_SDK_SERVER', about: 'URL that SDKs are downloaded from' },
  'sdk-channel': { variable: 'PEBBLE_SDK_CHANNEL', about: 'Release channel of SDK downloads' },
} as const;

export type SettingName = keyof typeof SETTINGS;

export interface ResolvedSetting {
  value: string;
  source: 'flag' | 'environment' | 'settings';
}

export function settingsFile(): string {
  return homePath('settings.json');
}

function storedSettings(): Record<string, unknown> {
  const file = settingsFile();
  if (!existsSync(file)) return {};
  const { value } = readJson(file);
  if (!isRecord(value)) {
    throw new PebbleError('The settings must be a JSON object.', { where: { file }, hint: 'Mend or delete the file.' });
  }
  if (Number(value.version) > SETTINGS_VERSION) {
    throw new PebbleError('These settings are from a newer pebble.', { where: { file }, hint: 'Upgrade pebble.' });
  }
  return value;
}

/** A flag beats the environment, which beats the settings file. */
export function resolveSetting(name: SettingName, flag?: string): ResolvedSetting | undefined {
  if (flag !== undefined) return { value: flag, source: 'flag' };
  const variable = process.env[SETTINGS[name].variable];
  if (variable) return { value: variable, source: 'environment' };
  const stored = storedSettings()[name];
  return stored === undefined || stored === null ? undefined : { value: String(stored), source: 'settings' };
}

export function setting(name: SettingName, flag?: string): string | undefined {
  return resolveSetting(name, flag)?.value;
}

/** Stores a setting, or removes it when `value` is undefined. Keys that this version does not know are kept. */
export function saveSetting(name: SettingName, value: string | undefined): void {
  const settings = { ...storedSettings(), version: SETTINGS_VERSION, [name]: value };
  writeAtomically(settingsFile(), `${JSON.stringify(settings, null, 2)}\n`, { durable: true });
}

/** Removes our settings. The file stays if another program, such as the official tool, has keys of its own in it. */
export function forgetSettings(): void {
  const { version, ...stored } = storedSettings();
  if (version !== SETTINGS_VERSION && !Object.keys(stored).some((key) => Object.hasOwn(SETTINGS, key))) return;
  const others = Object.entries(stored).filter(([key]) => !Object.hasOwn(SETTINGS, key));
  if (others.length === 0) rmSync(settingsFile());
  else writeAtomically(settingsFile(), `${JSON.stringify(Object.fromEntries(others), null, 2)}\n`, { durable: true });
}
