import { deflate } from 'pako';
import { PebbleError } from '../errors.js';
import { depthForColors, formatOfDepth, indexImage, packBitmap } from './bitmap.js';
import { BLACK, CLEAR, rgbaOf, type Size, type WatchImage, WHITE } from './image.js';
import {
  type Chunk,
  COLOR_TYPE,
  chunkData,
  damagedPng,
  type PngFile,
  type PngHeader,
  unfilteredRows,
} from './png-chunks.js';
import { decodeSamples } from './png-samples.js';

/** The step between the watch's four greys. */
const GREY_STEP = 0b010101;
const GREYS = [BLACK, WHITE, BLACK + GREY_STEP, WHITE - GREY_STEP];
/** With all four greys in use, this 4-bit level stands for transparent. */
const SPARE_GREY_LEVEL = 12;

/** How a PNG for the watch spells its colours: through a palette, or as grey levels with one for transparent. */
export interface PngPalette {
  depth: number;
  isGrey: boolean;
  /** AARRGGBB, by sample value. -1 marks a grey level that is not used. */
  colors: readonly number[];
}

function greyLevels(used: readonly number[], depth: number): number[] | undefined {
  if (!used.every((color) => color === CLEAR || GREYS.includes(color))) return undefined;
  if (depth === 1 && used.some((color) => GREYS.indexOf(color) > 1)) return undefined;
  const levelOf = (grey: number) => rgbaOf(grey)[0] >> (8 - depth);
  const levels = new Array<number>(2 ** depth).fill(-1);
  const spare = GREYS.find((grey) => !used.includes(grey));
  const clearLevel = spare === undefined ? SPARE_GREY_LEVEL : levelOf(spare);
  for (const color of used) levels[color === CLEAR ? clearLevel : levelOf(color)] = color;
  return levels;
}

/** Grey levels where they take no more bits than a palette, and no larger depth was asked for. */
export function choosePngPalette(used: readonly number[], depth: number = depthForColors(used.length)): PngPalette {
  const levels = depth === depthForColors(used.length) ? greyLevels(used, depth) : undefined;
  return { depth, isGrey: levels !== undefined, colors: levels ?? used };
}

export function watchPngHeader({ width, height }: Size, { depth, isGrey }: PngPalette): PngHeader {
  return { width, height, depth, colorType: isGrey ? COLOR_TYPE.grey : COLOR_TYPE.palette };
}

/** The PLTE and tRNS chunks. */
export function paletteChunks({ isGrey, colors }: PngPalette): Chunk[] {
  if (isGrey) return colors.includes(CLEAR) ? [{ type: 'tRNS', data: Buffer.of(0, colors.indexOf(CLEAR)) }] : [];
  const entries = colors.map(rgbaOf);
  const alphas = Buffer.from(entries.map(([, , , alpha]) => alpha));
  return [
    { type: 'PLTE', data: Buffer.from(entries.flatMap((entry) => entry.slice(0, 3))) },
    ...(alphas.some((alpha) => alpha < 0xff) ? [{ type: 'tRNS', data: alphas }] : []),
  ];
}

export function compressPixels(image: WatchImage, { colors, depth }: PngPalette): Buffer {
  const { data, rowSize } = packBitmap(indexImage(image, colors), formatOfDepth(depth));
  // pako gives classic zlib's bytes, as the official converter does. Node's own zlib is a fork that does not.
  return Buffer.from(deflate(unfilteredRows(data, rowSize), { level: 9 }));
}

/** The palette as the watch loads it: the top two bits of each channel. Refuses what the watch cannot decode. */
export function readPngPalette(file: PngFile): PngPalette {
  const { depth, colorType, interlaced } = file.header;
  const isGrey = colorType === COLOR_TYPE.grey;
  if (interlaced || depth > 8 || !(isGrey || colorType === COLOR_TYPE.palette)) {
    throw new PebbleError('The watch reads only palette and greyscale PNG images that are not interlaced.', {
      hint: 'Give the resource the type "bitmap", which converts it.',
    });
  }
  const [rgb, alphas] = [chunkData(file, 'PLTE'), chunkData(file, 'tRNS')];
  if (!isGrey && !rgb) throw damagedPng('it has no palette');
  const clearLevel = alphas?.length === 2 ? alphas.readUInt16BE(0) : -1;
  const greyAt = (level: number) =>
    level === clearLevel ? CLEAR : BLACK + GREY_STEP * (((level * 0xff) / (2 ** depth - 1)) >> 6);
  const colorAt = (index: number) => {
    const channels = [...(rgb?.subarray(3 * index, 3 * index + 3) ?? [])];
    if (channels.length < 3) return CLEAR;
    return [alphas?.[index] ?? 0xff, ...channels].reduce((color, channel) => (color << 2) | (channel >> 6), 0);
  };
  const colors = Array.from({ length: 2 ** depth }, (_, value) => (isGrey ? greyAt(value) : colorAt(value)));
  return { depth, isGrey, colors };
}

/** One palette index or grey level a pixel. */
export function decodeIndices(header: PngHeader, compressed: Buffer): WatchImage {
  const samples = decodeSamples(header, compressed);
  const { width, height } = header;
  return { width, height, pixels: new Uint8Array(width * height).map((_, pixel) => samples[4 * pixel] as number) };
}

export function colorImage(indices: WatchImage, { colors }: PngPalette): WatchImage {
  return { ...indices, pixels: indices.pixels.map((index) => colors[index] as number) };
}
