import { PebbleError } from '../errors.js';
import { BITMAP_FORMATS, type Bitmap, bitsPerPixel, paletteSize } from './bitmap.js';
import { ByteReader } from './byte-reader.js';
import { checkImageSize } from './image.js';

const HEADER_SIZE = 12;
const VERSION = 1;
const VERSION_SHIFT = 12;

export interface Pbi extends Bitmap {
  /** Where a cropped image lay in its source. The watch ignores this. */
  x: number;
  y: number;
}

export function writePbi({ format, rowSize, data, palette, x, y, width, height }: Pbi): Buffer {
  const header = Buffer.alloc(HEADER_SIZE);
  const flags = (VERSION << VERSION_SHIFT) | (BITMAP_FORMATS.indexOf(format) << 1);
  let at = 0;
  for (const field of [rowSize, flags, x, y, width, height]) at = header.writeUInt16LE(field & 0xffff, at);
  return Buffer.concat([header, data, Uint8Array.from(palette)]);
}

function damaged(reason: string): PebbleError {
  return new PebbleError(`The PBI image is damaged: ${reason}.`, { hint: 'Convert it again from its source.' });
}

export function readPbi(bytes: Buffer): Pbi {
  const reader = new ByteReader(bytes, () => damaged('it is cut short'));
  const [rowSize, flags] = [reader.unsigned(2), reader.unsigned(2)];
  const [x, y, width, height] = [reader.signed(2), reader.signed(2), reader.signed(2), reader.signed(2)];
  const version = flags >> VERSION_SHIFT;
  // Version 0 is from before colour, when the format's bits meant nothing.
  const format = BITMAP_FORMATS[version === 0 ? 0 : (flags >> 1) & 7];
  if (version > VERSION || !format) throw damaged('its version or pixel format is unknown');
  if (width < 0 || height < 0 || width * bitsPerPixel(format) > rowSize * 8) throw damaged('its size is impossible');
  checkImageSize({ width, height });
  const data = reader.bytes(rowSize * height);
  return { x, y, width, height, format, rowSize, data, palette: [...reader.bytes(paletteSize(format))] };
}
