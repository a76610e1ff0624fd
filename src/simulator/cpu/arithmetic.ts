import type { Core } from './core.js';

export const LSL = 0;
export const LSR = 1;
export const ASR = 2;
export const ROR = 3;
const RRX = 4;

export interface Shift {
  kind: number;
  amount: number;
}

/** A shift as instructions encode it, where an amount of 0 can stand for 32 or for RRX. */
export function encodedShift(kind: number, amount: number): Shift {
  if (amount !== 0 || kind === LSL) return { kind, amount };
  return kind === ROR ? { kind: RRX, amount: 1 } : { kind, amount: 32 };
}

export function rotateRight(value: number, amount: number): number {
  return (value >>> amount) | (value << (32 - amount));
}

export function shifted(value: number, kind: number, amount: number, carry: boolean): number {
  switch (kind) {
    case LSL:
      return amount < 32 ? value << amount : 0;
    case LSR:
      return amount < 32 ? (value >>> amount) | 0 : 0;
    case ASR:
      return value >> Math.min(amount, 31);
    case ROR:
      return rotateRight(value, amount & 31);
    default:
      return (value >>> 1) | (carry ? 1 << 31 : 0);
  }
}

/** The last bit that a shift pushes out. */
export function shiftCarry(value: number, kind: number, amount: number, carry: boolean): boolean {
  if (amount === 0) return carry;
  if (amount > 32 && kind !== ROR) return kind === ASR && value < 0;
  return ((value >>> (kind === LSL ? 32 - amount : (amount - 1) & 31)) & 1) === 1;
}

export function setSignAndZero(cpu: Core, value: number): void {
  cpu.negative = value < 0;
  cpu.zero = value === 0;
}

/** a + b + carry, setting all four flags. A subtraction is a + ~b + 1. */
export function addSettingFlags(cpu: Core, a: number, b: number, carry: number): number {
  const result = (a + b + carry) | 0;
  setSignAndZero(cpu, result);
  cpu.carry = ((a & b) | ((a | b) & ~result)) < 0;
  cpu.overflow = ((a ^ result) & (b ^ result)) < 0;
  return result;
}

function baseConditionHolds(cpu: Core, pair: number): boolean {
  switch (pair) {
    case 0:
      return cpu.zero;
    case 1:
      return cpu.carry;
    case 2:
      return cpu.negative;
    case 3:
      return cpu.overflow;
    case 4:
      return cpu.carry && !cpu.zero;
    case 5:
      return cpu.negative === cpu.overflow;
    case 6:
      return cpu.negative === cpu.overflow && !cpu.zero;
    default:
      return true;
  }
}

/** Conditions come in pairs, the odd one being the opposite of the even one. */
export function conditionHolds(cpu: Core, condition: number): boolean {
  return baseConditionHolds(cpu, condition >> 1) === ((condition & 1) === 0);
}
