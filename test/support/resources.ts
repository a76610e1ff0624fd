import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { deflateSync } from 'node:zlib';
import { GifWriter } from 'omggif';
import { type Problem, ProblemList } from '../../src/errors.js';
import { toRgbaImage } from '../../src/formats/image.js';
import { writePng } from '../../src/formats/png.js';
import { writePngFile } from '../../src/formats/png-chunks.js';
import { platformNamed } from '../../src/platforms.js';
import { convertResources } from '../../src/resources/convert-all.js';
import { readJson } from '../../src/system/json.js';
import { scratchFolder } from './files.js';

export function dejaVu(name = 'DejaVuSans') {
  return readFileSync(createRequire(import.meta.url).resolve(`dejavu-fonts-ttf/ttf/${name}.ttf`));
}

/** An RGBA PNG whose pixels are the watch colours that `colorAt` gives. */
export function png(width: number, height: number, colorAt: (x: number, y: number) => number = () => 0xc0) {
  const pixels = new Uint8Array(width * height).map((_, at) => colorAt(at % width, Math.floor(at / width)));
  return writePng(toRgbaImage({ width, height, pixels }));
}

/** A PNG of any flavour, from its rows with their filter bytes. */
export function rawPng(header, rows: number[] | Buffer, chunks: Record<string, number[]> = {}) {
  const before = Object.entries(chunks).map(([type, data]) => ({ type, data: Buffer.from(data) }));
  return writePngFile({ header, chunks: [...before, { type: 'IDAT', data: deflateSync(Buffer.from(rows)) }] });
}

/** A GIF from an encoder that is not ours. */
export function gif(width: number, height: number, options, frames) {
  const bytes = Buffer.alloc(2000 + frames.length * (1000 + 2 * width * height));
  const writer = new GifWriter(bytes, width, height, options);
  for (const { x = 0, y = 0, w = width, h = height, pixels, ...rest } of frames)
    writer.addFrame(x, y, w, h, pixels, rest);
  return bytes.subarray(0, writer.end());
}

export function svg(body: string, attributes = 'width="40" height="40"') {
  return `<svg xmlns="http://www.w3.org/2000/svg" ${attributes}>\n${body}\n</svg>`;
}

/** Writes a project's resources to a new folder, and declares them as its manifest would. */
export function declare(media, files = {}, publishedMedia = []) {
  const inFolder = Object.entries(files).map(([name, content]) => [`resources/${name}`, content]);
  const root = scratchFolder({ ...Object.fromEntries(inFolder), 'package.json': { media, publishedMedia } });
  return {
    folder: join(root, 'resources'),
    media,
    publishedMedia,
    locate: readJson(join(root, 'package.json')).locate,
  };
}

export async function convert(declarations, platforms = ['basalt'], options = {}) {
  const warnings: Problem[] = [];
  const warn = (warning: Problem) => warnings.push(warning);
  const result = await convertResources(declarations, platforms.map(platformNamed), { warn, ...options });
  const on = (platform = platforms[0]) => result.platforms.get(platform);
  return { ...result, warnings, on, data: (index = 0, platform?: string) => on(platform).resources[index].data };
}

/** Converts a single file as the entry says. */
export function convertOne(entry, content, platforms = ['basalt']) {
  return convert(declare([{ name: 'IT', ...entry }], { [entry.file]: content }), platforms);
}

/** Each problem that a conversion fails with, as "message | hint". */
export async function failures(conversion: Promise<unknown>) {
  const error = await conversion.then(
    () => assert.fail('The conversion succeeded.'),
    (thrown) => thrown,
  );
  assert.ok(error instanceof ProblemList, error);
  return error.problems.map(({ message, hint }) => `${message} | ${hint}`);
}

export async function assertFails(conversion: Promise<unknown>, ...expected: RegExp[]) {
  const found = await failures(conversion);
  assert.equal(found.length, expected.length, found.join('\n'));
  for (const [index, pattern] of expected.entries()) assert.match(found[index], pattern);
}
