import { readFileSync } from 'node:fs';
import type { Glyph } from '../../src/formats/font-glyph.js';

export type GlyphMetrics = Omit<Glyph, 'pixels'>;

export interface FontMetrics {
  key: string;
  height: number;
  glyphs: Map<number, GlyphMetrics>;
}

function readCell(cell: string): [number, GlyphMetrics] {
  const [code = '', sizes = ''] = cell.split(':');
  const [advance = 0, left = 0, top = 0, width = 0, height = 0] = sizes.split(',').map(Number);
  return [Number.parseInt(code, 16), { advance, left, top, width, height }];
}

export function readMetrics(): FontMetrics[] {
  const rows = readFileSync(new URL('metrics.tsv', import.meta.url), 'utf8')
    .trim()
    .split(/\r?\n/);
  return rows
    .filter((row) => !row.startsWith('#'))
    .map((row) => {
      const [key = '', height, cells = ''] = row.split('\t');
      return { key, height: Number(height), glyphs: new Map(cells.split(' ').map(readCell)) };
    });
}
