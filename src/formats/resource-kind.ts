import type { Size } from './image.js';

/** What a converted resource holds, judged by its first bytes: a pack does not record it. */
export type ResourceKind = 'png' | 'apng' | 'pbi' | 'font' | 'pdc-image' | 'pdc-sequence' | 'lookup-table' | 'raw';

const PBI_HEADER_SIZE = 12;
/** By the format number in a PBI's flags. */
const PBI_PALETTE_SIZES = [0, 0, 2, 4, 16];
const FONT_HEADER_SIZES = new Map([
  [1, 6],
  [2, 8],
  [3, 10],
]);

function isPbi(data: Buffer): boolean {
  if (data.length < PBI_HEADER_SIZE) return false;
  const flags = data.readUInt16LE(2);
  const paletteSize = PBI_PALETTE_SIZES[(flags >> 1) & 7];
  if (flags >> 12 > 1 || paletteSize === undefined) return false;
  return data.length === PBI_HEADER_SIZE + data.readUInt16LE(0) * data.readInt16LE(10) + paletteSize;
}

// A font's hash table numbers its own rows.
function isFont(data: Buffer): boolean {
  const table = FONT_HEADER_SIZES.get(data[0] ?? 0);
  return table !== undefined && [0, 1, 2, 3].every((row) => data[table + 4 * row] === row);
}

export function resourceKindOf(data: Buffer): ResourceKind {
  const magic = data.toString('latin1', 0, 4);
  if (magic === '\x89PNG') return data.subarray(0, data.indexOf('IDAT')).includes('acTL') ? 'apng' : 'png';
  if (magic === 'PDCI') return 'pdc-image';
  if (magic === 'PDCS') return 'pdc-sequence';
  if (magic === 'TLUT') return 'lookup-table';
  if (isPbi(data)) return 'pbi';
  return isFont(data) ? 'font' : 'raw';
}

/** The size of any kind of image, from its header alone. */
export function imageSizeOf(data: Buffer): Size | undefined {
  const kind = resourceKindOf(data);
  if (kind.endsWith('png') && data.length >= 24) return { width: data.readUInt32BE(16), height: data.readUInt32BE(20) };
  if (kind.startsWith('pdc') && data.length >= 14) return { width: data.readInt16LE(10), height: data.readInt16LE(12) };
  return kind === 'pbi' ? { width: data.readInt16LE(8), height: data.readInt16LE(10) } : undefined;
}
