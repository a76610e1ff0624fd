import { conditionHolds } from './arithmetic.js';
import { CpuFault, LR, type Operation, PC } from './core.js';
import { type Encoding, encoding, type Fields, signExtend } from './encoding.js';

const ALWAYS = 14;

function branch(condition: number, target: number): Operation {
  return (cpu) => {
    if (conditionHolds(cpu, condition)) cpu.next = target;
  };
}

/** The target of B.W and BL, whose two J bits are stored inverted unless the offset is negative. */
function farTarget({ s, a, b, i }: Fields, address: number): number {
  return address + 4 + 2 * signExtend((s << 23) | ((a ^ s ^ 1) << 22) | ((b ^ s ^ 1) << 21) | i, 24);
}

const doNothing = (): Operation => () => {};

function trap({ i }: Fields): Operation {
  return () => {
    throw new CpuFault('trap', i);
  };
}

export const BRANCH_INSTRUCTIONS: readonly Encoding[] = [
  // UDF, SVC and BKPT.
  encoding('1101 111x iiiiiiii', trap),
  encoding('10111110 iiiiiiii', trap),
  // Hints such as NOP, barriers, CLREX and CPS (which unprivileged code may run, to no effect).
  encoding('10111111 xxxx 0000', doNothing),
  encoding('11110011 10101111 1000 0000 xxxxxxxx', doNothing),
  encoding('11110011 10111111 1000 1111 0xxxxxxx', doNothing),
  encoding('10110110 011x 00xx', doNothing),
  // IT.
  encoding('10111111 iiiiiiii', ({ i }) => (cpu) => {
    cpu.ifThenState = i;
  }),
  // B.
  encoding('1101 cccc iiiiiiii', ({ c, i }, address) => branch(c, address + 4 + 2 * signExtend(i, 8))),
  encoding('11100 iiiiiiiiiii', ({ i }, address) => branch(ALWAYS, address + 4 + 2 * signExtend(i, 11))),
  encoding('11110 s cccc iiiiii 10 a 0 b iiiiiiiiiii', ({ s, c, a, b, i }, address) => {
    const offset = 2 * signExtend((s << 19) | (b << 18) | (a << 17) | i, 20);
    return c < ALWAYS ? branch(c, address + 4 + offset) : undefined;
  }),
  encoding('11110 s iiiiiiiiii 10 a 1 b iiiiiiiiiii', (fields, address) => branch(ALWAYS, farTarget(fields, address))),
  // BL.
  encoding('11110 s iiiiiiiiii 11 a 1 b iiiiiiiiiii', (fields, address) => {
    const target = farTarget(fields, address);
    return (cpu) => {
      cpu.set(LR, cpu.next | 1);
      cpu.next = target;
    };
  }),
  // BX and BLX.
  encoding('01000111 l mmmm 000', ({ l, m }) => (cpu) => {
    const target = cpu.get(m);
    if (l) cpu.set(LR, cpu.next | 1);
    cpu.jump(target);
  }),
  // CBZ and CBNZ.
  encoding('1011 o 0 i 1 iiiii nnn', ({ o, i, n }, address) => (cpu) => {
    if ((cpu.get(n) !== 0) === (o === 1)) cpu.next = address + 4 + 2 * i;
  }),
  // TBB and TBH.
  encoding('11101000 1101 nnnn 1111 0000 000 h mmmm', ({ n, h, m }) => (cpu) => {
    const entry = cpu.get(n) + (cpu.get(m) << h);
    cpu.next = cpu.get(PC) + 2 * (h ? cpu.bus.load16(entry) : cpu.bus.load8(entry));
  }),
];
