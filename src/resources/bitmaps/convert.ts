import type { Warn } from '../../errors.js';
import {
  bitsPerPixel,
  colorsOf,
  depthForColors,
  formatOfDepth,
  indexImage,
  packBitmap,
  rowSizeOf,
} from '../../formats/bitmap.js';
import { boundsOf, cropImage, type Region, type RgbaImage, type WatchImage } from '../../formats/image.js';
import { writePbi } from '../../formats/pbi.js';
import { readPng } from '../../formats/png.js';
import { writeWatchPng } from '../../formats/watch-png.js';
import { FieldError } from '../findings.js';
import type { MaskColor } from '../ids.js';
import { inWatchColors, maskOf, withPlainTransparency } from './colors.js';
import { officialPaletteOrder } from './palette-order.js';
import type { BitmapSettings, MemoryFormat } from './plan.js';

const MAX_PALETTE_BITS = 4;

// A file's conversions follow one another, so remembering the last saves nearly all decoding and holds one image.
let lastDecoded: { bytes: Buffer; image: RgbaImage } | undefined;

function decode(bytes: Buffer): RgbaImage {
  if (lastDecoded?.bytes !== bytes) lastDecoded = { bytes, image: readPng(bytes) };
  return lastDecoded.image;
}

// The official converter heeds sBIT for a PBI and not for a PNG.
function decodeForPbi(bytes: Buffer): RgbaImage {
  return bytes.includes('sBIT') ? readPng(bytes, { significantBitsOnly: true }) : decode(bytes);
}

function depthFor(format: MemoryFormat, colorCount: number): number {
  const needed = depthForColors(colorCount);
  if (format === 'Smallest') return needed;
  const allowed = format === 'SmallestPalette' ? MAX_PALETTE_BITS : bitsPerPixel(format);
  if (needed <= allowed) return format === 'SmallestPalette' ? needed : allowed;
  throw new FieldError(
    'memoryFormat',
    `It has too many colours for memoryFormat "${format}": ${colorCount}, where ${2 ** allowed} fit.`,
    `Use "${formatOfDepth(needed)}" or "Smallest", or draw it in fewer colours. Transparency counts as a colour.`,
  );
}

/**
 * Leaves out transparent margins as the official converter does, since apps are laid out for its sizes:
 * on the right it takes off as many columns as there are empty rows at the bottom.
 */
function cropRegion(image: RgbaImage, warn: Warn): Region {
  const visible = boundsOf(image, (pixel) => image.rgba[4 * pixel + 3] !== 0);
  if (!visible) return { x: 0, y: 0, width: 0, height: 0 };
  const width = image.width - visible.x - (image.height - visible.y - visible.height);
  if (width <= 0) return visible;
  if (width < visible.width) {
    const message = `Cropping cuts ${visible.width - width} visible columns off its right side, as in the official SDK.`;
    warn({ message, hint: 'Use the type "bitmap", which does not crop.' });
  }
  return { ...visible, width };
}

function maskPbi(image: RgbaImage, region: Region, mask: MaskColor): Buffer {
  // A row's padding holds whatever lies to the right of the region.
  const width = Math.min(8 * rowSizeOf('1Bit', region.width), image.width - region.x);
  return writePbi({ ...packBitmap(cropImage(maskOf(image, mask), { ...region, width }), '1Bit'), ...region });
}

function colorPbi(image: WatchImage, { x, y }: Region, depth: number): Buffer {
  const format = formatOfDepth(depth);
  if (format === '8Bit') return writePbi({ ...packBitmap(image, format), x, y });
  const palette = officialPaletteOrder(colorsOf(image.pixels));
  return writePbi({ ...packBitmap(indexImage(image, palette), format, palette), x, y });
}

export function convertBitmap(bytes: Buffer, settings: BitmapSettings, warn: Warn): Buffer {
  if (settings.output === 'png') {
    const image = inWatchColors(decode(bytes), settings.color);
    const depth = depthFor(settings.format, colorsOf(image.pixels).length);
    return writeWatchPng(image, depth);
  }
  const source = decodeForPbi(bytes);
  const region = settings.crop ? cropRegion(source, warn) : { x: 0, y: 0, width: source.width, height: source.height };
  if (settings.output === 'mask') return maskPbi(source, region, settings.mask);
  const image = withPlainTransparency(cropImage(inWatchColors(source, settings.color), region));
  // A `bitmap` has the same depth however it is stored, so its colours count as they do for a PNG.
  const counted = settings.crop ? [image] : [image, inWatchColors(decode(bytes), settings.color)];
  const colorCount = Math.max(...counted.map(({ pixels }) => colorsOf(pixels).length));
  return colorPbi(image, region, depthFor(settings.format, colorCount));
}
