import { addSettingFlags, encodedShift, rotateRight, setSignAndZero, shiftCarry, shifted } from './arithmetic.js';
import { type Core, type Operation, PC } from './core.js';
import { type Encoding, encoding, type Fields, literalBase } from './encoding.js';

/** The second operand, and the carry that producing it gives a logical instruction. */
interface Operand {
  value(cpu: Core): number;
  carry(cpu: Core): boolean;
}

type Binary = (a: number, b: number) => number;

/** AND, BIC, ORR, ORN and EOR, by opcode. With PC as the first register, ORR is MOV and ORN is MVN. */
const LOGICAL: Record<number, Binary> = {
  0: (a, b) => a & b,
  1: (a, b) => a & ~b,
  2: (a, b) => a | b,
  3: (a, b) => a | ~b,
  4: (a, b) => a ^ b,
};

/** ADD, ADC, SBC, SUB and RSB, by opcode: masks that invert each operand, and the carry in where it is fixed. */
const ADDITIVE: Record<number, readonly [first: number, second: number, carry?: number]> = {
  8: [0, 0, 0],
  10: [0, 0],
  11: [0, -1],
  13: [0, -1, 1],
  14: [-1, 0, 1],
};

function logical(combine: Binary, { s, n, d }: Fields, operand: Operand): Operation {
  return (cpu) => {
    const result = combine(n === PC ? 0 : cpu.get(n), operand.value(cpu));
    if (s) {
      cpu.carry = operand.carry(cpu);
      setSignAndZero(cpu, result);
    }
    cpu.set(d, result);
  };
}

/** A destination of PC means a comparison: the register file's PC is only a copy, so writing it does no harm. */
function dataProcessing(fields: Fields, operand: Operand): Operation | undefined {
  const { o, s, n, d } = fields;
  const [combine, additive] = [LOGICAL[o], ADDITIVE[o]];
  if (combine) return logical(combine, fields, operand);
  if (!additive) return undefined;
  const [invertFirst, invertSecond, fixedCarry] = additive;
  return (cpu) => {
    const a = cpu.get(n) ^ invertFirst;
    const b = operand.value(cpu) ^ invertSecond;
    const carry = fixedCarry ?? Number(cpu.carry);
    cpu.set(d, s ? addSettingFlags(cpu, a, b, carry) : a + b + carry);
  };
}

const BYTE_PATTERNS = [0x00000001, 0x00010001, 0x01000100, 0x01010101];

/** A 12-bit constant is a repeated byte, or a rotated one. */
function constantOperand(bits: number): Operand {
  const pattern = BYTE_PATTERNS[bits >> 8];
  const value = pattern ? Math.imul(bits & 0xff, pattern) : rotateRight(0x80 | (bits & 0x7f), bits >> 7);
  return { value: () => value, carry: (cpu) => (pattern ? cpu.carry : value < 0) };
}

function registerOperand({ m, y, i }: Fields): Operand {
  const { kind, amount } = encodedShift(y, i);
  return {
    value: (cpu) => shifted(cpu.get(m), kind, amount, cpu.carry),
    carry: (cpu) => shiftCarry(cpu.get(m), kind, amount, cpu.carry),
  };
}

/** The high word of a 64-bit product, from 16-bit halves so that no bit is lost in a double. */
function highProduct(a: number, b: number, signed: boolean): number {
  const middle = (a >>> 16) * (b & 0xffff) + (a & 0xffff) * (b >>> 16) + (((a & 0xffff) * (b & 0xffff)) >>> 16);
  const high = (a >>> 16) * (b >>> 16) + Math.floor(middle / 0x10000);
  return signed ? high - (a < 0 ? b : 0) - (b < 0 ? a : 0) : high;
}

/** The 32-bit arithmetic and logical instructions. */
export const WIDE_DATA_INSTRUCTIONS: readonly Encoding[] = [
  encoding('11110 i 0 oooo s nnnn 0 iii dddd iiiiiiii', (fields) => dataProcessing(fields, constantOperand(fields.i))),
  encoding('1110101 oooo s nnnn 0 iii dddd ii yy mmmm', (fields) => dataProcessing(fields, registerOperand(fields))),
  // ADDW, SUBW and ADR.
  encoding('11110 i 10 a0b0 nnnn 0 iii dddd iiiiiiii', ({ a, b, n, d, i }, address) => {
    if (a !== b) return undefined;
    return (cpu) => cpu.set(d, (n === PC ? literalBase(address) : cpu.get(n)) + (a ? -i : i));
  }),
  // MOVW and MOVT.
  encoding('11110 i 10 t100 hhhh 0 iii dddd iiiiiiii', ({ t, h, d, i }) => {
    const half = (h << 12) | i;
    return t ? (cpu) => cpu.set(d, (half << 16) | (cpu.get(d) & 0xffff)) : (cpu) => cpu.set(d, half);
  }),
  // Shifts by a register.
  encoding('11111010 0 yy s nnnn 1111 dddd 0000 mmmm', (fields) => {
    const { y, n, m } = fields;
    return logical((_, result) => result, fields, {
      value: (cpu) => shifted(cpu.get(n), y, cpu.get(m) & 0xff, cpu.carry),
      carry: (cpu) => shiftCarry(cpu.get(n), y, cpu.get(m) & 0xff, cpu.carry),
    });
  }),
  // MUL, MLA and MLS.
  encoding('11111011 0000 nnnn aaaa dddd 000 s mmmm', ({ n, a, d, s, m }) => (cpu) => {
    cpu.set(d, (a === PC ? 0 : cpu.get(a)) + (s ? -1 : 1) * Math.imul(cpu.get(n), cpu.get(m)));
  }),
  // SMULL, UMULL, SMLAL and UMLAL.
  encoding('11111011 1 a u 0 nnnn llll hhhh 0000 mmmm', ({ a, u, n, l, h, m }) => (cpu) => {
    const low = (Math.imul(cpu.get(n), cpu.get(m)) >>> 0) + (a ? cpu.get(l) >>> 0 : 0);
    const high = highProduct(cpu.get(n), cpu.get(m), !u) + (a ? cpu.get(h) : 0);
    cpu.set(l, low);
    cpu.set(h, high + Number(low > 0xffffffff));
  }),
  // SDIV and UDIV. Dividing by zero gives 0, as it does on the watch.
  encoding('11111011 10 u 1 nnnn 1111 dddd 1111 mmmm', ({ u, n, d, m }) => (cpu) => {
    cpu.set(d, u ? (cpu.get(n) >>> 0) / (cpu.get(m) >>> 0) : cpu.get(n) / cpu.get(m));
  }),
];
