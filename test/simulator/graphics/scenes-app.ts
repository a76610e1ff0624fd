import { readdirSync, readFileSync } from 'node:fs';
import { writeApng } from '../../../src/formats/apng.js';
import { type BitmapFormat, packBitmap, paletteSize } from '../../../src/formats/bitmap.js';
import { writePbi } from '../../../src/formats/pbi.js';
import { writePdcImage, writePdcSequence } from '../../../src/formats/pdc.js';
import { writeWatchPng } from '../../../src/formats/watch-png.js';
import { packageFile } from '../../../src/package-root.js';
import type { PlatformName } from '../../../src/platforms.js';
import { fixture } from '../../support/files.js';
import { seededRandom } from '../../support/random.js';
import { buildApp } from '../support.js';

const COLORS = [0xf0, 0x00, 0xff, 0x8c, 0xc0, 0x43, 0xd5, 0xfc, 0xb3, 0xcf, 0xea, 0x7f, 0xc6, 0xe1, 0x80, 0xd9];
const GREYS = [0xc0, 0xff, 0xd5, 0xea];
const ALL_COLORS = Array.from({ length: 97 }, (_, index) => (index === 0 ? 0 : 0xff - 2 * (index - 1)));

const header = readFileSync(fixture('scenes', 'app', 'scenes.h'), 'utf8');
export const SCENES = [...header.matchAll(/X\("([a-z-]+)"/g)].map((match) => match[1]);
export const REPORTS = [...header.matchAll(/X\(report_(\w+)\)/g)].map((match) => match[1]);

/** Rings that are off centre, so that any shift, flip or turn shows. */
function picture(width: number, height: number, values: readonly number[]) {
  const pixels = Uint8Array.from({ length: width * height }, (_, at) => {
    const [x, y] = [at % width, Math.floor(at / width)];
    return values[
      (Math.floor(((x - 5) ** 2 + 2 * (y - 3) ** 2) ** 0.5 / 2.5) + (x > y ? y >> 2 : 0) * 7) % values.length
    ];
  });
  return { width, height, pixels };
}

function pbi(format: BitmapFormat, width: number, height: number) {
  const indices = Array.from({ length: paletteSize(format) || 2 }, (_, index) => index);
  const image = picture(width, height, format === '8Bit' ? ALL_COLORS : indices);
  return writePbi({ ...packBitmap(image, format, COLORS), x: 0, y: 0 });
}

function apng(colors: readonly number[], playCount: number) {
  const parts = [
    [3, 2, 11, 9, 'background', 'over'],
    [9, 5, 14, 12, 'none', 'source'],
    [0, 8, 20, 7, 'previous', 'over'],
    [6, 0, 9, 19, 'background', 'over'],
  ] as const;
  const frames = [[0, 0, 25, 19, 'none', 'source'] as const, ...parts].map(
    ([x, y, width, height, dispose, blend], index) => ({
      ...picture(width, height, [...colors.slice(index), ...colors.slice(0, index)]),
      ...{ x, y, dispose, blend, delayMs: [30, 80, 0, 50, 100][index] },
    }),
  );
  return writeApng({ width: 25, height: 19, playCount, frames });
}

function commands(seed: number) {
  const random = seededRandom(seed);
  return (['path', 'precise-path', 'circle', 'precise-path', 'precise-path'] as const).map((type, index) => {
    const coordinate = () => random.between(-5, 28) * (type === 'precise-path' ? 8 : 1) + random.below(8);
    return {
      type,
      hidden: seed === 3 && index === 1,
      strokeColor: random.pick(COLORS),
      strokeWidth: random.below(6),
      fillColor: random.pick(COLORS),
      open: index === 3,
      radius: random.below(8),
      points: Array.from(
        { length: type === 'circle' ? 1 : random.between(2, 4) },
        () => [coordinate(), coordinate()] as const,
      ),
    };
  });
}

/** In the order of their ids, which the C code counts through. */
export function rawResources(): Record<string, Buffer> {
  const frames = [2, 3, 4, 5].map((seed) => ({ durationMs: 20 * seed, commands: commands(seed) }));
  return {
    PBI_1BIT: pbi('1Bit', 21, 15),
    PBI_1BIT_WIDE: pbi('1Bit', 45, 13),
    PBI_1BIT_WORD: pbi('1Bit', 32, 14),
    PBI_8BIT: pbi('8Bit', 23, 17),
    PBI_PALETTE_1: pbi('1BitPalette', 27, 14),
    PBI_PALETTE_2: pbi('2BitPalette', 22, 18),
    PBI_PALETTE_4: pbi('4BitPalette', 25, 16),
    PNG_1: writeWatchPng(picture(35, 13, COLORS.slice(0, 2))),
    PNG_2: writeWatchPng(picture(21, 19, COLORS.slice(2, 6))),
    PNG_4: writeWatchPng(picture(29, 15, COLORS)),
    PNG_8: writeWatchPng(picture(24, 16, ALL_COLORS)),
    PNG_BLACK_WHITE: writeWatchPng(picture(30, 14, GREYS.slice(0, 2))),
    PNG_GREY: writeWatchPng(picture(26, 17, GREYS)),
    BROKEN_PBI: pbi('1Bit', 21, 15).subarray(0, -1),
    APNG: apng(COLORS, 2),
    APNG_GREY: apng([...GREYS.slice(0, 3), 0], 0),
    PDC_IMAGE: writePdcImage({ width: 30, height: 30, commands: commands(1) }),
    PDC_SEQUENCE: writePdcSequence({ width: 30, height: 30, playCount: 1, frames }),
  };
}

/** Builds the app in test/fixtures/scenes/app. */
export async function buildScenesApp(platforms: PlatformName[]) {
  const raw = Object.entries(rawResources());
  const sources = readdirSync(fixture('scenes', 'app'));
  const files = Object.fromEntries([
    ...sources.map((name) => [`src/c/${name}`, readFileSync(fixture('scenes', 'app', name))]),
    ...raw.map(([name, data]) => [`resources/${name}.bin`, data]),
    ['resources/font.ttf', readFileSync(packageFile('node_modules/dejavu-fonts-ttf/ttf/DejaVuSans.ttf'))],
  ]);
  const font = { type: 'font', file: 'font.ttf', characterRegex: '[ -~Äöé…]' };
  const media = [
    ...raw.map(([name]) => ({ type: 'raw', name, file: `${name}.bin` })),
    { ...font, name: 'SMALL_10' },
    { ...font, name: 'LARGE_17', trackingAdjust: -1 },
  ];
  return (await buildApp(files, platforms, { resources: { media } })).pbw;
}

export function isReportLine(text: string) {
  return !['clicked', 'drawn', 'end of report'].includes(text);
}

/** Whether a log line from this file is the app's own, and not the firmware's. */
export function isFromScenesApp(file: string) {
  return readdirSync(fixture('scenes', 'app')).includes(file);
}
