// Remakes fonts/, the stand-ins for the watch's system fonts: npx tsx scripts/fonts/make.ts
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { writeFont } from '../../src/formats/font.js';
import type { Glyph } from '../../src/formats/font-glyph.js';
import { packageFile } from '../../src/package-root.js';
import { emptyBox, fitGlyph, type Ink, openFace } from './fit.js';
import { type GlyphMetrics, readMetrics } from './metrics.js';

const WILDCARD = 0x25af;
const FONTSOURCE_FAMILIES = ['roboto-condensed', 'montserrat', 'orbitron'];

function fontsource(family: string, weight: number): string[] {
  return ['latin', 'latin-ext']
    .map((subset) => packageFile(`node_modules/@fontsource/${family}/files/${family}-${subset}-${weight}-normal.woff`))
    .filter((path) => existsSync(path));
}

function dejavu(style: string): string {
  return packageFile(`node_modules/dejavu-fonts-ttf/ttf/DejaVu${style}.ttf`);
}

/** The first pattern that matches a font's key names its typeface. DejaVu Sans fills the gaps. */
const TYPEFACES: [RegExp, string[]][] = [
  [/EMOJI/, []],
  [/^GOTHIC_(14|18)_BOLD/, fontsource('roboto-condensed', 800)],
  [/^GOTHIC_(28|36)_BOLD/, fontsource('roboto-condensed', 700)],
  [/^GOTHIC_24_BOLD|^GOTHIC_09|^ROBOTO_CONDENSED/, fontsource('roboto-condensed', 500)],
  [/^GOTHIC_(14|18|24)|FALLBACK/, fontsource('roboto-condensed', 300)],
  [/^GOTHIC/, fontsource('roboto-condensed', 400)],
  [/^ROBOTO_BOLD/, fontsource('roboto-condensed', 600)],
  [/^BITHAM.*BLACK/, fontsource('montserrat', 900)],
  [/^BITHAM.*BOLD/, fontsource('montserrat', 700)],
  [/^BITHAM.*MEDIUM/, fontsource('montserrat', 600)],
  [/^BITHAM.*LIGHT/, fontsource('montserrat', 300)],
  [/^LECO.*LIGHT/, fontsource('orbitron', 400)],
  [/^LECO/, fontsource('orbitron', 800)],
  [/^DROID_SERIF/, [dejavu('SerifCondensed-Bold')]],
];

function makeFont(key: string, height: number, metrics: Map<number, GlyphMetrics>): Buffer {
  const paths = TYPEFACES.find(([pattern]) => pattern.test(key))?.[1] ?? [];
  const faces = [...paths, dejavu('Sans')].map(openFace);
  const draw = (codepoint: number, { width, height }: GlyphMetrics): Ink => {
    // Orbitron's zero has a slash, and the watch's has none.
    const drawn = codepoint === 0x30 && key.startsWith('LECO') ? 0x4f : codepoint;
    const face = width > 0 && drawn !== WILDCARD && faces.find((candidate) => candidate.getCharIndex(drawn));
    return face ? fitGlyph(face, drawn, width, height) : emptyBox(width, height);
  };
  const glyphs = [...metrics].map(([code, sizes]): [number, Glyph] => [code, { ...sizes, ...draw(code, sizes) }]);
  return writeFont({ height, wildcard: WILDCARD, compressed: false, glyphs });
}

for (const { key, height, glyphs } of readMetrics())
  writeFileSync(packageFile('fonts', `${key}.pbf`), makeFont(key, height, glyphs));

const licences = [...FONTSOURCE_FAMILIES.map((family) => `@fontsource/${family}`), 'dejavu-fonts-ttf'].map(
  (name) => `===== ${name} =====\n\n${readFileSync(packageFile('node_modules', name, 'LICENSE'), 'utf8').trim()}\n`,
);
const credit =
  'The glyphs in this folder are drawn from Roboto Condensed, Montserrat, Orbitron and DejaVu, under these licences.\n';
writeFileSync(packageFile('fonts', 'LICENSES.txt'), [credit, ...licences].join('\n'));
