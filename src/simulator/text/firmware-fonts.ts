import { PebbleError } from '../../errors.js';
import { readResourcePack } from '../../formats/resource-pack.js';

export const KEY_PREFIX = 'RESOURCE_ID_';
/** The font that is given for a key that the watch does not know. */
export const FALLBACK_KEY = 'FONT_FALLBACK';

const CODE_START = 0x0800_0000;
/** A font's entry in the firmware's table: the address of its key, its resource id, and that of its extension. */
const ENTRY_SIZE = 8;
const LONGEST_KEY = 64;
/** The firmware's resources start at a sector of the flash. Their table has room for one of these counts. */
const SECTOR_SIZE = 0x1000;
const PACK_SLOTS = [512, 256, 768, 1024];
const FONT_VERSIONS = [1, 2, 3];
/** What follows the version, height and count in a font's header: the wildcard, and the layout of its index. */
const HEADER_ENDING = Buffer.from('af25ff020a', 'hex');
const LARGEST_FALLBACK = 0x8000;

function keyAt(code: Buffer, entry: number): string | undefined {
  const start = entry >= 0 && entry + ENTRY_SIZE <= code.length ? code.readUInt32LE(entry) - CODE_START : -1;
  if (start < 0 || start >= code.length) return undefined;
  return /^RESOURCE_ID_([A-Z0-9_]+)\0/.exec(code.toString('latin1', start, start + LONGEST_KEY))?.[1];
}

/** Each font's resource id. The table is the longest run of entries that point to keys. */
function fontIds(code: Buffer): Map<string, number> {
  let longest = new Map<string, number>();
  for (let start = 0; start < code.length; start += 4) {
    if (!keyAt(code, start)) continue;
    const run = new Map<string, number>();
    for (let at = start, key = keyAt(code, at); key; at += ENTRY_SIZE, key = keyAt(code, at))
      run.set(key, code.readUInt16LE(at + 4));
    if (run.size > longest.size) longest = run;
  }
  return longest;
}

function systemResources(flash: Buffer): Buffer[] {
  for (let at = 0; at + SECTOR_SIZE <= flash.length; at += SECTOR_SIZE) {
    const numberedFromOne = flash.readUInt32LE(at + 12) === 1 && flash.readUInt32LE(at + 28) === 2;
    for (const slots of numberedFromOne ? PACK_SLOTS : []) {
      try {
        return readResourcePack(flash.subarray(at), slots);
      } catch (error) {
        if (!(error instanceof PebbleError)) throw error;
      }
    }
  }
  return [];
}

/** The system fonts in an emulator's two flash images, as PBF files by their keys without the prefix. */
export function findFirmwareFonts(microFlash: Buffer, spiFlash: Buffer): Map<string, Buffer> {
  const resources = systemResources(spiFlash);
  const fonts = new Map<string, Buffer>();
  for (const [key, id] of fontIds(microFlash)) {
    const resource = resources[id - 1];
    if (resource && FONT_VERSIONS.includes(resource[0] as number)) fonts.set(key, resource);
  }
  if (fonts.size === 0) throw new PebbleError('Its firmware has no table of fonts that this tool can read.');
  // The fallback is part of the code, so that it works without the resources.
  const fallback = microFlash.indexOf(HEADER_ENDING) - 4;
  if (fallback >= 0) fonts.set(FALLBACK_KEY, microFlash.subarray(fallback, fallback + LARGEST_FALLBACK));
  return fonts;
}
