import { NO_SECTION, readElf, SYMBOL_BINDING } from './elf.js';

const SIGNATURE = '!<arch>\n';
const HEADER_SIZE = 60;
const SIZE_OFFSET = 48;

export interface ArchiveMember {
  name: string;
  /** An ELF object file. */
  bytes: Buffer;
}

function member(name: string, data: Buffer): Buffer {
  // The date, owner and group are zero, so that equal objects give equal archives.
  const fields = [name.padEnd(16), '0'.padEnd(12), '0'.padEnd(6), '0'.padEnd(6), '644'.padEnd(8)];
  const header = `${fields.join('')}${String(data.length).padEnd(10)}\`\n`;
  return Buffer.concat([Buffer.from(header), data, Buffer.from(data.length % 2 ? '\n' : '')]);
}

function definedNames(object: Buffer): string[] {
  return readElf(object)
    .symbols()
    .filter(({ binding, sectionIndex }) => binding !== SYMBOL_BINDING.local && sectionIndex !== NO_SECTION.undefined)
    .map(({ name }) => name);
}

/** The linker's index: a count, the offset of the member that defines each name, and the names. */
function symbolIndex(symbols: readonly { name: string; offset: number }[], base: number): Buffer {
  const words = Buffer.alloc(4 * (symbols.length + 1));
  words.writeUInt32BE(symbols.length);
  for (const [index, { offset }] of symbols.entries()) words.writeUInt32BE(base + offset, 4 * (index + 1));
  return member('/', Buffer.concat([words, Buffer.from(symbols.map(({ name }) => `${name}\0`).join(''))]));
}

/** A static library in GNU's format. */
export function writeArchive(members: readonly ArchiveMember[]): Buffer {
  if (members.length === 0) return Buffer.from(SIGNATURE);
  let longNames = '';
  let offset = 0;
  const symbols: { name: string; offset: number }[] = [];
  const bodies = members.map(({ name, bytes }) => {
    const body = member(`/${Buffer.byteLength(longNames)}`, bytes);
    longNames += `${name}/\n`;
    for (const symbol of definedNames(bytes)) symbols.push({ name: symbol, offset });
    offset += body.length;
    return body;
  });
  const nameTable = member('//', Buffer.from(longNames));
  const base = SIGNATURE.length + symbolIndex(symbols, 0).length + nameTable.length;
  return Buffer.concat([Buffer.from(SIGNATURE), symbolIndex(symbols, base), nameTable, ...bodies]);
}

export function isEmptyArchive(bytes: Buffer): boolean {
  return bytes.length <= SIGNATURE.length;
}

/** The members of an archive, less its index and its table of names. Undefined for any other file. */
export function archivedObjects(bytes: Buffer): Buffer[] | undefined {
  if (bytes.toString('latin1', 0, SIGNATURE.length) !== SIGNATURE) return undefined;
  const objects: Buffer[] = [];
  for (let at = SIGNATURE.length; at < bytes.length; ) {
    const header = bytes.toString('latin1', at, at + HEADER_SIZE);
    const size = Number(/^\d+/.exec(header.slice(SIZE_OFFSET))?.[0]);
    if (Number.isNaN(size)) return undefined;
    at += HEADER_SIZE;
    if (!/^\/\/? /.test(header)) objects.push(bytes.subarray(at, at + size));
    at += size + (size % 2);
  }
  return objects;
}
