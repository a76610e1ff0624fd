import type { Platform } from '../../platforms.js';
import type { Screen } from '../device/display.js';
import { BLACK, mix, WHITE } from './color.js';
import { type Rect, rect } from './geometry.js';
import { FORMAT, type Pixmap, type Row, rowSizeFor } from './pixmap.js';

/** How a screen's pixels lie in memory. */
export interface FrameLayout {
  format: number;
  bounds: Rect;
  rowSize: number;
  rows: readonly Row[];
  byteLength: number;
}

/** The columns that a round screen leaves out at each end of a row. */
function roundInset(diameter: number, y: number): number {
  const radius = diameter / 2;
  const fromMiddle = y < radius ? radius - 1 - y : y - radius;
  return radius - Math.ceil(Math.sqrt(radius ** 2 - fromMiddle ** 2));
}

function roundRows({ width, height, frozenAtRevision }: Platform): Row[] {
  // The first round watch stores only the pixels that it shows. Later ones have memory for the corners too.
  const packed = frozenAtRevision !== undefined;
  let used = roundInset(width, 0);
  return Array.from({ length: height }, (_, y) => {
    const inset = roundInset(width, y);
    const offset = packed ? used - inset : y * width;
    used += width - 2 * inset;
    return { offset, minX: inset, maxX: width - 1 - inset };
  });
}

export function frameLayout(platform: Platform): FrameLayout {
  const { width, height, color, round } = platform;
  const rectangular = color ? FORMAT.eightBit : FORMAT.oneBit;
  const format = round ? FORMAT.circular : rectangular;
  const rowSize = rowSizeFor(format, width);
  const rows = round
    ? roundRows(platform)
    : Array.from({ length: height }, (_, y) => ({ offset: y * rowSize, minX: 0, maxX: width - 1 }));
  const byteLength = (rows.at(-1) as Row).offset + (rowSize || width);
  return { format, bounds: rect(0, 0, width, height), rowSize, rows, byteLength };
}

/**
 * A screen's pixels in the watch's own format. The caller keeps to `bounds`; pixels that a round screen lacks are
 * left out here.
 */
export class FrameBuffer implements Pixmap {
  readonly format: number;
  readonly bounds: Rect;
  readonly rowSize: number;
  readonly rows: readonly Row[];
  readonly color: boolean;

  constructor(
    layout: FrameLayout,
    readonly data: Uint8Array = new Uint8Array(layout.byteLength),
  ) {
    [this.format, this.bounds, this.rowSize, this.rows] = [layout.format, layout.bounds, layout.rowSize, layout.rows];
    this.color = layout.format !== FORMAT.oneBit;
  }

  row(y: number): Row {
    return this.rows[y] as Row;
  }

  /** On a black-and-white screen, every colour but black is white. */
  set(x: number, y: number, color: number): void {
    const { offset, minX, maxX } = this.row(y);
    if (x < minX || x > maxX) return;
    if (this.color) this.data[offset + x] = color;
    else this.setBits(offset + (x >> 3), 1 << (x & 7), color === BLACK ? 0 : 0xff);
  }

  /** For colour screens only. */
  blend(x: number, y: number, color: number, opacity: number): void {
    const { offset, minX, maxX } = this.row(y);
    if (x >= minX && x <= maxX) this.data[offset + x] = mix(color, this.data[offset + x] as number, opacity);
  }

  /** Fills from `first` to `last`. A black-and-white screen shows a grey as checks. */
  fill(y: number, first: number, last: number, color: number): void {
    const { offset, minX, maxX } = this.row(y);
    const from = Math.max(first, minX);
    const to = Math.min(last, maxX);
    if (from > to) return;
    if (this.color) {
      this.data.fill(color, offset + from, offset + to + 1);
      return;
    }
    const pattern = bitPattern(color, y);
    for (let x = from; x <= to; x = (x | 7) + 1) {
      const beyond = Math.max(0, (x | 7) - to);
      this.setBits(offset + (x >> 3), (0xff << (x & 7)) & (0xff >> beyond), pattern);
    }
  }

  /** A copy of the picture, as the display shows it. A round screen's corners are clear. */
  toScreen(): Screen {
    const { w: width, h: height } = this.bounds;
    const pixels = new Uint8Array(width * height);
    const { data, color } = this;
    for (let y = 0; y < height; y++) {
      const { offset, minX, maxX } = this.row(y);
      for (let x = minX, at = y * width + minX; x <= maxX; x++, at++) {
        if (color) pixels[at] = (data[offset + x] as number) | BLACK;
        else pixels[at] = ((data[offset + (x >> 3)] as number) >> (x & 7)) & 1 ? WHITE : BLACK;
      }
    }
    return { width, height, pixels };
  }

  private setBits(at: number, mask: number, pattern: number): void {
    this.data[at] = ((this.data[at] as number) & ~mask) | (pattern & mask);
  }
}

function bitPattern(color: number, y: number): number {
  if (color === WHITE) return 0xff;
  if ((color | BLACK) === BLACK) return 0;
  return y & 1 ? 0xaa : 0x55;
}
