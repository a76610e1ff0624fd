import { APP_HEADER_SIZE } from '../../formats/app-binary.js';
import { SECTION_FLAG, SYMBOL_BINDING, SYMBOL_TYPE } from '../../formats/elf.js';
import { type ObjectSection, type ObjectSymbol, writeElfObject } from '../../formats/elf-object.js';
import type { JumpTableEntry } from '../../sdk/jump-table.js';

/** The word where the loader puts the address of the firmware's table. */
export const TABLE_POINTER = 'pbl_table_addr';
export const BUILD_ID_SECTION = '.note.gnu.build-id';
export const BUILD_ID_SIZE = 20;
/** Newlib defines this beside data that strtod needs, and its definition would beat the stub. Calls go round it. */
export const WRAPPED_FUNCTION = 'setlocale';

const DISPATCH = 'pbl_dispatch';
const R_ARM_THM_JUMP24 = 30;
const CODE = SECTION_FLAG.allocated | SECTION_FLAG.executable;
const THUMB_BIT = 1;

function thumb(...halfwords: number[]): Buffer {
  const bytes = Buffer.allocUnsafe(2 * halfwords.length);
  halfwords.reduce((at, halfword) => bytes.writeUInt16LE(halfword, at), 0);
  return bytes;
}

/** `$t` and `$d` tell a disassembler where code and data start. */
function marker(name: '$t' | '$d', value: number): ObjectSymbol {
  return { name, value, size: 0, type: SYMBOL_TYPE.none, binding: SYMBOL_BINDING.local };
}

/** Weak, so that an app may have its own definition of the name. */
function defined(name: string, type: number, value: number, size: number): ObjectSymbol {
  return { name, value, size, type, binding: SYMBOL_BINDING.weak };
}

/** Jumps to the table's entry at byte offset r12, with the arguments in r0 to r3 and on the stack untouched. */
function dispatcher(): ObjectSection {
  const code = thumb(
    0xb401, // push {r0}
    0x4802, // ldr r0, pbl_table_addr
    ...[0xf850, 0xc00c], // ldr r12, [r0, r12]
    0xbc01, // pop {r0}
    0x4760, // bx r12
  );
  const symbols = [
    marker('$t', 0),
    { ...defined(DISPATCH, SYMBOL_TYPE.function, THUMB_BIT, code.length), binding: SYMBOL_BINDING.local },
    marker('$d', code.length),
    defined(TABLE_POINTER, SYMBOL_TYPE.object, code.length, 4),
  ];
  return {
    name: `.text.${DISPATCH}`,
    flags: CODE,
    alignment: 4,
    data: Buffer.concat([code, Buffer.alloc(4)]),
    symbols,
  };
}

type Call = Pick<JumpTableEntry, 'name' | 'index'>;

function stub({ name, index }: Call): ObjectSection {
  const offset = index * 4;
  const data = thumb(
    0xf240 | (((offset >> 11) & 1) << 10) | (offset >> 12), // movw r12, #offset
    0x0c00 | (((offset >> 8) & 7) << 12) | (offset & 0xff),
    ...[0xf7ff, 0xbffe], // b.w pbl_dispatch
  );
  const names = name === WRAPPED_FUNCTION ? [name, `__wrap_${name}`] : [name];
  const symbols = [
    marker('$t', 0),
    ...names.map((each) => defined(each, SYMBOL_TYPE.function, THUMB_BIT, data.length)),
  ];
  const relocations = [{ offset: 4, type: R_ARM_THM_JUMP24, symbol: DISPATCH }];
  return { name: `.text.${name}`, flags: CODE, alignment: 2, data, symbols, relocations };
}

/** An object with a call stub for each of these firmware functions. The linker keeps those that are used. */
export function stubsObject(functions: readonly Call[]): Buffer {
  return writeElfObject([dispatcher(), ...functions.map(stub)]);
}

/** Room for the header and the build id. Both are filled in after linking, so platforms can share a link. */
function headerSections(): ObjectSection[] {
  const GNU_BUILD_ID = 3;
  const note = Buffer.alloc(16 + BUILD_ID_SIZE);
  for (const [index, word] of [4, BUILD_ID_SIZE, GNU_BUILD_ID].entries()) note.writeUInt32LE(word, 4 * index);
  note.write('GNU', 12);
  const symbols = [defined('__pbl_app_info', SYMBOL_TYPE.object, 0, APP_HEADER_SIZE)];
  const flags = SECTION_FLAG.allocated;
  return [
    { name: '.pbl_header', flags, alignment: 4, data: Buffer.alloc(APP_HEADER_SIZE), symbols },
    { name: '.pbl_build_id', flags, alignment: 4, data: note, symbols: [] },
  ];
}

function variable([name, value]: readonly [string, number]): ObjectSection {
  const data = Buffer.alloc(4);
  data.writeUInt32LE(value >>> 0);
  const flags = SECTION_FLAG.allocated | SECTION_FLAG.writable;
  return { name: `.data.${name}`, flags, alignment: 4, data, symbols: [defined(name, SYMBOL_TYPE.object, 0, 4)] };
}

/** An object with the app's header and a `uint32_t` for each message key and resource id. */
export function tablesObject(variables: ReadonlyMap<string, number>): Buffer {
  return writeElfObject([...headerSections(), ...[...variables].map(variable)]);
}
