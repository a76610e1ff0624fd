import { PebbleError } from '../errors.js';
import { ByteReader } from './byte-reader.js';
import { wrongKindMessage } from './file-kind.js';
import { decodeLzw } from './gif-lzw.js';
import { checkAnimationSize, checkImageSize, type Region, type Size } from './image.js';

const BLOCK = { extension: 0x21, image: 0x2c, end: 0x3b } as const;
const EXTENSION = { control: 0xf9, application: 0xff } as const;
const HAS_PALETTE = 0x80;
const INTERLACED = 0x40;
const DISPOSALS = ['none', 'none', 'background', 'previous'] as const;
/** Each interlace pass's first row, and its step. */
const PASSES = [
  [0, 8],
  [4, 8],
  [2, 4],
  [1, 2],
] as const;

interface FrameControl {
  delayMs: number;
  /** What becomes of the frame's region afterwards. */
  dispose: (typeof DISPOSALS)[number];
  transparentIndex?: number;
}

export interface GifFrame extends Region, FrameControl {
  /** Red, green and blue for each index. */
  palette: Buffer;
  /** One a pixel. The region may reach outside the picture. */
  indices: Uint8Array;
}

export interface Gif extends Size {
  /** 0 is for ever. */
  playCount: number;
  frames: readonly GifFrame[];
}

const NO_CONTROL: FrameControl = { delayMs: 0, dispose: 'none' };

function damaged(reason: string): PebbleError {
  return new PebbleError(`The GIF image is damaged: ${reason}.`, { hint: 'Save it again from an image editor.' });
}

function readPalette(reader: ByteReader, flags: number): Buffer | undefined {
  return flags & HAS_PALETTE ? reader.bytes(3 * (2 << (flags & 7))) : undefined;
}

/** Data comes in pieces, each after its length, up to one of length 0. */
function readPieces(reader: ByteReader): Buffer {
  const start = reader.position;
  let size = 0;
  for (let length = reader.unsigned(1); length > 0; length = reader.unsigned(1)) size += reader.bytes(length).length;
  const data = Buffer.alloc(size);
  reader.position = start;
  for (let at = 0, length = reader.unsigned(1); length > 0; length = reader.unsigned(1))
    at += reader.bytes(length).copy(data, at);
  return data;
}

function deinterlace(indices: Uint8Array, { width, height }: Size): Uint8Array {
  const ordered = new Uint8Array(indices.length);
  let from = 0;
  for (const [first, step] of PASSES) {
    for (let y = first; y < height; y += step, from += width)
      ordered.set(indices.subarray(from, from + width), y * width);
  }
  return ordered;
}

function readFrame(reader: ByteReader, control: FrameControl, sharedPalette: Buffer | undefined): GifFrame {
  const region = {
    x: reader.unsigned(2),
    y: reader.unsigned(2),
    width: reader.unsigned(2),
    height: reader.unsigned(2),
  };
  checkImageSize(region);
  const flags = reader.unsigned(1);
  const palette = readPalette(reader, flags) ?? sharedPalette;
  if (!palette) throw damaged('a frame has no palette');
  const indices = decodeLzw(reader.unsigned(1), readPieces(reader), region.width * region.height);
  if (!indices) throw damaged("a frame's pixels cannot be unpacked");
  return { ...region, ...control, palette, indices: flags & INTERLACED ? deinterlace(indices, region) : indices };
}

function parseControl([flags = 0, low = 0, high = 0, index]: Buffer): FrameControl {
  const dispose = DISPOSALS[(flags >> 2) & 7] ?? 'none';
  return { delayMs: 10 * (low + (high << 8)), dispose, transparentIndex: flags & 1 ? index : undefined };
}

// The file counts the repeats after the first play.
function parsePlayCount(data: Buffer): number | undefined {
  if (data.length < 14 || !/^(NETSCAPE2|ANIMEXTS1)\.0/.test(data.toString('latin1', 0, 11))) return undefined;
  const repeats = data.readUInt16LE(12);
  return repeats === 0 ? 0 : repeats + 1;
}

/** Reads a GIF within fixed bounds of time and memory, which omggif, the usual package, does not do for damaged files. */
export function readGif(bytes: Buffer): Gif {
  if (!/^GIF8[79]a/.test(bytes.toString('latin1', 0, 6))) {
    throw new PebbleError(wrongKindMessage(bytes, 'a GIF image'), { hint: 'Export it as GIF from an image editor.' });
  }
  const reader = new ByteReader(bytes, () => damaged('it is cut short'), 6);
  const size = { width: reader.unsigned(2), height: reader.unsigned(2) };
  checkImageSize(size);
  const sharedPalette = readPalette(reader, reader.bytes(3).readUInt8());
  const frames: GifFrame[] = [];
  let [control, playCount, pixels] = [NO_CONTROL, 1, 0];
  while (reader.remaining > 0) {
    const block = reader.unsigned(1);
    if (block === BLOCK.end) break;
    if (block === BLOCK.image) {
      const frame = readFrame(reader, control, sharedPalette);
      pixels += Math.max(frame.indices.length, size.width * size.height);
      checkAnimationSize(frames.push(frame), pixels);
      control = NO_CONTROL;
    } else if (block === BLOCK.extension) {
      const [label, data] = [reader.unsigned(1), readPieces(reader)];
      if (label === EXTENSION.control) control = parseControl(data);
      if (label === EXTENSION.application) playCount = parsePlayCount(data) ?? playCount;
    } else if (block !== 0) throw damaged('it has a block of no known kind');
  }
  if (frames.length === 0 || size.width * size.height === 0) throw damaged('it has no picture');
  return { ...size, playCount, frames };
}
