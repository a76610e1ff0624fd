import { posix } from 'node:path';
import { readForm } from './forms.js';
import { type AddressRange, DwarfReader, type DwarfSections, damagedDwarf, isDiscarded } from './reader.js';

const OPCODE = { extended: 0, copy: 1, advancePc: 2, advanceLine: 3, setFile: 4, addPc: 8, fixedAdvancePc: 9 } as const;
const EXTENDED_OPCODE = { endSequence: 1, setAddress: 2 } as const;
const CONTENT = { path: 1, folderIndex: 2 } as const;

export interface LineRange extends AddressRange {
  /** An index into the table's `files`. */
  file: number;
  line: number;
}

/** Which source line each piece of one compiled file's code comes from. */
export interface LineTable {
  files: string[];
  ranges: LineRange[];
}

interface Encoding {
  instructionSize: number;
  lineBase: number;
  lineRange: number;
  firstSpecialOpcode: number;
  /** How many arguments each standard opcode has, from opcode 1. */
  argumentCounts: Buffer;
}

interface PathEntry {
  path: string;
  folder: number;
}

/** The ELF file may have been built on another system, so both kinds of path are understood. */
function joinPath(folder: string, path: string): string {
  const [base, rest] = [folder.replaceAll('\\', '/'), path.replaceAll('\\', '/')];
  return /^([a-z]:)?\//i.test(rest) ? posix.normalize(rest) : posix.join(base, rest);
}

/** Before version 5 a list ends with an empty name, and its entry 0 is left out. */
function readOldPaths(header: DwarfReader, areFiles: boolean): PathEntry[] {
  const entries = [{ path: '', folder: 0 }];
  for (let path = header.string(); path !== ''; path = header.string()) {
    const [folder = 0] = areFiles ? [header.uleb(), header.uleb(), header.uleb()] : [];
    entries.push({ path, folder });
  }
  return entries;
}

function readPaths(header: DwarfReader, sections: DwarfSections): PathEntry[] {
  const fields = Array.from({ length: header.unsigned(1) }, () => ({ content: header.uleb(), form: header.uleb() }));
  const length = header.uleb();
  if (length > header.remaining) throw damagedDwarf();
  return Array.from({ length }, () => {
    const values = new Map(
      fields.map(({ content, form }) => [content, readForm(header, form, { sections, unitStart: 0 })]),
    );
    return { path: String(values.get(CONTENT.path) ?? ''), folder: Number(values.get(CONTENT.folderIndex)) };
  });
}

function readEncoding(header: DwarfReader, version: number): Encoding {
  const instructionSize = header.unsigned(1);
  header.bytes(version >= 4 ? 2 : 1);
  const [lineBase, lineRange, firstSpecialOpcode] = [header.signed(1), header.unsigned(1), header.unsigned(1)];
  if (lineRange === 0 || firstSpecialOpcode === 0) throw damagedDwarf();
  const argumentCounts = header.bytes(firstSpecialOpcode - 1);
  return { instructionSize, lineBase, lineRange, firstSpecialOpcode, argumentCounts };
}

/** Runs the program up to the end of one stretch of code. Each row that it emits lasts until the next. */
function readSequence(program: DwarfReader, encoding: Encoding): LineRange[] {
  const { instructionSize, lineBase, lineRange, firstSpecialOpcode, argumentCounts } = encoding;
  const stepOf = (opcode: number): number => instructionSize * Math.floor((opcode - firstSpecialOpcode) / lineRange);
  const rows: LineRange[] = [];
  let [address, file, line] = [0, 1, 1];
  const emit = (): void => {
    const previous = rows.at(-1);
    if (previous) previous.end = address;
    rows.push({ start: address, end: address, file, line });
  };
  for (;;) {
    const opcode = program.unsigned(1);
    if (opcode >= firstSpecialOpcode) {
      address += stepOf(opcode);
      line += lineBase + ((opcode - firstSpecialOpcode) % lineRange);
      emit();
    } else if (opcode === OPCODE.extended) {
      const operation = new DwarfReader(program.bytes(program.uleb()));
      const kind = operation.unsigned(1);
      if (kind === EXTENDED_OPCODE.endSequence) break;
      if (kind === EXTENDED_OPCODE.setAddress) address = operation.unsigned(4);
    } else if (opcode === OPCODE.copy) emit();
    else if (opcode === OPCODE.advancePc) address += instructionSize * program.uleb();
    else if (opcode === OPCODE.advanceLine) line += program.sleb();
    else if (opcode === OPCODE.setFile) file = program.uleb();
    else if (opcode === OPCODE.addPc) address += stepOf(0xff);
    else if (opcode === OPCODE.fixedAdvancePc) address += program.unsigned(2);
    else for (let left = argumentCounts[opcode - 1] ?? 0; left > 0; left--) program.uleb();
  }
  emit();
  return isDiscarded(rows[0]?.start ?? 0) ? [] : rows.filter(({ start, end }) => end > start);
}

/** Reads the table at `offset` in .debug_line. Its paths are resolved against the folder where the compiler ran. */
export function readLineTable(sections: DwarfSections, offset: number, compileFolder: string): LineTable {
  const program = new DwarfReader(sections.line, offset).unit();
  const version = program.unsigned(2);
  if (version >= 5) program.bytes(2);
  const header = program.unit();
  const encoding = readEncoding(header, version);
  const folders = version >= 5 ? readPaths(header, sections) : readOldPaths(header, false);
  const names = version >= 5 ? readPaths(header, sections) : readOldPaths(header, true);
  // Folder 0 is the compile folder itself.
  const folderAt = (index: number): string => joinPath(compileFolder, (index > 0 && folders[index]?.path) || '');

  const sequences: LineRange[][] = [];
  while (program.remaining > 0) sequences.push(readSequence(program, encoding));
  return { files: names.map(({ path, folder }) => joinPath(folderAt(folder), path)), ranges: sequences.flat() };
}
