import { type Apng, readApng } from '../formats/apng.js';
import { unpackBitmap } from '../formats/bitmap.js';
import { type Font, readFont } from '../formats/font.js';
import {
  BLACK,
  blankImage,
  CLEAR,
  checkAnimationSize,
  checkImageSize,
  cropImage,
  pasteImage,
  type WatchImage,
  WHITE,
} from '../formats/image.js';
import { readPbi } from '../formats/pbi.js';
import { type PdcImage, type PdcSequence, readPdcImage, readPdcSequence } from '../formats/pdc.js';
import { resourceKindOf } from '../formats/resource-kind.js';
import { readWatchPng } from '../formats/watch-png.js';

const SHEET_COLUMNS = 16;
const SHEET_GAP = 2;

/** Draws vectors. The built-in watch does, but lies in a higher layer. */
export type VectorPainter = (image: PdcImage) => WatchImage;

/** Every glyph in order of character, black on white, on a common baseline. */
function fontSheet(font: Font): WatchImage {
  const glyphs = [...new Map(font.glyphs)].sort(([a], [b]) => a - b).map(([, glyph]) => glyph);
  const top = glyphs.reduce((least, glyph) => Math.min(least, glyph.top), 0);
  const cellWidth = glyphs.reduce((most, glyph) => Math.max(most, glyph.width), 0) + SHEET_GAP;
  const cellHeight =
    glyphs.reduce((most, glyph) => Math.max(most, glyph.top + glyph.height), font.height) - top + SHEET_GAP;
  const columns = Math.max(Math.min(SHEET_COLUMNS, glyphs.length), Math.ceil(Math.sqrt(glyphs.length)), 1);
  const size = {
    width: SHEET_GAP + columns * cellWidth,
    height: SHEET_GAP + Math.ceil(glyphs.length / columns) * cellHeight,
  };
  checkImageSize(size);
  const sheet = blankImage(size, WHITE);
  for (const [index, glyph] of glyphs.entries()) {
    const inked = { ...glyph, pixels: glyph.pixels.map((ink) => (ink ? BLACK : WHITE)) };
    const [x, y] = [(index % columns) * cellWidth, Math.floor(index / columns) * cellHeight + glyph.top - top];
    pasteImage(sheet, inked, SHEET_GAP + x, SHEET_GAP + y);
  }
  return sheet;
}

function* playApng(animation: Apng): Generator<WatchImage> {
  const canvas = blankImage(animation);
  for (const frame of animation.frames) {
    const under = cropImage(canvas, frame);
    const showsThrough = (color: number) => frame.blend === 'over' && color >> 6 === 0;
    const pixels = frame.pixels.map((color, at) => (showsThrough(color) ? (under.pixels[at] as number) : color));
    pasteImage(canvas, { ...frame, pixels }, frame.x, frame.y);
    yield { ...canvas, pixels: canvas.pixels.slice() };
    if (frame.dispose === 'background') pasteImage(canvas, blankImage(frame, CLEAR), frame.x, frame.y);
  }
}

function* playPdc({ width, height, frames }: PdcSequence, paint: VectorPainter): Generator<WatchImage> {
  checkImageSize({ width, height });
  checkAnimationSize(frames.length, frames.length * width * height);
  if (width <= 0 || height <= 0) return;
  for (const { commands } of frames) yield paint({ width, height, commands });
}

/** What a converted resource looks like: a picture, one for each frame, or none if it is not for looking at. */
export function picturesOf(data: Buffer, paint: VectorPainter): Iterable<WatchImage> {
  switch (resourceKindOf(data)) {
    case 'png':
      return [unpackBitmap(readWatchPng(data))];
    case 'pbi':
      return [unpackBitmap(readPbi(data))].filter(({ pixels }) => pixels.length > 0);
    case 'font':
      return [fontSheet(readFont(data))];
    case 'apng':
      return playApng(readApng(data));
    case 'pdc-image': {
      const { commands, ...size } = readPdcImage(data);
      return playPdc({ ...size, playCount: 1, frames: [{ durationMs: 0, commands }] }, paint);
    }
    case 'pdc-sequence':
      return playPdc(readPdcSequence(data), paint);
    default:
      return [];
  }
}
