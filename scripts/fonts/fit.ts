// Draws an open font's glyphs at whatever size makes each fill a given box.
import { readFileSync } from 'node:fs';
import freeType, { type FontFace } from '@julusian/freetype2';

export interface Ink {
  width: number;
  height: number;
  pixels: Uint8Array;
}

const MEASURING_SIZE = 256;
const MONO_TARGET = 2;
/** Hinting moves edges, so sizes around the calculated one are tried, nearest first. */
const NUDGES = [0, 1, -1, 2, -2, 3, -3, 4, -4];

export function openFace(path: string): FontFace {
  return freeType.NewMemoryFace(readFileSync(path));
}

function inkOf(width: number, height: number, isSet: (x: number, y: number) => boolean): Ink {
  const pixels = Uint8Array.from({ length: width * height }, (_, at) =>
    Number(isSet(at % width, Math.floor(at / width))),
  );
  return { width, height, pixels };
}

function render(face: FontFace, codepoint: number, emWidth: number, emHeight: number): Ink {
  face.setPixelSizes(Math.max(1, Math.round(emWidth)), Math.max(1, Math.round(emHeight)));
  const { bitmap } = face.loadChar(codepoint, {
    render: true,
    monochrome: true,
    forceAutohint: true,
    loadTarget: MONO_TARGET,
  });
  const inked: [number, number][] = [];
  for (let y = 0; bitmap && y < bitmap.height; y++) {
    for (let x = 0; x < bitmap.width; x++)
      if ((bitmap.buffer[y * bitmap.pitch + (x >> 3)] ?? 0) & (0x80 >> (x & 7))) inked.push([x, y]);
  }
  const [left, top] = [0, 1].map((axis) => inked.reduce((least, at) => Math.min(least, at[axis] ?? 0), Infinity)) as [
    number,
    number,
  ];
  const [width, height] = [left, top].map((start, axis) =>
    inked.reduce((most, at) => Math.max(most, (at[axis] ?? 0) - start + 1), 0),
  ) as [number, number];
  const pixels = new Uint8Array(width * height);
  for (const [x, y] of inked) pixels[(y - top) * width + x - left] = 1;
  return { width, height, pixels };
}

/** Sets each pixel that the large picture covers by more than this share. */
function shrink(large: Ink, width: number, height: number, threshold = 0.4): Ink {
  const [stepX, stepY] = [large.width / width, large.height / height];
  return inkOf(width, height, (x, y) => {
    let [set, all] = [0, 0];
    for (let v = Math.floor(y * stepY); v < (y + 1) * stepY; v++) {
      for (let u = Math.floor(x * stepX); u < (x + 1) * stepX; u++, all++)
        set += large.pixels[v * large.width + u] ?? 0;
    }
    return set > threshold * all;
  });
}

export function emptyBox(width: number, height: number): Ink {
  return inkOf(width, height, (x, y) => x === 0 || y === 0 || x === width - 1 || y === height - 1);
}

export function fitGlyph(face: FontFace, codepoint: number, width: number, height: number): Ink {
  const large = render(face, codepoint, MEASURING_SIZE, MEASURING_SIZE);
  if (large.width === 0) return emptyBox(width, height);
  const [emWidth, emHeight] = [(MEASURING_SIZE * width) / large.width, (MEASURING_SIZE * height) / large.height];
  for (const taller of NUDGES) {
    const drawn = (wider: number): Ink => render(face, codepoint, emWidth + wider, emHeight + taller);
    if (drawn(0).height !== height) continue;
    for (const wider of NUDGES) {
      const ink = drawn(wider);
      if (ink.width === width && ink.height === height) return ink;
    }
  }
  return shrink(large, width, height);
}
