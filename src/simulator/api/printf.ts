import type { Memory } from '../memory/memory.js';
import type { Arguments } from '../runtime/arguments.js';

const CONVERSION = /%([-+ #0]*)(\*|\d*)(?:\.(\*|\d*))?(hh|h|ll|l|j|z|t|L)?(.?)/gs;
const RADIXES: Record<string, number> = { d: 10, i: 10, u: 10, o: 8, x: 16, X: 16, p: 16 };
const LENGTH_BITS: Record<string, number> = { hh: 8, h: 16, ll: 64, j: 64 };
/** No buffer on a watch is larger. */
const WIDEST_FIELD = 0x2_0000;

interface Conversion {
  flags: string;
  width: number;
  precision: number | undefined;
  length: string;
  letter: string;
}

function padded(prefix: string, body: string, { flags, width, precision }: Conversion): string {
  if (flags.includes('-')) return (prefix + body).padEnd(width);
  if (flags.includes('0') && precision === undefined) return prefix + body.padStart(width - prefix.length, '0');
  return (prefix + body).padStart(width);
}

function formatInteger(conversion: Conversion, radix: number, args: Arguments): string {
  const { flags, precision, length, letter } = conversion;
  const bits = LENGTH_BITS[length] ?? 32;
  const signed = letter === 'd' || letter === 'i';
  const raw = bits === 64 ? args.doubleWord() : BigInt(args.word());
  const value = signed ? BigInt.asIntN(bits, raw) : BigInt.asUintN(bits, raw);
  const magnitude = value === 0n && precision === 0 ? '' : (value < 0 ? -value : value).toString(radix);
  let digits = magnitude.padStart(precision ?? 0, '0');

  let prefix = '';
  if (signed) prefix = value < 0 ? '-' : (['+', ' '].find((flag) => flags.includes(flag)) ?? '');
  else if (radix === 16 && value !== 0n && (flags.includes('#') || letter === 'p')) prefix = '0x';
  else if (radix === 8 && flags.includes('#') && !digits.startsWith('0')) digits = `0${digits}`;
  const text = padded(prefix, digits, conversion);
  return letter === 'X' ? text.toUpperCase() : text;
}

function formatOne(conversion: Conversion, args: Arguments, memory: Memory): string {
  const { letter, precision } = conversion;
  const radix = RADIXES[letter];
  if (radix) return formatInteger(conversion, radix, args);
  // The watch ignores the flags of a character.
  if (letter === 'c') return String.fromCharCode(args.word() & 0xff).padStart(conversion.width);
  if (letter !== 's') return letter;
  const address = args.word() >>> 0;
  const text = address === 0 ? '(null)'.slice(0, precision) : memory.stringBytes(address, precision).toString('latin1');
  return padded('', text, conversion);
}

/** The watch has no floating-point conversions. */
export function usesFloatingPoint(format: Buffer): boolean {
  return [...format.toString('latin1').matchAll(CONVERSION)].some((match) => /[aefg]/i.test(match[5] ?? ''));
}

/** C's printf. Text stays as bytes throughout, since widths and precisions count bytes. */
export function formatText(format: Buffer, args: Arguments, memory: Memory): Buffer {
  const number = (text: string): number =>
    Math.max(-WIDEST_FIELD, Math.min(WIDEST_FIELD, text === '*' ? args.word() : Number(text)));
  const result = format.toString('latin1').replace(CONVERSION, (_, flags, widthText, precisionText, length, letter) => {
    const width = number(widthText);
    const precision = precisionText === undefined ? -1 : number(precisionText);
    const conversion = {
      flags: width < 0 ? `${flags}-` : flags,
      width: Math.abs(width),
      precision: precision < 0 ? undefined : precision,
      length: length ?? '',
      letter,
    };
    return formatOne(conversion, args, memory);
  });
  return Buffer.from(result, 'latin1');
}
