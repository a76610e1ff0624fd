import { FORM, type FormContext, type FormValue, readForm } from './forms.js';
import { DwarfReader, type DwarfSections, damagedDwarf } from './reader.js';

const TAGS = new Map<number, Entry['tag']>([
  [0x11, 'unit'],
  [0x1d, 'inlined call'],
  [0x2e, 'function'],
]);

const ATTRIBUTES = new Map<number, Attribute>([
  [0x03, 'name'],
  [0x10, 'lineTable'],
  [0x11, 'start'],
  [0x12, 'size'],
  [0x1b, 'compileFolder'],
  [0x31, 'origin'],
  [0x47, 'origin'],
  [0x55, 'rangeList'],
  [0x58, 'callFile'],
  [0x59, 'callLine'],
]);

const COMPILE_UNIT = 1;
const MAX_ATTRIBUTES = 64;

/** A record of .debug_info, with only what is needed to name the code at an address. */
export interface Entry {
  tag: 'unit' | 'function' | 'inlined call';
  /** What other entries refer to it by. */
  position: number;
  name?: string;
  compileFolder?: string;
  lineTable?: number;
  start?: number;
  size?: number;
  end?: number;
  rangeList?: number;
  /** The position of the entry that has this one's name. */
  origin?: number;
  callFile?: number;
  callLine?: number;
}

type Attribute = Exclude<keyof Entry, 'tag' | 'position'>;

/** One compiled file. The first entry describes the file, and an entry comes before those nested in it. */
export interface Unit {
  version: number;
  entries: Entry[];
}

interface Abbreviation {
  tag: Entry['tag'] | undefined;
  fields: { attribute: Attribute | undefined; form: number; constant?: number }[];
}

function readAbbreviations(reader: DwarfReader): Map<number, Abbreviation> {
  const table = new Map<number, Abbreviation>();
  for (let code = reader.uleb(); code !== 0; code = reader.uleb()) {
    const { tag, fields }: Abbreviation = { tag: TAGS.get(reader.uleb()), fields: [] };
    reader.bytes(1);
    for (let id = reader.uleb(), form = reader.uleb(); id !== 0; id = reader.uleb(), form = reader.uleb()) {
      // The end of the code is an address in older versions, and a length in newer ones.
      const attribute = ATTRIBUTES.get(id) === 'size' && form === FORM.address ? 'end' : ATTRIBUTES.get(id);
      const constant = form === FORM.implicitConstant ? reader.sleb() : undefined;
      if (fields.push({ attribute, form, constant }) > MAX_ATTRIBUTES) throw damagedDwarf();
    }
    table.set(code, { tag, fields });
  }
  return table;
}

function readValues(reader: DwarfReader, { fields }: Abbreviation, context: FormContext): Partial<Entry> {
  const values: Record<string, FormValue> = {};
  for (const { attribute, form, constant } of fields) {
    const value = constant ?? readForm(reader, form, context);
    const isText = attribute === 'name' || attribute === 'compileFolder';
    if (attribute && (isText ? typeof value === 'string' : typeof value === 'number' && value >= 0)) {
      values[attribute] = value;
    }
  }
  return values;
}

function readUnit(reader: DwarfReader, context: FormContext): Unit {
  const version = reader.unsigned(2);
  const entries: Entry[] = [];
  if (version >= 5 && reader.bytes(2)[0] !== COMPILE_UNIT) return { version, entries };
  const abbreviations = readAbbreviations(new DwarfReader(context.sections.abbrev, reader.unsigned(4)));
  if (version < 5) reader.bytes(1);
  while (reader.remaining > 0) {
    const { position } = reader;
    const code = reader.uleb();
    if (code === 0) continue;
    const abbreviation = abbreviations.get(code);
    if (!abbreviation) throw damagedDwarf();
    const values = readValues(reader, abbreviation, context);
    if (abbreviation.tag) entries.push({ ...values, tag: abbreviation.tag, position });
  }
  return { version, entries };
}

export function* readUnits(sections: DwarfSections): Generator<Unit> {
  const reader = new DwarfReader(sections.info);
  while (reader.remaining > 0) {
    const unitStart = reader.position;
    yield readUnit(reader.unit(), { sections, unitStart });
  }
}
