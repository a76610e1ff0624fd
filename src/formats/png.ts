import { deflateSync } from 'node:zlib';
import type { RgbaImage } from './image.js';
import {
  COLOR_TYPE,
  channelsOf,
  chunkData,
  damagedPng,
  imageData,
  type PngFile,
  readPngFile,
  unfilteredRows,
  writePngFile,
} from './png-chunks.js';
import { decodeSamples } from './png-samples.js';

type Samples = Uint8Array | Uint16Array;

export interface ReadPngOptions {
  /** Keep only the bits that an sBIT chunk calls significant, and stretch those over the full range. */
  significantBitsOnly?: boolean;
}

function applyPalette(file: PngFile, samples: Samples): void {
  const [colors, alphas] = [chunkData(file, 'PLTE'), chunkData(file, 'tRNS')];
  if (!colors) throw damagedPng('it has no palette');
  for (let at = 0; at < samples.length; at += 4) {
    const index = samples[at] as number;
    for (let channel = 0; channel < 3; channel++) samples[at + channel] = colors[3 * index + channel] ?? 0;
    samples[at + 3] = alphas?.[index] ?? 0xff;
  }
}

function applyColorKey(file: PngFile, samples: Samples): void {
  const [key, channels] = [chunkData(file, 'tRNS'), channelsOf(file.header)];
  const hasAlpha = channels % 2 === 0;
  if (hasAlpha || key?.length !== 2 * channels) return;
  const [red, green, blue] = [0, 1, 2].map((channel) => key.readUInt16BE(2 * (channel % channels)));
  for (let at = 0; at < samples.length; at += 4) {
    if (samples[at] === red && samples[at + 1] === green && samples[at + 2] === blue) samples[at + 3] = 0;
  }
}

function toEightBits(samples: Samples, depth: number, significant: number): Uint8Array {
  if (depth === 8 && significant === 8) return samples as Uint8Array;
  const [shift, factor] = [depth - significant, 0xff / (2 ** significant - 1)];
  const rgba = new Uint8Array(samples.length);
  for (let at = 0; at < rgba.length; at++) rgba[at] = Math.round(((samples[at] as number) >> shift) * factor);
  return rgba;
}

/** Reads a PNG of any colour type and depth. Gamma and colour profiles are ignored. */
export function readPng(bytes: Buffer, { significantBitsOnly }: ReadPngOptions = {}): RgbaImage {
  const file = readPngFile(bytes);
  const { width, height, colorType } = file.header;
  const samples = decodeSamples(file.header, imageData(file));
  const hasPalette = colorType === COLOR_TYPE.palette;
  (hasPalette ? applyPalette : applyColorKey)(file, samples);
  const depth = hasPalette ? 8 : file.header.depth;
  const stated = significantBitsOnly ? Math.max(0, ...(chunkData(file, 'sBIT')?.subarray(0, 4) ?? [])) : 0;
  return { width, height, rgba: toEightBits(samples, depth, Math.min(depth, stated || depth)) };
}

/** Writes an 8-bit RGBA PNG, for people to look at. The watch needs watch-png.ts. */
export function writePng({ width, height, rgba }: RgbaImage): Buffer {
  const data = deflateSync(unfilteredRows(rgba, 4 * width));
  const header = { width, height, depth: 8, colorType: COLOR_TYPE.rgba };
  return writePngFile({ header, chunks: [{ type: 'IDAT', data }] });
}
