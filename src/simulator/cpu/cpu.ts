import { conditionHolds } from './arithmetic.js';
import { type Bus, type Core, CpuFault, type Instruction, PC } from './core.js';
import { decode } from './decode.js';

const BRANCH_HISTORY = 4;

export interface Branch {
  from: number;
  to: number;
}

/** An ARMv7-M processor in thread mode. Each instruction is decoded once, to a closure. */
export class Cpu implements Core {
  readonly registers = new Int32Array(16);
  negative = false;
  zero = false;
  carry = false;
  overflow = false;
  saturated = false;
  ifThenState = 0;
  next = 0;
  /** Address of the instruction that is running, or ran last. */
  current = 0;

  private readonly decoded: (Instruction | undefined)[];
  private readonly branches = new Int32Array(2 * BRANCH_HISTORY);
  private branchCount = 0;

  /** Code in the `cachedSize` bytes from `cachedStart` stays decoded until `forget` is called. */
  constructor(
    readonly bus: Bus,
    private readonly cachedStart: number,
    cachedSize: number,
  ) {
    this.decoded = new Array(Math.ceil(cachedSize / 2)).fill(undefined);
  }

  get(register: number): number {
    return this.registers[register] as number;
  }

  set(register: number, value: number): void {
    this.registers[register] = value;
  }

  setWithFlags(register: number, value: number): void {
    this.registers[register] = value;
    // The 16-bit instructions that use this set no flags inside an IT block.
    if (this.ifThenState !== 0) return;
    this.negative = value < 0;
    this.zero = value === 0;
  }

  jump(target: number): void {
    if ((target & 1) === 0) throw new CpuFault('jump', target);
    this.next = target & ~1;
  }

  /** The branch taken `age` branches ago: 0 is the latest. */
  recentBranch(age: number): Branch {
    const at = 2 * ((this.branchCount - 1 - age) & (BRANCH_HISTORY - 1));
    return { from: this.branches[at] as number, to: this.branches[at + 1] as number };
  }

  /** Drops what was decoded from these bytes, which have changed. */
  forget(address: number, size: number): void {
    const offset = address - this.cachedStart;
    this.decoded.fill(undefined, Math.max(0, (offset >> 1) - 1), Math.max(0, (offset + size + 1) >> 1));
  }

  /** Runs until `next` leaves the memory that holds code, or for `limit` instructions. Returns how many ran. */
  run(limit: number): number {
    const { decoded, cachedStart, registers, branches } = this;
    for (let count = 0; count < limit; count++) {
      const address = this.next;
      const slot = (address - cachedStart) >>> 1;
      const instruction = (slot < decoded.length && decoded[slot]) || this.fetch(address, slot);
      if (!instruction) return count;
      const following = address + instruction.size;
      this.current = address;
      this.next = following;
      registers[PC] = address + 4;
      if (this.ifThenState === 0) instruction.run(this);
      else this.runConditionally(instruction);
      if (this.next !== following) {
        const at = 2 * (this.branchCount++ & (BRANCH_HISTORY - 1));
        branches[at] = address;
        branches[at + 1] = this.next;
      }
    }
    return limit;
  }

  private runConditionally(instruction: Instruction): void {
    const state = this.ifThenState;
    if (conditionHolds(this, state >> 4)) instruction.run(this);
    this.ifThenState = (state & 7) === 0 ? 0 : (state & 0xe0) | ((state << 1) & 0x1f);
  }

  private fetch(address: number, slot: number): Instruction | undefined {
    if (!this.bus.holdsCode(address)) return undefined;
    const instruction = decode(this.bus, address);
    if (slot < this.decoded.length) this.decoded[slot] = instruction;
    return instruction;
  }
}
