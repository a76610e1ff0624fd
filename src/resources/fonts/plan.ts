import { dirname, extname, resolve } from 'node:path';
import { PebbleError } from '../../errors.js';
import { describeCharacter, type Font, readFont } from '../../formats/font.js';
import { glyphBufferSize } from '../../formats/font-glyph.js';
import type { Platform } from '../../platforms.js';
import { isRecord, parseJson } from '../../system/json.js';
import { decodeText } from '../../system/text.js';
import { FieldError } from '../findings.js';
import { choiceField, integerField, type Job, type JobRequest } from '../job.js';
import type { RenderOptions } from './rasterize.js';

const MAX_HEIGHT = 255;
/** A smaller number in a name that has several is part of the typeface's name, as in FONT_04B_21. */
const MIN_LEGIBLE_HEIGHT = 6;

export interface FontSettings extends RenderOptions {
  output: 'font';
  regex?: string;
  codepoints?: number[];
  compressed: boolean;
  extended: boolean;
}

function heightInName({ entry: { name }, warn }: JobRequest): number {
  const [first, ...others] = (name.match(/\d+/g) ?? []).map(Number);
  if (first === undefined) {
    throw new FieldError(
      'name',
      'Its name has no size.',
      `End it with the height in pixels, as in ${name}_24, or set "pixelHeight".`,
    );
  }
  if (others.some((other) => other !== first)) {
    const problem = new FieldError(
      'name',
      `Its name has more than one number, and the first, ${first}, counts as its size.`,
      `Keep only the size in the name, or set "pixelHeight": ${others.at(-1)}.`,
    );
    // Projects that live with the first number must still build.
    if (first < MIN_LEGIBLE_HEIGHT || first > MAX_HEIGHT) throw problem;
    warn(problem);
  }
  if (first >= 1 && first <= MAX_HEIGHT) return first;
  throw new FieldError(
    'name',
    `The size in its name, ${first}, is impossible.`,
    `Use a height from 1 to ${MAX_HEIGHT} pixels.`,
  );
}

function listedCodepoints({ entry: { characterList }, folder, sources }: JobRequest): number[] | undefined {
  if (characterList === undefined) return undefined;
  const candidates = [dirname(folder), folder].map((start) => resolve(start, characterList.replaceAll('\\', '/')));
  const path = candidates.find((candidate) => sources.exists(candidate));
  if (!path) {
    throw new FieldError(
      'characterList',
      `Its characterList, ${characterList}, does not exist.`,
      "Give a path from the project's folder.",
    );
  }
  const { value, locate } = parseJson(decodeText(sources.read(path).bytes, path), path);
  const items = isRecord(value) && Array.isArray(value.codepoints) ? value.codepoints : undefined;
  const wrong = items?.findIndex((item) => typeof item === 'object' || !/^\s*\d+\s*$/.test(String(item))) ?? 0;
  if (items && wrong < 0) return items.map(Number);
  throw new PebbleError('Its characterList is not a list of character numbers.', {
    where: locate(['codepoints', wrong]),
    hint: 'Write it like {"codepoints": [48, 49, 8364]}.',
  });
}

function fontSettings(request: JobRequest): FontSettings {
  const { entry } = request;
  const extended = entry.extended ?? false;
  const pixelHeight = integerField(entry, 'pixelHeight', 0, MAX_HEIGHT) || heightInName(request);
  return {
    output: 'font',
    pixelHeight,
    // An extended font adds characters to the font of the size in its name, and shares that one's baseline.
    baseline: extended ? Number(entry.name.match(/\d+/)?.[0] ?? pixelHeight) : pixelHeight,
    tracking: integerField(entry, 'trackingAdjust', -128, 127) ?? 0,
    legacy: entry.compatibility === '2.7',
    regex: entry.characterRegex,
    codepoints: listedCodepoints(request),
    compressed: choiceField(entry, 'compress', ['RLE4']) !== undefined,
    extended,
  };
}

const largestGlyphs = new WeakMap<Buffer, { codepoint: number; size: number }>();

function largestGlyph({ glyphs, compressed }: Font): { codepoint: number; size: number } {
  const sizes = glyphs.map(([codepoint, glyph]) => ({ codepoint, size: glyphBufferSize(glyph, compressed) }));
  return sizes.reduce((largest, next) => (next.size > largest.size ? next : largest), { codepoint: 0, size: 0 });
}

function checkGlyphSizes(data: Buffer, { limits }: Platform): void {
  const largest = largestGlyphs.get(data) ?? largestGlyph(readFont(data));
  largestGlyphs.set(data, largest);
  if (largest.size <= limits.glyph) return;
  throw new PebbleError(
    `The glyph ${describeCharacter(largest.codepoint)} is too large: it takes ${largest.size} bytes, and the watch's limit is ${limits.glyph}.`,
    { hint: 'Use a smaller size, or leave wide characters out with "characterRegex", such as "[0-9:]".' },
  );
}

export function planFont(request: JobRequest): Job {
  const { path, platform, sources, warn } = request;
  const file = sources.read(path);
  if (extname(path).toLowerCase() === '.pbf') {
    return { files: [file], run: async () => checkedPbf(file.bytes) };
  }
  const { compatibility } = request.entry;
  if (compatibility !== undefined && compatibility !== '2.7') {
    warn(
      new FieldError('compatibility', `compatibility "${compatibility}" has no effect.`, 'Its only value is "2.7".'),
    );
  }
  const settings = fontSettings(request);
  return {
    files: [file],
    settings,
    run: async (report) => (await import('./convert.js')).convertFont(file.bytes, settings, report),
    check: (data) => checkGlyphSizes(data, platform),
  };
}

/** A ready-made font goes in as it is, once it has proved to be one. */
function checkedPbf(bytes: Buffer): Buffer {
  if (!largestGlyphs.has(bytes)) largestGlyphs.set(bytes, largestGlyph(readFont(bytes)));
  return bytes;
}
