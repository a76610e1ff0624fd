import { PebbleError } from '../../errors.js';
import { cString } from '../../system/text.js';
import { ByteReader } from '../byte-reader.js';

const MAX_STRING_LENGTH = 4096;
const MAX_LEB_BYTES = 10;

/** The content of each `.debug_NAME` section. A missing one is empty. */
export type DwarfSections = Record<'abbrev' | 'info' | 'line' | 'line_str' | 'ranges' | 'rnglists' | 'str', Buffer>;

/** From `start` up to, and not including, `end`. */
export interface AddressRange {
  start: number;
  end: number;
}

export function damagedDwarf(): PebbleError {
  return new PebbleError('The debug information is damaged.', { hint: 'Run `pebble build` to make it again.' });
}

/**
 * The linker keeps the debug information of code that it drops, with an address of 0 or 1.
 * An app is linked at 0, so such ranges would otherwise hide real code.
 */
export function isDiscarded(address: number): boolean {
  return address <= 1;
}

export function stringAt(section: Buffer, offset: number): string {
  return cString(section.subarray(offset, offset + MAX_STRING_LENGTH));
}

/** Reads 32-bit DWARF. Positions count from the start of the section. */
export class DwarfReader extends ByteReader {
  constructor(
    private readonly section: Buffer,
    position = 0,
  ) {
    super(section, damagedDwarf, position);
  }

  private leb(isSigned: boolean): number {
    let value = 0;
    for (let count = 1, scale = 1; count <= MAX_LEB_BYTES; count++, scale *= 128) {
      const byte = this.unsigned(1);
      value += (byte & 0x7f) * scale;
      if (byte < 0x80) return isSigned && byte & 0x40 ? value - scale * 128 : value;
    }
    throw damagedDwarf();
  }

  uleb(): number {
    return this.leb(false);
  }

  sleb(): number {
    return this.leb(true);
  }

  string(): string {
    const start = this.position;
    const end = this.section.indexOf(0, start);
    if (end < 0) throw damagedDwarf();
    this.position = end + 1;
    return stringAt(this.section, start);
  }

  /** A reader for what follows a 32-bit length, which this reader then skips. */
  unit(): DwarfReader {
    const length = this.unsigned(4);
    const start = this.position;
    this.bytes(length);
    return new DwarfReader(this.section.subarray(0, this.position), start);
  }
}
