import { PebbleError } from '../../errors.js';
import { type Entry, readUnits, type Unit } from './entries.js';
import { type LineTable, readLineTable } from './lines.js';
import { rangesOf } from './ranges.js';
import type { AddressRange, DwarfSections } from './reader.js';

const MAX_ORIGIN_HOPS = 8;

export interface Frame {
  function?: string;
  file?: string;
  line?: number;
}

interface CompiledFile {
  lines: LineTable;
  scopes: { entry: Entry; ranges: AddressRange[] }[];
}

function contains(address: number): (range: AddressRange) => boolean {
  return ({ start, end }) => start <= address && address < end;
}

/** The functions and source lines of a linked program. */
export class DebugInfo {
  private readonly files: CompiledFile[] = [];
  private readonly entries = new Map<number, Entry>();

  /** Damage ends the reading, and what came before it stays usable: a crash report is better partial than missing. */
  constructor(sections: DwarfSections) {
    try {
      for (const unit of readUnits(sections)) this.add(unit, sections);
    } catch (error) {
      if (!(error instanceof PebbleError)) throw error;
    }
  }

  private add(unit: Unit, sections: DwarfSections): void {
    const [root, ...scopes] = unit.entries;
    for (const entry of scopes) this.entries.set(entry.position, entry);
    if (root?.lineTable === undefined) return;
    this.files.push({
      lines: readLineTable(sections, root.lineTable, root.compileFolder ?? ''),
      scopes: scopes.map((entry) => ({ entry, ranges: rangesOf(entry, unit, sections) })),
    });
  }

  private nameOf(entry: Entry): string | undefined {
    let current: Entry | undefined = entry;
    for (let hops = 0; current && !current.name && hops < MAX_ORIGIN_HOPS; hops++) {
      current = this.entries.get(current.origin ?? -1);
    }
    return current?.name;
  }

  /** The place of the code at `address`, then of each call that was inlined to put it there. Empty if unknown. */
  framesAt(address: number): Frame[] {
    for (const { lines, scopes } of this.files) {
      const row = lines.ranges.find(contains(address));
      if (!row) continue;
      const frames: Frame[] = [];
      let place: Frame = { file: lines.files[row.file], line: row.line };
      for (const { entry } of scopes.filter(({ ranges }) => ranges.some(contains(address))).reverse()) {
        frames.push({ function: this.nameOf(entry), ...place });
        if (entry.tag === 'function') break;
        place = { file: lines.files[entry.callFile ?? -1], line: entry.callLine };
      }
      return frames.length > 0 ? frames : [place];
    }
    return [];
  }
}
