export const SP = 13;
export const LR = 14;
export const PC = 15;

/** Memory as the processor sees it. Loads give unsigned bytes and halfwords, and signed words. */
export interface Bus {
  load8(address: number): number;
  load16(address: number): number;
  load32(address: number): number;
  store8(address: number, value: number): void;
  store16(address: number, value: number): void;
  store32(address: number, value: number): void;
  holdsCode(address: number): boolean;
  fetch16(address: number): number;
}

/** What an instruction can read and change. Register values are signed 32-bit numbers. */
export interface Core {
  readonly bus: Bus;
  negative: boolean;
  zero: boolean;
  carry: boolean;
  overflow: boolean;
  saturated: boolean;
  /** The condition and mask of the IT block in progress, or 0. */
  ifThenState: number;
  /** Address of the instruction to run next. */
  next: number;
  get(register: number): number;
  set(register: number, value: number): void;
  setWithFlags(register: number, value: number): void;
  /** Branches to a code pointer, whose Thumb bit must be set. */
  jump(target: number): void;
}

export type Operation = (cpu: Core) => void;

export interface Instruction {
  size: number;
  run: Operation;
}

/** What would be a usage fault on the real processor. `value` is the address or the opcode at fault. */
export class CpuFault extends Error {
  constructor(
    readonly kind: 'jump' | 'unaligned' | 'undefined' | 'trap',
    readonly value: number,
  ) {
    super(`${kind} 0x${(value >>> 0).toString(16)}`);
  }
}
