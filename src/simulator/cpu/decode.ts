import { BIT_INSTRUCTIONS } from './bit-instructions.js';
import { BRANCH_INSTRUCTIONS } from './branch-instructions.js';
import { type Bus, CpuFault, type Instruction } from './core.js';
import { NARROW_DATA_INSTRUCTIONS } from './narrow-data-instructions.js';
import { TRANSFER_INSTRUCTIONS } from './transfer-instructions.js';
import { WIDE_DATA_INSTRUCTIONS } from './wide-data-instructions.js';

const FIRST_WIDE_OPCODE = 0xe800;

const ENCODINGS = [
  ...NARROW_DATA_INSTRUCTIONS,
  ...BRANCH_INSTRUCTIONS,
  ...TRANSFER_INSTRUCTIONS,
  ...WIDE_DATA_INSTRUCTIONS,
  ...BIT_INSTRUCTIONS,
];

export function decode(bus: Bus, address: number): Instruction {
  const first = bus.fetch16(address);
  const size = first >= FIRST_WIDE_OPCODE ? 4 : 2;
  const opcode = size === 4 ? (first << 16) | bus.fetch16(address + 2) : first;
  for (const candidate of ENCODINGS) {
    const run = candidate.size === size && candidate.build(opcode, address);
    if (run) return { size, run };
  }
  return {
    size,
    run() {
      throw new CpuFault('undefined', opcode);
    },
  };
}
