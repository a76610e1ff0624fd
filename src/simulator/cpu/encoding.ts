import type { Operation } from './core.js';

type Letter = 'a' | 'b' | 'c' | 'd' | 'h' | 'i' | 'l' | 'm' | 'n' | 'o' | 'p' | 'r' | 's' | 't' | 'u' | 'w' | 'y';
export type Fields = Record<Letter, number>;

/** Makes the operation for one instruction, or declines so that a later encoding can match. */
type Builder = (fields: Fields, address: number) => Operation | undefined;

export interface Encoding {
  size: number;
  build(opcode: number, address: number): Operation | undefined;
}

/**
 * An instruction's bits, highest first. 0 and 1 must match, x is ignored, and each other letter names a field.
 * The parts of a split field are joined in order.
 */
export function encoding(pattern: string, builder: Builder): Encoding {
  const bits = [...pattern.replaceAll(' ', '')];
  const bitsWhere = (test: (symbol: string) => boolean): number =>
    bits.reduce((word, symbol) => (word << 1) | Number(test(symbol)), 0);
  const fixed = bitsWhere((symbol) => symbol === '0' || symbol === '1');
  const ones = bitsWhere((symbol) => symbol === '1');
  return {
    size: bits.length / 8,
    build(opcode, address) {
      if ((opcode & fixed) !== ones) return undefined;
      const fields: Record<string, number> = {};
      bits.forEach((symbol, index) => {
        fields[symbol] = ((fields[symbol] ?? 0) << 1) | ((opcode >>> (bits.length - 1 - index)) & 1);
      });
      return builder(fields as Fields, address);
    },
  };
}

export function signExtend(value: number, bits: number): number {
  return (value << (32 - bits)) >> (32 - bits);
}

/** What the PC reads as in PC-relative loads and ADR. */
export function literalBase(address: number): number {
  return (address + 4) & ~3;
}
