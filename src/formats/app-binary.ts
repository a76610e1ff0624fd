import { PebbleError } from '../errors.js';
import { cString, utf8Prefix } from '../system/text.js';
import { stm32Crc } from './crc.js';
import { uuidFromBytes, uuidToBytes } from './uuid.js';

export const APP_HEADER_SIZE = 130;
export const PLATFORM_FLAG_SHIFT = 6;
export const APP_FLAGS = {
  watchface: 1,
  hidden: 2,
  shownOnCommunication: 4,
  hasJs: 8,
  hasWorker: 16,
  rocky: 32,
  moddable: 1024,
} as const;

const MAGIC = 'PBLAPP\0\0';
const STRUCT_VERSION: Version = { major: 16, minor: 0 };
const NAME_SIZE = 32;

export interface Version {
  major: number;
  minor: number;
}

export interface AppHeader {
  sdkVersion: Version;
  appVersion: Version;
  /** Offset of `main`, Thumb bit clear. */
  entryPoint: number;
  name: string;
  company: string;
  iconResourceId: number;
  /** Offset of the word where the loader puts the jump table's address. */
  jumpTableOffset: number;
  flags: number;
  uuid: string;
  resourceCrc: number;
  timestamp: number;
  /** The RAM that the app takes before its heap: the image and bss. */
  virtualSize: number;
}

/** pebble-app.bin or pebble-worker.bin. */
export interface AppBinary {
  header: AppHeader;
  /** What the loader copies to RAM, header included. */
  image: Buffer;
  /** Offsets of the words to which the loader adds the load address. */
  relocations: readonly number[];
}

const VERSION_FIELDS = [
  ['sdkVersion', 0x0a],
  ['appVersion', 0x0c],
] as const;
const TEXT_FIELDS = [
  ['name', 0x18],
  ['company', 0x38],
] as const;
const NUMBER_FIELDS = [
  ['entryPoint', 0x10, 4],
  ['iconResourceId', 0x58, 4],
  ['jumpTableOffset', 0x5c, 4],
  ['flags', 0x60, 4],
  ['resourceCrc', 0x78, 4],
  ['timestamp', 0x7c, 4],
  ['virtualSize', 0x80, 2],
] as const;
const OFFSETS = { structVersion: 0x08, loadSize: 0x0e, crc: 0x14, relocationCount: 0x64, uuid: 0x68 } as const;

function nameField(text: string): Buffer {
  const bytes = Buffer.from(text);
  return bytes.length <= NAME_SIZE ? bytes : Buffer.concat([utf8Prefix(text, NAME_SIZE - 2), Buffer.from('..')]);
}

/** Writes the header over the image's first 130 bytes, and appends the relocations. */
export function writeAppBinary({ header, image, relocations }: AppBinary): Buffer {
  const bytes = Buffer.alloc(image.length + 4 * relocations.length);
  image.copy(bytes, APP_HEADER_SIZE, APP_HEADER_SIZE);
  bytes.write(MAGIC, 'latin1');
  bytes.set([STRUCT_VERSION.major, STRUCT_VERSION.minor], OFFSETS.structVersion);
  for (const [field, at] of VERSION_FIELDS) bytes.set([header[field].major, header[field].minor], at);
  for (const [field, at] of TEXT_FIELDS) bytes.set(nameField(header[field]), at);
  for (const [field, at, size] of NUMBER_FIELDS) bytes.writeUIntLE(header[field], at, size);
  bytes.set(uuidToBytes(header.uuid), OFFSETS.uuid);
  bytes.writeUInt16LE(image.length, OFFSETS.loadSize);
  bytes.writeUInt32LE(stm32Crc(image.subarray(APP_HEADER_SIZE)), OFFSETS.crc);
  bytes.writeUInt32LE(relocations.length, OFFSETS.relocationCount);
  let at = image.length;
  for (const offset of relocations) at = bytes.writeUInt32LE(offset, at);
  return bytes;
}

function damaged(reason: string): PebbleError {
  return new PebbleError(`The app's binary is damaged: ${reason}.`, { hint: 'Build or download the app again.' });
}

function readHeader(bytes: Buffer): AppHeader {
  return Object.fromEntries([
    ...VERSION_FIELDS.map(([field, at]) => [field, { major: bytes[at], minor: bytes[at + 1] }]),
    ...TEXT_FIELDS.map(([field, at]) => [field, cString(bytes.subarray(at, at + NAME_SIZE))]),
    ...NUMBER_FIELDS.map(([field, at, size]) => [field, bytes.readUIntLE(at, size)]),
    ['uuid', uuidFromBytes(bytes.subarray(OFFSETS.uuid))],
  ]);
}

/** Reads a binary, and checks its sizes and CRC as the watch's loader does. */
export function readAppBinary(bytes: Buffer): AppBinary {
  if (bytes.length < APP_HEADER_SIZE || bytes.toString('latin1', 0, MAGIC.length) !== MAGIC) {
    throw damaged('it does not start with a Pebble app header');
  }
  if (bytes.readUInt8(OFFSETS.structVersion) < STRUCT_VERSION.major) {
    throw new PebbleError('This app was built with SDK 1, and no current firmware runs it.', {
      hint: 'With its source, `pebble convert-project` lists what needs porting.',
    });
  }
  const loadSize = bytes.readUInt16LE(OFFSETS.loadSize);
  const count = bytes.readUInt32LE(OFFSETS.relocationCount);
  if (loadSize < APP_HEADER_SIZE || bytes.length < loadSize + 4 * count) throw damaged('it is cut short');
  const image = bytes.subarray(0, loadSize);
  if (stm32Crc(image.subarray(APP_HEADER_SIZE)) !== bytes.readUInt32LE(OFFSETS.crc)) {
    throw damaged('it fails its checksum');
  }
  const relocations = Array.from({ length: count }, (_, index) => bytes.readUInt32LE(loadSize + 4 * index));
  return { header: readHeader(bytes), image, relocations };
}
