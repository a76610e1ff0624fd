import { PebbleError } from '../errors.js';

export const ELF_HEADER_SIZE = 52;
export const SECTION_HEADER_SIZE = 40;
export const SYMBOL_SIZE = 16;
export const RELOCATION_SIZE = 8;
/** The signature, then 32-bit, little-endian, version 1. */
export const ELF_IDENTITY = Buffer.from('\x7fELF\x01\x01\x01', 'latin1');
export const ARM_MACHINE = 40;

export const SECTION_TYPE = { data: 1, symbols: 2, strings: 3, zeroes: 8, relocations: 9 } as const;
export const SECTION_FLAG = { writable: 1, allocated: 2, executable: 4, compressed: 0x800 } as const;
export const SYMBOL_TYPE = { none: 0, object: 1, function: 2, section: 3, file: 4 } as const;
export const SYMBOL_BINDING = { local: 0, global: 1, weak: 2 } as const;
/** Values of `sectionIndex` that name no section. */
export const NO_SECTION = { undefined: 0, absolute: 0xfff1, common: 0xfff2 } as const;

const MAX_NAME_LENGTH = 1024;

export interface ElfSection {
  index: number;
  name: string;
  type: number;
  flags: number;
  address: number;
  size: number;
  /** For a symbol table, its string table. */
  link: number;
  /** For a relocation section, the section that it applies to. */
  info: number;
  /** A view of the file's bytes; empty for bss. */
  data: Buffer;
}

export interface ElfSymbol {
  name: string;
  /** The address. That of a Thumb function has bit 0 set. */
  value: number;
  size: number;
  type: number;
  binding: number;
  sectionIndex: number;
}

export interface ElfRelocation {
  /** An address in a linked file, and an offset into its section in an object file. */
  offset: number;
  type: number;
  /** An index into `symbols()`. */
  symbolIndex: number;
}

/** A 32-bit little-endian ARM object file or executable. */
export interface Elf {
  entryPoint: number;
  sections: readonly ElfSection[];
  section(name: string): ElfSection | undefined;
  /** The whole symbol table, with the null symbol at index 0. */
  symbols(): readonly ElfSymbol[];
  /** The relocations that apply to `section`. */
  relocations(section: ElfSection): ElfRelocation[];
}

function damaged(reason: string): PebbleError {
  return new PebbleError(`The ELF file cannot be read: ${reason}.`, { hint: 'Run `pebble build` to make it again.' });
}

function part(bytes: Buffer, offset: number, size: number): Buffer {
  if (offset + size > bytes.length) throw damaged('it is cut short');
  return bytes.subarray(offset, offset + size);
}

function nameAt(strings: Buffer | undefined, offset: number): string {
  const field = strings?.subarray(offset, offset + MAX_NAME_LENGTH);
  if (!field) return '';
  const end = field.indexOf(0);
  return field.toString('utf8', 0, end < 0 ? field.length : end);
}

function records<T>(table: Buffer, size: number, read: (at: number, index: number) => T): T[] {
  return Array.from({ length: Math.floor(table.length / size) }, (_, index) => read(index * size, index));
}

function readSections(bytes: Buffer): ElfSection[] {
  const table = part(bytes, bytes.readUInt32LE(32), bytes.readUInt16LE(48) * SECTION_HEADER_SIZE);
  const sections = records(table, SECTION_HEADER_SIZE, (at, index) => {
    const field = (number: number) => table.readUInt32LE(at + 4 * number);
    const [type, size] = [field(1), field(5)];
    const data = type === SECTION_TYPE.zeroes || index === 0 ? Buffer.alloc(0) : part(bytes, field(4), size);
    return { index, name: '', type, flags: field(2), address: field(3), size, link: field(6), info: field(7), data };
  });
  const names = sections[bytes.readUInt16LE(50)]?.data;
  for (const section of sections) section.name = nameAt(names, table.readUInt32LE(section.index * SECTION_HEADER_SIZE));
  return sections;
}

function readSymbolTable(sections: readonly ElfSection[]): ElfSymbol[] {
  const table = sections.find(({ type }) => type === SECTION_TYPE.symbols);
  if (!table) return [];
  const { data, link } = table;
  return records(data, SYMBOL_SIZE, (at) => ({
    name: nameAt(sections[link]?.data, data.readUInt32LE(at)),
    value: data.readUInt32LE(at + 4),
    size: data.readUInt32LE(at + 8),
    type: data.readUInt8(at + 12) & 0xf,
    binding: data.readUInt8(at + 12) >> 4,
    sectionIndex: data.readUInt16LE(at + 14),
  }));
}

function readRelocations({ data }: ElfSection): ElfRelocation[] {
  return records(data, RELOCATION_SIZE, (at) => ({
    offset: data.readUInt32LE(at),
    type: data.readUInt8(at + 4),
    symbolIndex: data.readUIntLE(at + 5, 3),
  }));
}

export function readElf(bytes: Buffer): Elf {
  if (bytes.length < ELF_HEADER_SIZE || !bytes.subarray(0, 4).equals(ELF_IDENTITY.subarray(0, 4))) {
    throw damaged('it does not start with an ELF header');
  }
  if (!bytes.subarray(0, ELF_IDENTITY.length).equals(ELF_IDENTITY) || bytes.readUInt16LE(18) !== ARM_MACHINE) {
    throw damaged('it is not for a 32-bit ARM processor');
  }
  const sections = readSections(bytes);
  let symbols: ElfSymbol[] | undefined;
  return {
    entryPoint: bytes.readUInt32LE(24),
    sections,
    section: (name) => sections.find((section) => section.name === name),
    symbols() {
      symbols ??= readSymbolTable(sections);
      return symbols;
    },
    relocations: ({ index }) =>
      sections.filter(({ type, info }) => type === SECTION_TYPE.relocations && info === index).flatMap(readRelocations),
  };
}

/** The sections that take up the watch's memory, in address order. */
export function loadedSections(elf: Elf): ElfSection[] {
  return elf.sections
    .filter(({ flags, size }) => flags & SECTION_FLAG.allocated && size > 0)
    .sort((a, b) => a.address - b.address);
}
