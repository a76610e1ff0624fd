import { type DwarfReader, type DwarfSections, damagedDwarf, stringAt } from './reader.js';

export const FORM = { address: 0x01, implicitConstant: 0x21 } as const;

/** A reference is a position in .debug_info. Values that finding a source line never needs are undefined. */
export type FormValue = number | string | undefined;

export interface FormContext {
  sections: DwarfSections;
  /** Where the unit starts, which most references count from. */
  unitStart: number;
}

type FormReader = (reader: DwarfReader, context: FormContext) => FormValue;

const number =
  (size: number): FormReader =>
  (reader) =>
    reader.unsigned(size);
const reference =
  (size: number): FormReader =>
  (reader, { unitStart }) =>
    unitStart + reader.unsigned(size);
const skip =
  (size: number): FormReader =>
  (reader) =>
    void reader.bytes(size);
const skipLeb: FormReader = (reader) => void reader.uleb();
const skipBlock =
  (lengthSize?: number): FormReader =>
  (reader) =>
    void reader.bytes(lengthSize ? reader.unsigned(lengthSize) : reader.uleb());

/** By the DW_FORM_ codes of DWARF 2 to 5. */
const FORM_READERS = new Map<number, FormReader>([
  [FORM.address, number(4)],
  [0x03, skipBlock(2)],
  [0x04, skipBlock(4)],
  [0x05, number(2)], // data2
  [0x06, number(4)], // data4
  [0x07, skip(8)], // data8
  [0x08, (reader) => reader.string()],
  [0x09, skipBlock()],
  [0x0a, skipBlock(1)],
  [0x0b, number(1)], // data1
  [0x0c, skip(1)], // flag
  [0x0d, (reader) => reader.sleb()],
  [0x0e, (reader, { sections }) => stringAt(sections.str, reader.unsigned(4))],
  [0x0f, (reader) => reader.uleb()],
  [0x10, number(4)], // ref_addr
  [0x11, reference(1)],
  [0x12, reference(2)],
  [0x13, reference(4)],
  [0x14, skip(8)], // ref8
  [0x15, (reader, { unitStart }) => unitStart + reader.uleb()],
  [0x17, number(4)], // sec_offset
  [0x18, skipBlock()], // exprloc
  [0x19, skip(0)], // flag_present
  [0x1a, skipLeb], // strx
  [0x1b, skipLeb], // addrx
  [0x1c, skip(4)], // ref_sup4
  [0x1d, skip(4)], // strp_sup
  [0x1e, skip(16)], // data16
  [0x1f, (reader, { sections }) => stringAt(sections.line_str, reader.unsigned(4))],
  [0x20, skip(8)], // ref_sig8
  [0x22, skipLeb], // loclistx
  [0x23, skipLeb], // rnglistx
  [0x24, skip(8)], // ref_sup8
  ...[1, 2, 3, 4].flatMap((size): [number, FormReader][] => [
    [0x24 + size, skip(size)], // strx1 to strx4
    [0x28 + size, skip(size)], // addrx1 to addrx4
  ]),
]);

export function readForm(reader: DwarfReader, form: number, context: FormContext): FormValue {
  const read = FORM_READERS.get(form);
  if (!read) throw damagedDwarf();
  return read(reader, context);
}
