import { colorsOf } from './bitmap.js';
import { checkAnimationSize, type Region, type Size, type WatchImage } from './image.js';
import {
  type Chunk,
  chunkData,
  damagedPng,
  type PngFile,
  pngNumbers,
  readPngFile,
  writePngFile,
} from './png-chunks.js';
import {
  choosePngPalette,
  colorImage,
  compressPixels,
  decodeIndices,
  paletteChunks,
  readPngPalette,
  watchPngHeader,
} from './png-palette.js';

const CONTROL_SIZE = 26;
const DISPOSALS = ['none', 'background', 'previous'] as const;
const BLENDS = ['source', 'over'] as const;

/** The part of the picture that a frame changes. */
export interface ApngFrame extends WatchImage, Region {
  /** Infinity for a still image. */
  delayMs: number;
  /** What becomes of its region afterwards. The watch treats `previous` as `none`. */
  dispose: (typeof DISPOSALS)[number];
  blend: (typeof BLENDS)[number];
}

export interface Apng extends Size {
  /** 0 is for ever. */
  playCount: number;
  /** The first covers the whole picture. */
  frames: readonly ApngFrame[];
}

type FrameControl = Omit<ApngFrame, 'pixels'>;

function writeControl(sequence: number, { width, height, x, y, delayMs, dispose, blend }: FrameControl): Buffer {
  const unitMs = delayMs > 0xffff ? 10 : 1;
  const delay = Math.min(0xffff, Math.round(delayMs / unitMs)) * 0x10000 + 1000 / unitMs;
  const operations = Buffer.of(DISPOSALS.indexOf(dispose), BLENDS.indexOf(blend));
  return Buffer.concat([pngNumbers(sequence, width, height, x, y, delay), operations]);
}

/** Writes an animation as `gbitmap_sequence` needs it: one palette, and each frame's pixels in one chunk. */
export function writeApng(animation: Apng): Buffer {
  const { frames, playCount } = animation;
  const palette = choosePngPalette([...new Set(frames.flatMap(({ pixels }) => colorsOf(pixels)))]);
  const chunks: Chunk[] = [{ type: 'acTL', data: pngNumbers(frames.length, playCount) }, ...paletteChunks(palette)];
  let sequence = 0;
  for (const [index, frame] of frames.entries()) {
    const data = compressPixels(frame, palette);
    chunks.push({ type: 'fcTL', data: writeControl(sequence++, frame) });
    chunks.push(
      index === 0 ? { type: 'IDAT', data } : { type: 'fdAT', data: Buffer.concat([pngNumbers(sequence++), data]) },
    );
  }
  return writePngFile({ header: watchPngHeader(animation, palette), chunks });
}

function readControl(data: Buffer, picture: Size): FrameControl {
  const [dispose, blend] = [DISPOSALS[data[24] ?? -1], BLENDS[data[25] ?? -1]];
  if (data.length !== CONTROL_SIZE || !dispose || !blend) throw damagedPng("a frame's header is not valid");
  const [width = 0, height = 0, x = 0, y = 0] = [4, 8, 12, 16].map((at) => data.readUInt32BE(at));
  if (width * height === 0 || x + width > picture.width || y + height > picture.height) {
    throw damagedPng('a frame lies outside the picture');
  }
  const delayMs = Math.floor((1000 * data.readUInt16BE(20)) / (data.readUInt16BE(22) || 100));
  return { x, y, width, height, delayMs, dispose, blend };
}

function splitFrames({ header: { width, height }, chunks }: PngFile): { control: FrameControl; parts: Buffer[] }[] {
  const still: FrameControl = { x: 0, y: 0, width, height, delayMs: Infinity, dispose: 'none', blend: 'source' };
  const frames = [{ control: still, parts: [] as Buffer[] }];
  for (const { type, data } of chunks) {
    if (type === 'fcTL') frames.push({ control: readControl(data, still), parts: [] });
    else if (type === 'IDAT') frames.at(-1)?.parts.push(data);
    else if (type === 'fdAT') frames.at(-1)?.parts.push(data.subarray(4));
  }
  return frames.filter(({ parts }) => parts.length > 0);
}

/** Reads a palette or greyscale APNG. As on the watch, a plain PNG is one frame. */
export function readApng(bytes: Buffer): Apng {
  const file = readPngFile(bytes);
  const { header } = file;
  const palette = readPngPalette(file);
  const split = splitFrames(file);
  if (split.length === 0) throw damagedPng('it has no pixels');
  checkAnimationSize(split.length, split.length * header.width * header.height);
  const frames = split.map(({ control, parts }) => {
    const indices = decodeIndices({ ...header, width: control.width, height: control.height }, Buffer.concat(parts));
    return { ...control, ...colorImage(indices, palette) };
  });
  const plays = chunkData(file, 'acTL');
  return {
    width: header.width,
    height: header.height,
    playCount: plays?.length === 8 ? plays.readUInt32BE(4) : 1,
    frames,
  };
}
