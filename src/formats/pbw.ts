import { PebbleError } from '../errors.js';
import { PLATFORMS, type Platform, type PlatformName } from '../platforms.js';
import { readBytes } from '../system/files.js';
import { isRecord, parseJson } from '../system/json.js';
import { decodeText } from '../system/text.js';
import { type AppHeader, readAppBinary } from './app-binary.js';
import { stm32Crc } from './crc.js';
import { Zip } from './zip.js';

export const MAX_PBW_BYTES = 32 * 1024 * 1024;

const PHONE_JS = 'pebble-js-app.js';

/** What a bundle holds for one platform. */
export interface AppBuild {
  platform: PlatformName;
  header: AppHeader;
  /** The three files as they go to the watch. */
  binary: Buffer;
  resources?: Buffer;
  worker?: Buffer;
  /** layouts.json: the ids of the app's published images. */
  layouts?: Record<string, unknown>;
}

export interface Pbw {
  /** The whole file, which is what a phone takes. */
  bytes: Buffer;
  /** Names the bundle in errors. */
  label: string;
  uuid: string;
  name: string;
  /** appinfo.json; empty if the bundle has none. */
  appInfo: Record<string, unknown>;
  messageKeys: Record<string, number>;
  builds: AppBuild[];
  js?: string;
  jsSourceMap?: string;
}

function damaged(label: string, reason: string): PebbleError {
  return new PebbleError(`${label} is damaged: ${reason}.`, { hint: 'Build or download the app again.' });
}

function readObject(zip: Zip, label: string, name: string): Record<string, unknown> {
  const file = `${label}/${name}`;
  const { value } = parseJson(decodeText(zip.read(name), file), file);
  if (!isRecord(value)) throw damaged(label, `${name} is not a JSON object`);
  return value;
}

function readBuild(zip: Zip, label: string, platform: PlatformName, folder: string): AppBuild {
  const manifest = readObject(zip, label, `${folder}manifest.json`);
  const readPart = (key: string): Buffer | undefined => {
    const part = manifest[key];
    if (!isRecord(part)) return undefined;
    if (typeof part.name !== 'string') throw damaged(label, `${folder}manifest.json names no file for "${key}"`);
    const data = zip.read(folder + part.name);
    // Tools that patch a binary often leave the manifest's CRC behind, and the binary carries its own.
    if (key === 'resources' && typeof part.crc === 'number' && part.crc >>> 0 !== stm32Crc(data)) {
      throw damaged(label, `${folder}${part.name} does not match its manifest`);
    }
    return data;
  };
  if (manifest.firmware) {
    throw new PebbleError(`${label} is firmware, not an app.`, { hint: "Install it with the phone's Pebble app." });
  }
  const binary = readPart('application');
  if (!binary) throw damaged(label, `${folder}manifest.json lists no app`);
  const worker = readPart('worker');
  if (worker) readAppBinary(worker);
  const layouts = zip.has(`${folder}layouts.json`) ? readObject(zip, label, `${folder}layouts.json`) : undefined;
  return { platform, header: readAppBinary(binary).header, binary, resources: readPart('resources'), worker, layouts };
}

function folderOf(zip: Zip, platform: PlatformName): string | undefined {
  // Bundles from before there were several platforms keep the first watch's build at their root.
  const folders = platform === PLATFORMS[0]?.name ? [`${platform}/`, ''] : [`${platform}/`];
  return folders.find((folder) => zip.has(`${folder}manifest.json`));
}

function messageKeysOf({ appKeys, messageKeys }: Record<string, unknown>): Record<string, number> {
  const entries = [appKeys, messageKeys].flatMap((keys) => (isRecord(keys) ? Object.entries(keys) : []));
  return Object.fromEntries(
    entries.flatMap(([name, key]) => (typeof key === 'number' ? [[name.replace(/\[\d+\]$/, ''), key]] : [])),
  );
}

/** Reads a bundle and checks all of it: the archive, the manifests, and each binary's own checksum. */
export function parsePbw(bytes: Buffer, label = 'The bundle'): Pbw {
  const zip = new Zip(bytes, label);
  const builds = PLATFORMS.flatMap(({ name }) => {
    const folder = folderOf(zip, name);
    return folder === undefined ? [] : [readBuild(zip, label, name, folder)];
  });
  const [first] = builds;
  if (!first) {
    throw new PebbleError(`${label} is not a Pebble app: it has no manifest.json for any watch.`, {
      hint: 'Give a .pbw file, such as the one that `pebble build` writes in build/.',
    });
  }
  const appInfo = zip.has('appinfo.json') ? readObject(zip, label, 'appinfo.json') : {};
  const textOf = (name: string) => (zip.has(name) ? zip.read(name).toString() : undefined);
  return {
    bytes,
    label,
    uuid: first.header.uuid,
    name: first.header.name,
    appInfo,
    messageKeys: messageKeysOf(appInfo),
    builds,
    js: textOf(PHONE_JS),
    jsSourceMap: textOf(`${PHONE_JS}.map`),
  };
}

export function readPbw(path: string): Pbw {
  return parsePbw(readBytes(path, MAX_PBW_BYTES / 1024 / 1024), path);
}

/** The build that a phone would choose for this watch. */
export function buildFor(pbw: Pbw, platform: Platform): AppBuild | undefined {
  return [platform.name, ...platform.alsoRuns]
    .map((name) => pbw.builds.find((build) => build.platform === name))
    .find((build) => build !== undefined);
}
