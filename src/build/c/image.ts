import { createHash } from 'node:crypto';
import { PebbleError } from '../../errors.js';
import { APP_HEADER_SIZE } from '../../formats/app-binary.js';
import {
  type Elf,
  type ElfSection,
  type ElfSymbol,
  loadedSections,
  NO_SECTION,
  readElf,
  SECTION_TYPE,
  SYMBOL_BINDING,
  SYMBOL_TYPE,
} from '../../formats/elf.js';
import { BUILD_ID_SECTION, BUILD_ID_SIZE, TABLE_POINTER } from './glue.js';

const R_ARM_ABS32 = 2;
const R_ARM_GOT_BREL = 26;
const R_ARM_TARGET1 = 38;
const R_ARM_THM_MOVW_ABS_NC = 47;

/** A linked program as the watch loads it, before its header is written. */
export interface ProgramImage {
  image: Buffer;
  relocations: number[];
  entryPoint: number;
  jumpTableOffset: number;
  virtualSize: number;
  /** The names of its global functions, among them the stubs of the firmware's. */
  functions: string[];
  /** Symbols whose addresses are inside instructions, where the loader cannot correct them. */
  fixedAddresses: string[];
}

/** An undefined weak symbol is null and an absolute one is a number, wherever the app is loaded. */
function movesWithApp(symbol: ElfSymbol | undefined): boolean {
  return !!symbol && symbol.sectionIndex !== NO_SECTION.undefined && symbol.sectionIndex !== NO_SECTION.absolute;
}

function isMain(symbol: ElfSymbol): boolean {
  return symbol.name === 'main' && symbol.binding !== SYMBOL_BINDING.local && movesWithApp(symbol);
}

function endOf(sections: readonly ElfSection[]): number {
  return Math.max(...sections.map(({ address, size }) => address + size));
}

/** Every word that holds an address in the app: in data, in the GOT, and in the literals of newlib's non-PIC code. */
function findPointers(elf: Elf, image: Buffer): Pick<ProgramImage, 'relocations' | 'fixedAddresses'> {
  const symbols = elf.symbols();
  const got = elf.section('.got') ?? { address: 0, size: 0 };
  const pointers = new Set(Array.from({ length: got.size / 4 }, (_, slot) => got.address + 4 * slot));
  const fixedAddresses = new Set<string>();
  for (const { offset, type, symbolIndex } of loadedSections(elf).flatMap((section) => elf.relocations(section))) {
    const symbol = symbols[symbolIndex];
    if (!movesWithApp(symbol)) {
      if (type === R_ARM_GOT_BREL) pointers.delete(got.address + image.readInt32LE(offset));
    } else if (type === R_ARM_ABS32 || type === R_ARM_TARGET1) pointers.add(offset);
    else if (type === R_ARM_THM_MOVW_ABS_NC) fixedAddresses.add(symbol?.name || 'static data');
  }
  return { relocations: [...pointers].sort((a, b) => a - b), fixedAddresses: [...fixedAddresses] };
}

/** The linker's own id would also hash the debug information, and so differ from folder to folder. */
function writeBuildId(image: Buffer, note: ElfSection): void {
  const id = createHash('sha1').update(image).digest();
  id.copy(image, note.address + note.size - BUILD_ID_SIZE);
}

export function hasMain(elf: Elf): boolean {
  return elf.symbols().some(isMain);
}

/** The RAM that a program takes before its heap. */
export function programSize(elf: Elf): number {
  return endOf(loadedSections(elf));
}

export function programImage(elf: Elf): ProgramImage {
  const sections = loadedSections(elf);
  const stored = sections.filter(({ type }) => type !== SECTION_TYPE.zeroes);
  const globals = elf.symbols().filter((symbol) => symbol.binding !== SYMBOL_BINDING.local && movesWithApp(symbol));
  const main = globals.find(isMain);
  const table = elf.symbols().find(({ name }) => name === TABLE_POINTER);
  const note = elf.section(BUILD_ID_SECTION);
  if (!main || !table || !note || sections[0]?.address !== 0 || sections[0].size !== APP_HEADER_SIZE) {
    throw new PebbleError('The linked program is not laid out as the watch needs.', {
      hint: "Remove the linker script or section options from the project's link flags.",
    });
  }
  // Old loaders read the relocations, which follow the image, as aligned words.
  const image = Buffer.alloc(Math.ceil(endOf(stored) / 4) * 4);
  for (const { data, address } of stored) data.copy(image, address);
  writeBuildId(image, note);
  return {
    image,
    ...findPointers(elf, image),
    entryPoint: main.value & ~1,
    jumpTableOffset: table.value,
    virtualSize: Math.max(image.length, programSize(elf)),
    functions: globals.filter(({ type }) => type === SYMBOL_TYPE.function).map(({ name }) => name),
  };
}

/** A copy of the ELF file with the finished header and build id, as a debugger expects to find them. */
export function withFinishedHeader(elfBytes: Buffer, binary: Buffer): Buffer {
  const copy = Buffer.from(elfBytes);
  for (const { data, address, size } of loadedSections(readElf(copy)).slice(0, 2)) {
    binary.copy(data, 0, address, address + size);
  }
  return copy;
}
