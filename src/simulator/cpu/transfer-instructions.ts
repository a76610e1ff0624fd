import { type Core, CpuFault, LR, type Operation, PC, SP } from './core.js';
import { type Encoding, encoding, type Fields, literalBase, signExtend } from './encoding.js';

type Transfer = (cpu: Core, address: number) => void;

const [BYTE, HALFWORD, WORD] = [0, 1, 2];

/** Moves register `t` to or from memory. `width` is the log of the size. */
function transfer(t: number, width: number, load: number, signed = 0): Transfer | undefined {
  if (width > WORD || (signed && (!load || width === WORD))) return undefined;
  if (!load) {
    if (width === WORD) return (cpu, address) => cpu.bus.store32(address, cpu.get(t));
    if (width === HALFWORD) return (cpu, address) => cpu.bus.store16(address, cpu.get(t));
    return (cpu, address) => cpu.bus.store8(address, cpu.get(t));
  }
  // A narrow load to the PC is a preload hint.
  if (t === PC) return width === WORD ? (cpu, address) => cpu.jump(cpu.bus.load32(address)) : () => {};
  if (width === WORD) return (cpu, address) => cpu.set(t, cpu.bus.load32(address));
  if (width === HALFWORD) return (cpu, address) => cpu.set(t, signExtend(cpu.bus.load16(address), signed ? 16 : 32));
  return (cpu, address) => cpu.set(t, signExtend(cpu.bus.load8(address), signed ? 8 : 32));
}

function atOffset(move: Transfer | undefined, n: number, offset: number): Operation | undefined {
  return move && ((cpu) => move(cpu, (cpu.get(n) + offset) | 0));
}

function atRegister(move: Transfer | undefined, n: number, m: number, shift: number): Operation | undefined {
  return move && ((cpu) => move(cpu, (cpu.get(n) + (cpu.get(m) << shift)) | 0));
}

function atLiteral(move: Transfer | undefined, address: number, offset: number): Operation | undefined {
  return move && ((cpu) => move(cpu, literalBase(address) + offset));
}

/** `p`: the offset applies before the access. `u`: it is added. `w`: the base register is updated. */
function indexed(move: Transfer | undefined, { n, p, u, w }: Fields, distance: number): Operation | undefined {
  if (!move || (!p && !w)) return undefined;
  const offset = u ? distance : -distance;
  return (cpu) => {
    const base = cpu.get(n);
    move(cpu, p ? (base + offset) | 0 : base);
    if (w) cpu.set(n, base + offset);
  };
}

function wordsTransfer(registers: readonly number[], load: number): Transfer {
  return (cpu, start) => {
    if (start & 3) throw new CpuFault('unaligned', start);
    let address = start;
    for (const register of registers) {
      if (!load) cpu.bus.store32(address, cpu.get(register));
      else if (register === PC) cpu.jump(cpu.bus.load32(address));
      else cpu.set(register, cpu.bus.load32(address));
      address += 4;
    }
  };
}

/** LDM and STM, and so POP and PUSH. */
function multiple(n: number, list: number, load: number, descending: boolean, writeBack: boolean): Operation {
  const registers = Array.from({ length: 16 }, (_, register) => register).filter((register) => (list >> register) & 1);
  const move = wordsTransfer(registers, load);
  const step = (descending ? -4 : 4) * registers.length;
  return (cpu) => {
    const base = cpu.get(n);
    move(cpu, descending ? base + step : base);
    if (writeBack) cpu.set(n, base + step);
  };
}

/** With one thread there is no contention, so an exclusive store always succeeds. */
function exclusiveStore(store: Operation | undefined, status: number): Operation {
  return (cpu) => {
    store?.(cpu);
    cpu.set(status, 0);
  };
}

/** STR, STRH, STRB, LDRSB, LDR, LDRH, LDRB and LDRSH with a register offset. */
const REGISTER_OFFSET_FORMS: readonly (readonly [width: number, load: number, signed?: number])[] = [
  [WORD, 0],
  [HALFWORD, 0],
  [BYTE, 0],
  [BYTE, 1, 1],
  [WORD, 1],
  [HALFWORD, 1],
  [BYTE, 1],
  [HALFWORD, 1, 1],
];

function wideTransfer({ t, y, l, s }: Fields): Transfer | undefined {
  return transfer(t, y, l, s);
}

/** Loads and stores. */
export const TRANSFER_INSTRUCTIONS: readonly Encoding[] = [
  encoding('01001 ttt iiiiiiii', ({ t, i }, address) => atLiteral(transfer(t, WORD, 1), address, 4 * i)),
  encoding('0101 ooo mmm nnn ttt', ({ o, m, n, t }) => {
    const form = REGISTER_OFFSET_FORMS[o];
    return form && atRegister(transfer(t, ...form), n, m, 0);
  }),
  encoding('0110 l iiiii nnn ttt', ({ l, i, n, t }) => atOffset(transfer(t, WORD, l), n, 4 * i)),
  encoding('0111 l iiiii nnn ttt', ({ l, i, n, t }) => atOffset(transfer(t, BYTE, l), n, i)),
  encoding('1000 l iiiii nnn ttt', ({ l, i, n, t }) => atOffset(transfer(t, HALFWORD, l), n, 2 * i)),
  encoding('1001 l ttt iiiiiiii', ({ l, t, i }) => atOffset(transfer(t, WORD, l), SP, 4 * i)),
  encoding('1011010 h rrrrrrrr', ({ h, r }) => multiple(SP, r | (h << LR), 0, true, true)),
  encoding('1011110 h rrrrrrrr', ({ h, r }) => multiple(SP, r | (h << PC), 1, false, true)),
  encoding('1100 l nnn rrrrrrrr', ({ l, n, r }) => multiple(n, r, l, false, !(l && (r >> n) & 1))),

  encoding('1111100 s u yy l 1111 tttt iiiiiiiiiiii', (fields, address) =>
    fields.l ? atLiteral(wideTransfer(fields), address, fields.u ? fields.i : -fields.i) : undefined,
  ),
  encoding('1111100 s 1 yy l nnnn tttt iiiiiiiiiiii', (fields) => atOffset(wideTransfer(fields), fields.n, fields.i)),
  encoding('1111100 s 0 yy l nnnn tttt 1 p u w iiiiiiii', (fields) => indexed(wideTransfer(fields), fields, fields.i)),
  encoding('1111100 s 0 yy l nnnn tttt 000000 ii mmmm', (fields) =>
    atRegister(wideTransfer(fields), fields.n, fields.m, fields.i),
  ),
  encoding('1110100 p u 0 w l nnnn rrrrrrrrrrrrrrrr', ({ p, u, w, l, n, r }) =>
    p === u ? undefined : multiple(n, r, l, p === 1, w === 1),
  ),
  // LDREX and STREX, of words and then of bytes and halfwords.
  encoding('11101000 0101 nnnn tttt 1111 iiiiiiii', ({ n, t, i }) => atOffset(transfer(t, WORD, 1), n, 4 * i)),
  encoding('11101000 0100 nnnn tttt dddd iiiiiiii', ({ n, t, d, i }) =>
    exclusiveStore(atOffset(transfer(t, WORD, 0), n, 4 * i), d),
  ),
  encoding('11101000 1101 nnnn tttt 1111 010 y 1111', ({ n, t, y }) => atOffset(transfer(t, y, 1), n, 0)),
  encoding('11101000 1100 nnnn tttt 1111 010 y dddd', ({ n, t, y, d }) =>
    exclusiveStore(atOffset(transfer(t, y, 0), n, 0), d),
  ),
  // LDRD and STRD.
  encoding('1110100 p u 1 w l nnnn aaaa bbbb iiiiiiii', (fields, address) => {
    const { n, u, i, l, a, b } = fields;
    const move = wordsTransfer([a, b], l);
    return n === PC ? atLiteral(move, address, (u ? 4 : -4) * i) : indexed(move, fields, 4 * i);
  }),
];
