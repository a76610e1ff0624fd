import { basename } from 'node:path';
import {
  type Elf,
  type ElfSection,
  loadedSections,
  readElf,
  SECTION_FLAG,
  SECTION_TYPE,
  SYMBOL_TYPE,
} from '../formats/elf.js';
import { readSymbols } from '../formats/symbols.js';

const UNATTRIBUTED = '(padding and unknown)';
/** An input section in the linker's map. A long name has a line to itself. */
const MAP_ENTRY = /^ (?:\.\S+|COMMON)\s+0x([\da-f]+) +0x([\da-f]+) (.+)$/gm;

export type MemoryKind = 'code' | 'data' | 'bss';
export type FileSize = { name: string; total: number } & Record<MemoryKind, number>;

export interface SizeAnalysis {
  /** The RAM that the program takes before its heap. */
  total: number;
  sections: { name: string; size: number }[];
  files: FileSize[];
  symbols: { name: string; size: number; section: string; file?: string }[];
}

interface Span {
  address: number;
  size: number;
  file: string;
}

function kindOf({ type, flags }: ElfSection): MemoryKind {
  if (type === SECTION_TYPE.zeroes) return 'bss';
  return flags & SECTION_FLAG.writable ? 'data' : 'code';
}

function sizedSymbols(elf: Elf) {
  const all = elf.symbols().flatMap(({ name, value, size, type, sectionIndex }) => {
    const section = elf.sections[sectionIndex];
    const address = type === SYMBOL_TYPE.function ? value & ~1 : value;
    return size > 0 && section && section.flags & SECTION_FLAG.allocated ? [{ name, address, size, section }] : [];
  });
  // Several names may stand for the same bytes.
  return [...new Map(all.reverse().map((symbol) => [symbol.address, symbol])).values()];
}

/** Which file each run of bytes came from. A library counts as one file. */
function spansInMap(map: string): Span[] {
  const start = map.indexOf('\n.header');
  const end = map.search(/^(\.debug|\.comment|\.ARM\.attributes|OUTPUT\()/m);
  return [...map.slice(start, end < 0 ? undefined : end).matchAll(MAP_ENTRY)].map(([, address, size, file = '']) => {
    const library = /^(.*\.a)\(.*\)$/.exec(file.trim())?.[1];
    return {
      address: Number(`0x${address}`),
      size: Number(`0x${size}`),
      file: library ? basename(library) : file.trim(),
    };
  });
}

function spansInDebugInfo(bytes: Buffer, elf: Elf): Span[] {
  const debugInfo = readSymbols(bytes);
  return sizedSymbols(elf).flatMap(({ address, size }) => {
    const file = debugInfo.locate(address)?.file;
    return file ? [{ address, size, file }] : [];
  });
}

/** Strings that were merged with another file's keep their old size in the map, so each span stops at the next. */
function withoutOverlaps(spans: readonly Span[]): Span[] {
  const sorted = spans.filter(({ size }) => size > 0).sort((a, b) => a.address - b.address);
  return sorted.map((span, index) => {
    const next = sorted[index + 1]?.address ?? Number.POSITIVE_INFINITY;
    return { ...span, size: Math.min(span.size, next - span.address) };
  });
}

function sizesByFile(spans: readonly Span[], sections: readonly ElfSection[], total: number): FileSize[] {
  const files = new Map<string, FileSize>();
  const add = (name: string, kind: MemoryKind, size: number) => {
    if (size <= 0) return;
    const file = files.get(name) ?? { name, total: 0, code: 0, data: 0, bss: 0 };
    files.set(name, { ...file, total: file.total + size, [kind]: file[kind] + size });
  };
  sections.forEach((section, index) => {
    const end = section.address + section.size;
    let left = (sections[index + 1]?.address ?? total) - section.address;
    for (const { address, size, file } of spans) {
      const inside = address >= section.address ? Math.max(0, Math.min(size, end - address)) : 0;
      add(file, kindOf(section), inside);
      left -= inside;
    }
    add(UNATTRIBUTED, kindOf(section), left);
  });
  return [...files.values()].sort((a, b) => b.total - a.total);
}

/** What takes a program's memory. Without the linker's map, files are told from the debug information. */
export function analyzeSize(bytes: Buffer, map?: string): SizeAnalysis {
  const elf = readElf(bytes);
  const sections = loadedSections(elf);
  const total = sections.reduce((end, { address, size }) => Math.max(end, address + size), 0);
  const spans = withoutOverlaps(map ? spansInMap(map) : spansInDebugInfo(bytes, elf));
  const symbols = sizedSymbols(elf).map(({ name, address, size, section }) => {
    const file = spans.find((span) => address >= span.address && address < span.address + span.size)?.file;
    return { name, size, section: section.name, file };
  });
  return {
    total,
    sections: sections.map(({ name, size }) => ({ name, size })),
    files: sizesByFile(spans, sections, total),
    symbols: symbols.sort((a, b) => b.size - a.size || (a.name < b.name ? -1 : 1)),
  };
}
