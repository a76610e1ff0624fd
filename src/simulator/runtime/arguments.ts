import { type Core, SP } from '../cpu/core.js';

const REGISTER_ARGUMENTS = 4;

/** A call's arguments as the ARM calling convention lays them out: four words in registers, the rest on the stack. */
export class Arguments {
  private index = 0;

  constructor(private readonly cpu: Core) {}

  peek(): number {
    const { cpu, index } = this;
    return index < REGISTER_ARGUMENTS ? cpu.get(index) : cpu.bus.load32(cpu.get(SP) + 4 * (index - REGISTER_ARGUMENTS));
  }

  word(): number {
    const value = this.peek();
    this.index++;
    return value;
  }

  /** A `long long` or the bits of a `double`, which start at an even word. */
  doubleWord(): bigint {
    this.index += this.index & 1;
    const low = BigInt(this.word() >>> 0);
    return (BigInt(this.word() >>> 0) << 32n) | low;
  }
}
