import {
  ARM_MACHINE,
  ELF_HEADER_SIZE,
  ELF_IDENTITY,
  RELOCATION_SIZE,
  SECTION_HEADER_SIZE,
  SECTION_TYPE,
  SYMBOL_BINDING,
  SYMBOL_SIZE,
} from './elf.js';

const RELOCATABLE_FILE = 1;
const EABI_VERSION_5 = 0x05000000;
const ALIGNMENT = 4;

export interface ObjectSymbol {
  name: string;
  value: number;
  size: number;
  type: number;
  binding: number;
}

export interface ObjectSection {
  name: string;
  flags: number;
  alignment: number;
  data: Buffer;
  symbols: readonly ObjectSymbol[];
  /** Each names a symbol that some section of the same object defines. */
  relocations?: readonly { offset: number; type: number; symbol: string }[];
}

type RawSection = Pick<ObjectSection, 'name' | 'data'> &
  Partial<Record<'flags' | 'alignment' | 'link' | 'info' | 'entrySize', number>> & { type: number };

class StringTable {
  private readonly offsets = new Map([['', 0]]);
  private size = 1;

  add(text: string): number {
    const known = this.offsets.get(text);
    if (known !== undefined) return known;
    const offset = this.size;
    this.offsets.set(text, offset);
    this.size += Buffer.byteLength(text) + 1;
    return offset;
  }

  bytes(): Buffer {
    return Buffer.from(`${[...this.offsets.keys()].join('\0')}\0`);
  }
}

function aligned(offset: number): number {
  return Math.ceil(offset / ALIGNMENT) * ALIGNMENT;
}

function symbolTable(sections: readonly ObjectSection[], strings: StringTable) {
  const all = sections.flatMap(({ symbols }, index) => symbols.map((symbol) => ({ symbol, section: index + 1 })));
  const locals = all.filter(({ symbol }) => symbol.binding === SYMBOL_BINDING.local);
  const ordered = [...locals, ...all.filter(({ symbol }) => symbol.binding !== SYMBOL_BINDING.local)];
  const data = Buffer.alloc((ordered.length + 1) * SYMBOL_SIZE);
  const indexes = new Map<string, number>();
  ordered.forEach(({ symbol, section }, index) => {
    const at = (index + 1) * SYMBOL_SIZE;
    data.writeUInt32LE(strings.add(symbol.name), at);
    data.writeUInt32LE(symbol.value, at + 4);
    data.writeUInt32LE(symbol.size, at + 8);
    data[at + 12] = (symbol.binding << 4) | symbol.type;
    data.writeUInt16LE(section, at + 14);
    indexes.set(symbol.name, index + 1);
  });
  return { data, indexes, firstGlobal: locals.length + 1 };
}

function relocationTable({ relocations = [] }: ObjectSection, indexes: ReadonlyMap<string, number>): Buffer {
  const data = Buffer.allocUnsafe(relocations.length * RELOCATION_SIZE);
  relocations.forEach(({ offset, type, symbol }, index) => {
    data.writeUInt32LE(offset, index * RELOCATION_SIZE);
    data.writeUInt32LE(((indexes.get(symbol) as number) << 8) | type, index * RELOCATION_SIZE + 4);
  });
  return data;
}

/** The last section is the one string table, which serves for both sections and symbols. */
function layOut(sections: readonly RawSection[], strings: StringTable): Buffer {
  const tableOffset = sections.reduce((end, { data }) => aligned(end + data.length), ELF_HEADER_SIZE);
  const bytes = Buffer.alloc(tableOffset + (sections.length + 1) * SECTION_HEADER_SIZE);
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  ELF_IDENTITY.copy(bytes);
  bytes.writeUInt16LE(RELOCATABLE_FILE, 16);
  bytes.writeUInt16LE(ARM_MACHINE, 18);
  bytes.writeUInt32LE(1, 20);
  bytes.writeUInt32LE(tableOffset, 32);
  bytes.writeUInt32LE(EABI_VERSION_5, 36);
  bytes.writeUInt16LE(ELF_HEADER_SIZE, 40);
  bytes.writeUInt16LE(SECTION_HEADER_SIZE, 46);
  bytes.writeUInt16LE(sections.length + 1, 48);
  bytes.writeUInt16LE(sections.length, 50);

  let offset = ELF_HEADER_SIZE;
  let at = tableOffset + SECTION_HEADER_SIZE;
  for (const { name, type, data, flags = 0, link = 0, info = 0, alignment = ALIGNMENT, entrySize = 0 } of sections) {
    const fields = [strings.add(name), type, flags, 0, offset, data.length, link, info, alignment, entrySize];
    for (let index = 0; index < fields.length; index++, at += 4) view.setUint32(at, fields[index] as number, true);
    bytes.set(data, offset);
    offset = aligned(offset + data.length);
  }
  return bytes;
}

/** Writes an ARM object file, as an assembler would. */
export function writeElfObject(sections: readonly ObjectSection[]): Buffer {
  const strings = new StringTable();
  const symbols = symbolTable(sections, strings);
  const raw: RawSection[] = sections.map(({ name, data, flags, alignment }) => ({
    name,
    data,
    flags,
    alignment,
    type: SECTION_TYPE.data,
  }));
  const symbolsIndex = sections.length + sections.filter(({ relocations }) => relocations).length + 1;
  sections.forEach((section, index) => {
    if (!section.relocations) return;
    raw.push({
      name: `.rel${section.name}`,
      data: relocationTable(section, symbols.indexes),
      type: SECTION_TYPE.relocations,
      link: symbolsIndex,
      info: index + 1,
      entrySize: RELOCATION_SIZE,
    });
  });
  const table = { type: SECTION_TYPE.symbols, link: symbolsIndex + 1, info: symbols.firstGlobal };
  raw.push({ name: '.symtab', data: symbols.data, entrySize: SYMBOL_SIZE, ...table });
  for (const { name } of [...raw, { name: '.strtab' }]) strings.add(name);
  raw.push({ name: '.strtab', type: SECTION_TYPE.strings, data: strings.bytes() });
  return layOut(raw, strings);
}
