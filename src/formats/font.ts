import { PebbleError } from '../errors.js';
import { ByteReader } from './byte-reader.js';
import { type Glyph, GlyphError, readGlyph, writeGlyph } from './font-glyph.js';

const VERSION = 3;
const HEADER_SIZE = 10;
const BUCKETS = 255;
const BUCKET_SIZE = 4;
const SHORT_OFFSETS = 1;
const RLE4 = 2;
/** The glyph table starts with an empty word, so that offset 0 can mean "no glyph". */
const FIRST_OFFSET = 4;
/** The most that RLE4 gets out of a byte. More means that glyphs overlap. */
const MAX_PIXELS_PER_BYTE = 16;

/** The watch's font format, PBF. */
export interface Font {
  /** The height of a line. */
  height: number;
  /** The character that stands in for those that the font lacks. */
  wildcard: number;
  compressed: boolean;
  /** In stored order; `new Map(glyphs)` looks them up. Characters that share a Glyph object share its bytes. */
  glyphs: readonly (readonly [codepoint: number, glyph: Glyph])[];
}

interface TableEntry {
  codepoint: number;
  offset: number;
}

export function describeCharacter(codepoint: number): string {
  const code = `U+${codepoint.toString(16).toUpperCase().padStart(4, '0')}`;
  const character = String.fromCodePoint(Math.min(codepoint, 0x10ffff));
  return /\p{C}/u.test(character) ? code : `"${character}" (${code})`;
}

function layOutGlyphs({ glyphs, compressed }: Font): { table: Buffer; entries: TableEntry[] } {
  const parts: Buffer[] = [Buffer.alloc(FIRST_OFFSET)];
  const offsets = new Map<Glyph, number>();
  let end = FIRST_OFFSET;
  for (const [codepoint, glyph] of glyphs) {
    if (offsets.has(glyph)) continue;
    try {
      const bytes = writeGlyph(glyph, compressed);
      parts.push(bytes);
      offsets.set(glyph, end);
      end += bytes.length;
    } catch (error) {
      if (!(error instanceof GlyphError)) throw error;
      throw new PebbleError(`The glyph ${describeCharacter(codepoint)} ${error.message}.`, { hint: error.hint });
    }
  }
  const entries = glyphs.map(([codepoint, glyph]) => ({ codepoint, offset: offsets.get(glyph) as number }));
  return { table: Buffer.concat(parts), entries };
}

/** The hash table, then each bucket's characters in order, with the offsets of their glyphs. */
function writeIndex(entries: readonly TableEntry[], codepointSize: number, offsetSize: number): Buffer {
  const buckets = Array.from({ length: BUCKETS }, (): TableEntry[] => []);
  for (const entry of entries.toSorted((a, b) => a.codepoint - b.codepoint))
    buckets[entry.codepoint % BUCKETS]?.push(entry);
  const hashTable = Buffer.alloc(BUCKETS * BUCKET_SIZE);
  const lists = Buffer.alloc(entries.length * (codepointSize + offsetSize));
  let at = 0;
  for (const [hash, bucket] of buckets.entries()) {
    if (at > 0xffff || bucket.length > 0xff) {
      throw new PebbleError(`${entries.length} characters are more than the font format can index.`, {
        hint: 'Choose fewer with "characterRegex" or "characterList".',
      });
    }
    hashTable.set([hash, bucket.length, at & 0xff, at >> 8], hash * BUCKET_SIZE);
    for (const { codepoint, offset } of bucket) {
      at = lists.writeUIntLE(offset, lists.writeUIntLE(codepoint, at, codepointSize), offsetSize);
    }
  }
  return Buffer.concat([hashTable, lists]);
}

export function writeFont(font: Font): Buffer {
  const { table, entries } = layOutGlyphs(font);
  const codepointSize = entries.some(({ codepoint }) => codepoint > 0xffff) ? 4 : 2;
  const offsetSize = table.length > 0xffff ? 4 : 2;
  const index = writeIndex(entries, codepointSize, offsetSize);
  const features = (offsetSize === 2 ? SHORT_OFFSETS : 0) | (font.compressed ? RLE4 : 0);
  const header = Buffer.of(VERSION, font.height, 0, 0, 0, 0, BUCKETS, codepointSize, HEADER_SIZE, features);
  header.writeUInt16LE(entries.length, 2);
  header.writeUInt16LE(font.wildcard, 4);
  return Buffer.concat([header, index, table]);
}

function damaged(reason: string): PebbleError {
  return new PebbleError(`The PBF font is damaged: ${reason}.`, { hint: 'Convert it again from its source.' });
}

function cutShort(): PebbleError {
  return damaged('it is cut short');
}

/** Reads on from the fields that all versions share to the start of the glyph table. */
function readIndex(reader: ByteReader, version: number, count: number): { entries: TableEntry[]; features: number } {
  const [buckets = 0, codepointSize = 2] = version > 1 ? reader.bytes(2) : [];
  const [, features = version === 1 ? SHORT_OFFSETS : 0] = version > 2 ? reader.bytes(2) : [];
  if (codepointSize !== 2 && codepointSize !== 4) throw damaged('its header is not valid');
  reader.bytes(buckets * BUCKET_SIZE);
  const entries = Array.from({ length: count }, () => ({
    codepoint: reader.unsigned(codepointSize),
    // Version 1 counts words.
    offset: reader.unsigned(features & SHORT_OFFSETS ? 2 : 4) * (version === 1 ? 4 : 1),
  }));
  return {
    entries: entries
      .filter(({ offset }) => offset > 0)
      .sort((a, b) => a.offset - b.offset || a.codepoint - b.codepoint),
    features,
  };
}

/** Reads versions 1 to 3. */
export function readFont(bytes: Buffer): Font {
  const reader = new ByteReader(bytes, cutShort);
  const [version, height, count, wildcard] = [
    reader.unsigned(1),
    reader.unsigned(1),
    reader.unsigned(2),
    reader.unsigned(2),
  ];
  if (version < 1 || version > VERSION) throw damaged(`its version, ${version}, is unknown`);
  const { entries, features } = readIndex(reader, version, count);
  const compressed = (features & RLE4) !== 0;
  const byOffset = new Map<number, Glyph>();
  let pixelsLeft = MAX_PIXELS_PER_BYTE * bytes.length;
  for (const offset of new Set(entries.map((entry) => entry.offset))) {
    const glyph = readGlyph(new ByteReader(bytes, cutShort, reader.position + offset), version, compressed);
    pixelsLeft -= glyph.pixels.length;
    if (pixelsLeft < 0) throw damaged('its glyphs overlap');
    byOffset.set(offset, glyph);
  }
  const glyphs = entries.map(({ codepoint, offset }) => [codepoint, byOffset.get(offset) as Glyph] as const);
  return { height, wildcard, compressed, glyphs };
}
