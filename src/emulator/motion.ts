// What `emu-accel` sends. Readings are in thousandths of g.
import { PebbleError, UsageError } from '../errors.js';
import { choiceHint } from '../system/suggest.js';

const MAX_SAMPLES = 255;
const AXES = ['x', 'y', 'z'] as const;
/** A comment, or a spreadsheet's note of its separator. A cell such as #N/A or #DIV/0! is neither. */
const REMARK = /^\s*(#(?![A-Z/\d]+[!?]?[,;|\t])|\/\/|sep=.$)/;
const LINE_HINT = 'Each line is x, y, z in whole thousandths of g, such as: -24, -88, -1032';

export interface Sample {
  x: number;
  y: number;
  z: number;
}

const STILL: Sample = { x: 0, y: 0, z: 0 };

/** From nearly flat to upright, in three steps. */
function tilt(axis: 'x' | 'y', sign: number): Sample[] {
  return [
    { ...STILL, [axis]: sign * 500, z: -900 },
    { ...STILL, [axis]: sign * 900, z: -500 },
    { ...STILL, [axis]: sign * 1000 },
  ];
}

const MOTIONS: Record<string, Sample[]> = {
  'tilt-left': tilt('x', -1),
  'tilt-right': tilt('x', 1),
  'tilt-forward': tilt('y', 1),
  'tilt-back': tilt('y', -1),
  ...Object.fromEntries(
    AXES.flatMap((axis) => [
      [`gravity+${axis}`, [{ ...STILL, [axis]: 1000 }]],
      [`gravity-${axis}`, [{ ...STILL, [axis]: -1000 }]],
    ]),
  ),
  none: [STILL],
};

export function namedMotion(name: string): Sample[] {
  if (Object.hasOwn(MOTIONS, name)) return MOTIONS[name] as Sample[];
  throw new UsageError(`There is no motion "${name}".`, {
    hint: choiceHint(name, [...Object.keys(MOTIONS), 'custom']),
  });
}

interface Row {
  line: number;
  excerpt: string;
  cells: string[];
}

/** Spreadsheets separate cells with whichever of these their country uses. */
function cellsOf(line: string): string[] {
  const separator = ['\t', ';', '|', ','].find((mark) => line.trim().includes(mark)) ?? /\s+/;
  const cells = line.trim().split(separator);
  return cells.map((cell) =>
    cell
      .trim()
      .replace(/^"\s*(.*?)\s*"$/, '$1')
      .replace('\u2212', '-'),
  );
}

/** Where x, y and z are, if this row names them, as in `time, X (mg), Y (mg), Z (mg)`. */
function columnsNamedIn({ cells }: Row): number[] | undefined {
  const columns = AXES.map((axis) =>
    cells.findIndex((cell) => new RegExp(`^(acc[a-z]*[ _.]?)?${axis}\\b`, 'i').test(cell)),
  );
  return columns.includes(-1) ? undefined : columns;
}

function sampleIn({ line, excerpt, cells }: Row, file: string, columns: number[], width: number): Sample {
  const refuse = (message: string): never => {
    throw new PebbleError(message, { where: { file, line, excerpt }, hint: LINE_HINT });
  };
  const filled = cells.findLastIndex(Boolean) + 1;
  if (filled > width || filled <= Math.max(...columns)) refuse(`This line needs ${width} values, and has ${filled}.`);
  const [x = 0, y = 0, z = 0] = columns.map((column) => {
    const cell = cells[column] ?? '';
    // Not "1.000" or "1,000": each is a thousand in some countries.
    const value = /^[-+]?\d+([.,]00?|([.,]\d+)?e\+?\d+)?$/i.test(cell) ? Number(cell.replace(',', '.')) : Number.NaN;
    if (!Number.isInteger(value)) refuse(`"${cell}" is not a whole number.`);
    return Math.abs(value) <= 0x7fff ? value : refuse(`${cell} is not from -32767 to 32767.`);
  });
  return { x, y, z };
}

/** Reads the text of a file of samples. Comments, empty rows, a header and a title above the header are skipped. */
export function parseSamples(text: string, file: string): Sample[] {
  const rows = text
    .split('\n')
    .map((excerpt, index) => ({ line: index + 1, excerpt, cells: cellsOf(excerpt) }))
    .filter(({ excerpt, cells }) => cells.some(Boolean) && !REMARK.test(excerpt));
  const firstData = rows.findIndex(({ cells }) => cells.filter((cell) => /^[-+]?\d/.test(cell)).length >= AXES.length);
  const header = rows.slice(0, firstData < 0 ? undefined : firstData).findLast(columnsNamedIn);
  const columns = (header && columnsNamedIn(header)) ?? [0, 1, 2];
  const samples = rows
    .filter(({ line }) => line > (header?.line ?? 0))
    .map((row) => sampleIn(row, file, columns, header?.cells.length ?? AXES.length));
  if (samples.length > 0 && samples.length <= MAX_SAMPLES) return samples;
  throw new PebbleError(`The file has ${samples.length} samples, and the watch takes 1 to ${MAX_SAMPLES} at a time.`, {
    where: { file },
    hint: samples.length > 0 ? 'Split the file.' : LINE_HINT,
  });
}
