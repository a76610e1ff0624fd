import {
  ASR,
  addSettingFlags,
  encodedShift,
  LSL,
  LSR,
  ROR,
  setSignAndZero,
  shiftCarry,
  shifted,
} from './arithmetic.js';
import { type Core, type Operation, PC, SP } from './core.js';
import { type Encoding, encoding, literalBase } from './encoding.js';

/** Outside an IT block these additions set the flags; inside one they do not. */
function add(cpu: Core, a: number, b: number, carry: number): number {
  return cpu.ifThenState === 0 ? addSettingFlags(cpu, a, b, carry) : a + b + carry;
}

function shiftInto(cpu: Core, destination: number, value: number, kind: number, amount: number): void {
  cpu.setWithFlags(destination, shifted(value, kind, amount, cpu.carry));
  if (cpu.ifThenState === 0) cpu.carry = shiftCarry(value, kind, amount, cpu.carry);
}

function shiftByRegister(kind: number): (d: number, m: number) => Operation {
  return (d, m) => (cpu) => shiftInto(cpu, d, cpu.get(d), kind, cpu.get(m) & 0xff);
}

/** AND, EOR, LSL, LSR, ASR, ADC, SBC, ROR, TST, NEG, CMP, CMN, ORR, MUL, BIC and MVN. */
const TWO_REGISTER_OPERATIONS: readonly ((d: number, m: number) => Operation)[] = [
  (d, m) => (cpu) => cpu.setWithFlags(d, cpu.get(d) & cpu.get(m)),
  (d, m) => (cpu) => cpu.setWithFlags(d, cpu.get(d) ^ cpu.get(m)),
  shiftByRegister(LSL),
  shiftByRegister(LSR),
  shiftByRegister(ASR),
  (d, m) => (cpu) => cpu.set(d, add(cpu, cpu.get(d), cpu.get(m), Number(cpu.carry))),
  (d, m) => (cpu) => cpu.set(d, add(cpu, cpu.get(d), ~cpu.get(m), Number(cpu.carry))),
  shiftByRegister(ROR),
  (d, m) => (cpu) => setSignAndZero(cpu, cpu.get(d) & cpu.get(m)),
  (d, m) => (cpu) => cpu.set(d, add(cpu, 0, ~cpu.get(m), 1)),
  (d, m) => (cpu) => addSettingFlags(cpu, cpu.get(d), ~cpu.get(m), 1),
  (d, m) => (cpu) => addSettingFlags(cpu, cpu.get(d), cpu.get(m), 0),
  (d, m) => (cpu) => cpu.setWithFlags(d, cpu.get(d) | cpu.get(m)),
  (d, m) => (cpu) => cpu.setWithFlags(d, Math.imul(cpu.get(d), cpu.get(m))),
  (d, m) => (cpu) => cpu.setWithFlags(d, cpu.get(d) & ~cpu.get(m)),
  (d, m) => (cpu) => cpu.setWithFlags(d, ~cpu.get(m)),
];

function branchTo(target: (cpu: Core) => number): Operation {
  return (cpu) => cpu.jump(target(cpu) | 1);
}

/** The 16-bit data-processing instructions. */
export const NARROW_DATA_INSTRUCTIONS: readonly Encoding[] = [
  // ADD and SUB, of a register and of a constant.
  encoding(
    '0001100 mmm nnn ddd',
    ({ m, n, d }) =>
      (cpu) =>
        cpu.set(d, add(cpu, cpu.get(n), cpu.get(m), 0)),
  ),
  encoding(
    '0001101 mmm nnn ddd',
    ({ m, n, d }) =>
      (cpu) =>
        cpu.set(d, add(cpu, cpu.get(n), ~cpu.get(m), 1)),
  ),
  encoding(
    '0001110 iii nnn ddd',
    ({ i, n, d }) =>
      (cpu) =>
        cpu.set(d, add(cpu, cpu.get(n), i, 0)),
  ),
  encoding(
    '0001111 iii nnn ddd',
    ({ i, n, d }) =>
      (cpu) =>
        cpu.set(d, add(cpu, cpu.get(n), ~i, 1)),
  ),
  // LSL, LSR and ASR by a constant.
  encoding('000 oo iiiii mmm ddd', ({ o, i, m, d }) => {
    const { kind, amount } = encodedShift(o, i);
    return (cpu) => shiftInto(cpu, d, cpu.get(m), kind, amount);
  }),
  // MOV, CMP, ADD and SUB with an 8-bit constant.
  encoding(
    '00100 ddd iiiiiiii',
    ({ d, i }) =>
      (cpu) =>
        cpu.setWithFlags(d, i),
  ),
  encoding(
    '00101 nnn iiiiiiii',
    ({ n, i }) =>
      (cpu) =>
        addSettingFlags(cpu, cpu.get(n), ~i, 1),
  ),
  encoding(
    '00110 ddd iiiiiiii',
    ({ d, i }) =>
      (cpu) =>
        cpu.set(d, add(cpu, cpu.get(d), i, 0)),
  ),
  encoding(
    '00111 ddd iiiiiiii',
    ({ d, i }) =>
      (cpu) =>
        cpu.set(d, add(cpu, cpu.get(d), ~i, 1)),
  ),
  encoding('010000 oooo mmm ddd', ({ o, m, d }) => TWO_REGISTER_OPERATIONS[o]?.(d, m)),
  // ADD, CMP and MOV on any registers.
  encoding('01000100 d mmmm ddd', ({ d, m }) =>
    d === PC ? branchTo((cpu) => cpu.get(PC) + cpu.get(m)) : (cpu) => cpu.set(d, cpu.get(d) + cpu.get(m)),
  ),
  encoding(
    '01000101 n mmmm nnn',
    ({ n, m }) =>
      (cpu) =>
        addSettingFlags(cpu, cpu.get(n), ~cpu.get(m), 1),
  ),
  encoding('01000110 d mmmm ddd', ({ d, m }) =>
    d === PC ? branchTo((cpu) => cpu.get(m)) : (cpu) => cpu.set(d, cpu.get(m)),
  ),
  // ADR, and additions to the stack pointer.
  encoding(
    '10100 ddd iiiiiiii',
    ({ d, i }, address) =>
      (cpu) =>
        cpu.set(d, literalBase(address) + 4 * i),
  ),
  encoding(
    '10101 ddd iiiiiiii',
    ({ d, i }) =>
      (cpu) =>
        cpu.set(d, cpu.get(SP) + 4 * i),
  ),
  encoding(
    '10110000 s iiiiiii',
    ({ s, i }) =>
      (cpu) =>
        cpu.set(SP, cpu.get(SP) + (s ? -4 : 4) * i),
  ),
];
