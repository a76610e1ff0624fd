import { PebbleError } from '../errors.js';
import { ByteReader } from './byte-reader.js';
import type { Size } from './image.js';

const VERSION = 1;
const IMAGE_MAGIC = 'PDCI';
const SEQUENCE_MAGIC = 'PDCS';
/** Numbered from 1. */
const COMMAND_TYPES = ['path', 'circle', 'precise-path'] as const;

/** A precise path's units in a pixel. */
export const PRECISE_STEPS = 8;
export const PLAY_FOR_EVER = 0xffff;

export type Point = readonly [x: number, y: number];

/** A Pebble Draw Command. Colours are AARRGGBB. */
export interface DrawCommand {
  type: (typeof COMMAND_TYPES)[number];
  hidden: boolean;
  strokeColor: number;
  strokeWidth: number;
  fillColor: number;
  /** Of a path. */
  open: boolean;
  /** Of a circle. */
  radius: number;
  /** Pixel centres, or eighths of a pixel in a precise path. A circle has its centre alone. */
  points: readonly Point[];
}

export interface PdcImage extends Size {
  commands: readonly DrawCommand[];
}

export interface PdcFrame {
  durationMs: number;
  commands: readonly DrawCommand[];
}

export interface PdcSequence extends Size {
  playCount: number;
  frames: readonly PdcFrame[];
}

function shorts(values: readonly number[], what: string, lowest = 0): Buffer {
  const bytes = Buffer.alloc(2 * values.length);
  for (const [index, value] of values.entries()) {
    if (!(value >= lowest && value <= lowest + 0xffff)) {
      const hint = 'Simplify the drawing, and scale it to the size that it has on the watch.';
      throw new PebbleError(`The drawing is too large for PDC: ${what} is ${value}.`, { hint });
    }
    bytes.writeUInt16LE(value & 0xffff, 2 * index);
  }
  return bytes;
}

function writeCommand({
  type,
  hidden,
  strokeColor,
  strokeWidth,
  fillColor,
  open,
  radius,
  points,
}: DrawCommand): Buffer {
  return Buffer.concat([
    Buffer.of(COMMAND_TYPES.indexOf(type) + 1, Number(hidden), strokeColor, strokeWidth, fillColor),
    shorts([type === 'circle' ? radius : Number(open)], 'a radius'),
    shorts([points.length], "a path's number of points"),
    shorts(points.flat(), 'a coordinate', -0x8000),
  ]);
}

function writeCommands(commands: readonly DrawCommand[]): Buffer {
  return Buffer.concat([shorts([commands.length], 'its number of shapes'), ...commands.map(writeCommand)]);
}

function writeFile(magic: string, { width, height }: Size, parts: readonly Buffer[]): Buffer {
  const payload = Buffer.concat([Buffer.of(VERSION, 0), shorts([width, height], 'a side', -0x8000), ...parts]);
  const header = Buffer.alloc(8);
  header.write(magic);
  header.writeUInt32LE(payload.length, 4);
  return Buffer.concat([header, payload]);
}

export function writePdcImage(image: PdcImage): Buffer {
  return writeFile(IMAGE_MAGIC, image, [writeCommands(image.commands)]);
}

export function writePdcSequence(sequence: PdcSequence): Buffer {
  const { playCount, frames } = sequence;
  return writeFile(SEQUENCE_MAGIC, sequence, [
    shorts([playCount], 'its play count'),
    shorts([frames.length], 'its number of frames'),
    ...frames.flatMap(({ durationMs, commands }) => [
      shorts([durationMs], "a frame's duration"),
      writeCommands(commands),
    ]),
  ]);
}

function damaged(reason: string): PebbleError {
  return new PebbleError(`The PDC file is damaged: ${reason}.`, { hint: 'Convert it again from its source.' });
}

function readCommand(reader: ByteReader): DrawCommand {
  const [typeNumber = 0, flags = 0, strokeColor = 0, strokeWidth = 0, fillColor = 0] = reader.bytes(5);
  const type = COMMAND_TYPES[typeNumber - 1];
  const [shape, count] = [reader.unsigned(2), reader.unsigned(2)];
  const isCircle = type === 'circle';
  if (!type || (isCircle ? count !== 1 : count < 2)) throw damaged('a command is not valid');
  const points = Array.from({ length: count }, (): Point => [reader.signed(2), reader.signed(2)]);
  const [open, radius] = [!isCircle && (shape & 0xff) !== 0, isCircle ? shape : 0];
  return { type, hidden: (flags & 1) !== 0, strokeColor, strokeWidth, fillColor, open, radius, points };
}

/** A count, then that many items. The watch refuses an empty list. */
function readList<Item>(reader: ByteReader, readItem: (reader: ByteReader) => Item): Item[] {
  const length = reader.unsigned(2);
  if (length === 0) throw damaged('it has an empty list');
  return Array.from({ length }, () => readItem(reader));
}

function openFile(bytes: Buffer, magic: string): { reader: ByteReader; size: Size } {
  if (bytes.toString('latin1', 0, magic.length) !== magic) throw damaged(`it does not start with ${magic}`);
  const cutShort = () => damaged('it is cut short');
  const file = new ByteReader(bytes, cutShort, magic.length);
  const reader = new ByteReader(file.bytes(file.unsigned(4)), cutShort);
  const [version = 0] = reader.bytes(2);
  if (version > VERSION) throw damaged(`its version, ${version}, is unknown`);
  return { reader, size: { width: reader.signed(2), height: reader.signed(2) } };
}

export function readPdcImage(bytes: Buffer): PdcImage {
  const { reader, size } = openFile(bytes, IMAGE_MAGIC);
  return { ...size, commands: readList(reader, readCommand) };
}

export function readPdcSequence(bytes: Buffer): PdcSequence {
  const { reader, size } = openFile(bytes, SEQUENCE_MAGIC);
  const playCount = reader.unsigned(2);
  const frames = readList(reader, () => ({ durationMs: reader.unsigned(2), commands: readList(reader, readCommand) }));
  return { ...size, playCount, frames };
}
