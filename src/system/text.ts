import { PebbleError } from '../errors.js';
import { readBytes } from './files.js';

const MAX_TEXT_MB = 32;

function encodingOf(bytes: Uint8Array): string {
  const [first, second] = bytes;
  if ((first === 0xff && second === 0xfe) || (first && second === 0)) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || (first === 0 && second)) return 'utf-16be';
  return 'utf-8';
}

/** Decodes a file as editors save it (UTF-8 or UTF-16, with or without a byte-order mark), with `\n` line ends. */
export function decodeText(bytes: Uint8Array, file: string): string {
  const encoding = encodingOf(bytes);
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes).replace(/\r\n?/g, '\n');
  } catch {
    const lines = new TextDecoder(encoding).decode(bytes).split(/\r\n?|\n/);
    const index = lines.findIndex((line) => line.includes('\ufffd'));
    const excerpt = lines[index] ?? '';
    throw new PebbleError(`This is not ${encoding.toUpperCase()} text. It may be in a legacy code page.`, {
      where: { file, line: index + 1, column: excerpt.indexOf('\ufffd') + 1, excerpt },
      hint: 'Save the file as UTF-8.',
    });
  }
}

/** The one way to read a text file that a user wrote. */
export function readText(path: string): string {
  return decodeText(readBytes(path, MAX_TEXT_MB), path);
}

/** The UTF-8 bytes of `text`, cut to at most `limit` and never in mid-character. */
export function utf8Prefix(text: string, limit: number): Buffer {
  const bytes = Buffer.alloc(limit);
  return bytes.subarray(0, bytes.write(text));
}

/** The text of a NUL-terminated field. A character cut short becomes U+FFFD. */
export function cString(bytes: Buffer): string {
  const end = bytes.indexOf(0);
  return bytes.toString('utf8', 0, end < 0 ? bytes.length : end);
}
