import type { Entry, Unit } from './entries.js';
import { type AddressRange, DwarfReader, type DwarfSections, damagedDwarf, isDiscarded } from './reader.js';

const LIST_ITEM = { end: 0, offsetPair: 4, base: 5, startEnd: 6, startLength: 7 } as const;
const OLD_BASE_MARKER = 0xffffffff;
const MAX_LIST_ITEMS = 4096;

/** .debug_ranges, up to version 4. */
function readOldList(reader: DwarfReader, unitBase: number): AddressRange[] {
  const ranges: AddressRange[] = [];
  for (let base = unitBase, count = 0; count < MAX_LIST_ITEMS; count++) {
    const [start, end] = [reader.unsigned(4), reader.unsigned(4)];
    if (start === 0 && end === 0) return ranges;
    if (start === OLD_BASE_MARKER) base = end;
    else ranges.push({ start: base + start, end: base + end });
  }
  throw damagedDwarf();
}

/** .debug_rnglists, from version 5. */
function readList(reader: DwarfReader, unitBase: number): AddressRange[] {
  const ranges: AddressRange[] = [];
  for (let base = unitBase, count = 0; count < MAX_LIST_ITEMS; count++) {
    const kind = reader.unsigned(1);
    if (kind === LIST_ITEM.end) return ranges;
    if (kind === LIST_ITEM.base) base = reader.unsigned(4);
    else if (kind === LIST_ITEM.offsetPair) {
      const range = { start: base + reader.uleb(), end: base + reader.uleb() };
      if (!isDiscarded(base)) ranges.push(range);
    } else if (kind === LIST_ITEM.startEnd || kind === LIST_ITEM.startLength) {
      const start = reader.unsigned(4);
      ranges.push({ start, end: kind === LIST_ITEM.startEnd ? reader.unsigned(4) : start + reader.uleb() });
    } else break;
  }
  throw damagedDwarf();
}

function statedRanges(entry: Entry, unit: Unit, sections: DwarfSections): AddressRange[] {
  const { start = 0, size = 0, end = start + size, rangeList } = entry;
  if (rangeList === undefined) return [{ start, end }];
  const unitBase = unit.entries[0]?.start ?? 0;
  return unit.version >= 5
    ? readList(new DwarfReader(sections.rnglists, rangeList), unitBase)
    : readOldList(new DwarfReader(sections.ranges, rangeList), unitBase);
}

/** The code of a function or an inlined call, which the optimiser may have scattered. */
export function rangesOf(entry: Entry, unit: Unit, sections: DwarfSections): AddressRange[] {
  return statedRanges(entry, unit, sections).filter(({ start }) => !isDiscarded(start));
}
