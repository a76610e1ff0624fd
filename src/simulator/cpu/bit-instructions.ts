import { ASR, encodedShift, LSL, rotateRight, shifted } from './arithmetic.js';
import { type Operation, PC } from './core.js';
import { type Encoding, encoding, type Fields, signExtend } from './encoding.js';

type Unary = (value: number) => number;

function swapBytesInHalves(value: number): number {
  return ((value & 0x00ff00ff) << 8) | ((value >>> 8) & 0x00ff00ff);
}

function swapBytes(value: number): number {
  return rotateRight(swapBytesInHalves(value), 16);
}

function reverseBits(value: number): number {
  let result = 0;
  for (let bit = 0; bit < 32; bit++) result = (result << 1) | ((value >>> bit) & 1);
  return result;
}

/** REV, REV16, RBIT and REVSH. */
const REVERSALS: readonly Unary[] = [swapBytes, swapBytesInHalves, reverseBits, (value) => swapBytes(value) >> 16];

function unary(operate: Unary, { d, m }: Fields): Operation {
  return (cpu) => cpu.set(d, operate(cpu.get(m)));
}

/** SXTH, SXTB, UXTH and UXTB. */
function extend({ u, b, r = 0, d, m }: Fields): Operation {
  const unused = b ? 24 : 16;
  if (u) return (cpu) => cpu.set(d, (rotateRight(cpu.get(m), 8 * r) << unused) >>> unused);
  return (cpu) => cpu.set(d, (rotateRight(cpu.get(m), 8 * r) << unused) >> unused);
}

function lowBits(width: number): number {
  return -1 >>> (32 - width);
}

/** SSAT and USAT. */
function saturate({ u, s, n, i, d, w }: Fields): Operation {
  const { kind, amount } = encodedShift(s ? ASR : LSL, i);
  const [lowest, highest] = [u ? 0 : -(2 ** w), 2 ** w - 1];
  return (cpu) => {
    const value = shifted(cpu.get(n), kind, amount, false);
    if (value < lowest || value > highest) cpu.saturated = true;
    cpu.set(d, Math.min(highest, Math.max(lowest, value)));
  };
}

/** Instructions that move bits within a word, and those that read and write the flags. */
export const BIT_INSTRUCTIONS: readonly Encoding[] = [
  encoding('10110010 u b mmm ddd', extend),
  encoding('11111010 0 b 0 u 1111 1111 dddd 10 rr mmmm', extend),
  encoding('10111010 oo mmm ddd', (fields) =>
    fields.o === 2 ? undefined : unary(REVERSALS[fields.o] as Unary, fields),
  ),
  encoding('11111010 1001 xxxx 1111 dddd 10 oo mmmm', (fields) => unary(REVERSALS[fields.o] as Unary, fields)),
  encoding('11111010 1011 xxxx 1111 dddd 1000 mmmm', (fields) => unary(Math.clz32, fields)),
  encoding('11110011 u 0 s 0 nnnn 0 iii dddd ii 0 wwwww', saturate),
  // SBFX and UBFX.
  encoding('11110011 u 100 nnnn 0 lll dddd ll 0 wwwww', ({ u, n, l, d, w }) => (cpu) => {
    cpu.set(d, u ? (cpu.get(n) >>> l) & lowBits(w + 1) : signExtend(cpu.get(n) >>> l, w + 1));
  }),
  // BFI and BFC.
  encoding('11110011 0110 nnnn 0 lll dddd ll 0 hhhhh', ({ n, l, d, h }) => {
    const mask = lowBits(h + 1) & (-1 << l);
    return (cpu) => cpu.set(d, (cpu.get(d) & ~mask) | (n === PC ? 0 : (cpu.get(n) << l) & mask));
  }),
  // MRS and MSR of the flags, the only special register that an app may use.
  encoding('11110011 11101111 1000 dddd 000000xx', ({ d }) => (cpu) => {
    const flags = [cpu.negative, cpu.zero, cpu.carry, cpu.overflow, cpu.saturated];
    cpu.set(
      d,
      flags.reduce((word, flag, index) => word | (Number(flag) << (31 - index)), 0),
    );
  }),
  encoding('11110011 1000 nnnn 1000 1000 000000xx', ({ n }) => (cpu) => {
    const flag = (index: number): boolean => cpu.get(n) << index < 0;
    [cpu.negative, cpu.zero, cpu.carry, cpu.overflow, cpu.saturated] = [flag(0), flag(1), flag(2), flag(3), flag(4)];
  }),
];
