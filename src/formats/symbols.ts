import { inflateSync } from 'node:zlib';
import { DebugInfo } from './dwarf/debug-info.js';
import type { DwarfSections } from './dwarf/reader.js';
import { type Elf, readElf, SECTION_FLAG, SYMBOL_TYPE } from './elf.js';

const THUMB_BIT = 1;
const COMPRESSION_HEADER_SIZE = 12;
const MAX_SECTION_SIZE = 32 * 1024 * 1024;

export interface CodePlace {
  function: string;
  /** With forward slashes; absolute if the compiler recorded its folder. Absent for code without debug information. */
  file?: string;
  line?: number;
}

export interface CodeLocation extends CodePlace {
  /** If `function` was inlined: the line that called it, and so on outwards. */
  inlinedInto: CodePlace[];
}

export interface Symbols {
  /** The source of the instruction at an offset into the binary, or undefined if there is no code there. */
  locate(address: number): CodeLocation | undefined;
  /** The source of the call that returns to this address, which is what the link register holds. */
  locateCall(returnAddress: number): CodeLocation | undefined;
}

function debugSection(elf: Elf, name: keyof DwarfSections): Buffer {
  const { data, flags } = elf.section(`.debug_${name}`) ?? { data: Buffer.alloc(0), flags: 0 };
  if (!(flags & SECTION_FLAG.compressed)) return data;
  try {
    return inflateSync(data.subarray(COMPRESSION_HEADER_SIZE), { maxOutputLength: MAX_SECTION_SIZE });
  } catch {
    return Buffer.alloc(0);
  }
}

function debugSections(elf: Elf): DwarfSections {
  const names = ['abbrev', 'info', 'line', 'line_str', 'ranges', 'rnglists', 'str'] as const;
  return Object.fromEntries(names.map((name) => [name, debugSection(elf, name)])) as DwarfSections;
}

function instructionAt(address: number): number {
  return (address & ~THUMB_BIT) >>> 0;
}

/** Reads a linked ELF file. Where its DWARF (version 2 to 5) is missing or damaged, only functions are named. */
export function readSymbols(elfBytes: Buffer): Symbols {
  const elf = readElf(elfBytes);
  const functions = elf.symbols().filter(({ type }) => type === SYMBOL_TYPE.function);
  let debugInfo: DebugInfo | undefined;

  function locate(address: number): CodeLocation | undefined {
    const at = instructionAt(address);
    const symbol = functions.find(({ value, size }) => at >= instructionAt(value) && at < instructionAt(value) + size);
    debugInfo ??= new DebugInfo(debugSections(elf));
    const [innermost, ...outer] = debugInfo.framesAt(at);
    if (!innermost && !symbol) return undefined;
    // The optimiser's copies of a function have names such as draw.constprop.0.
    const fallback = symbol?.name.replace(/(?<=.)\..*/, '') ?? '??';
    const inlinedInto = outer.map((frame) => ({ ...frame, function: frame.function ?? fallback }));
    return { ...innermost, function: innermost?.function ?? fallback, inlinedInto };
  }

  return { locate, locateCall: (returnAddress) => locate(instructionAt(returnAddress) - 2) };
}
