import type { Random } from '../../support/random.js';

const CONDITIONS = ['eq', 'ne', 'cs', 'cc', 'mi', 'pl', 'vs', 'vc', 'hi', 'ls', 'ge', 'lt', 'gt', 'le'];
const EDGES = [0, 1, 2, 31, 32, 33, 255, 256, 0x7fff, 0x8000, 0x7fffffff, 0x80000000, 0xffffffff, 0xfffffffe];

/** Assembly for one random instruction. `?` stands for its condition. r7 points to scratch memory and r6 is small. */
function instruction(random: Random): string {
  const { pick, between } = random;
  const low = () => `r${between(0, 5)}`;
  const any = () => pick([0, 1, 2, 3, 4, 5, 8, 9, 10, 11, 12].map((number) => `r${number}`));
  const register = pick([low, any]);
  const [first, second] = pick([
    ['r0', 'r1'],
    ['r4', 'r2'],
    ['r9', 'r3'],
    ['r10', 'r12'],
  ]);
  const s = pick(['', 's']);
  const constant = () =>
    `#${pick([between(0, 255), between(0, 255) * 0x10001, between(0, 255) * 0x1000100, between(0, 255) * 0x1010101, (between(128, 255) << between(1, 24)) >>> 0])}`;
  const shift = () =>
    pick([
      '',
      `, lsl #${between(0, 31)}`,
      `, lsr #${between(1, 32)}`,
      `, asr #${between(1, 32)}`,
      `, ror #${between(1, 31)}`,
      ', rrx',
    ]);
  const operand = () => pick([constant(), register(), register() + shift()]);
  const binary = () => pick(['and', 'bic', 'orr', 'orn', 'eor', 'add', 'adc', 'sbc', 'sub', 'rsb']);
  const shiftName = () => pick(['lsl', 'lsr', 'asr', 'ror']);
  const lowest = between(0, 31);
  const field = `#${lowest}, #${between(1, 32 - lowest)}`;
  const transfer = () => pick(['ldr', 'ldrb', 'ldrh', 'ldrsb', 'ldrsh', 'str', 'strb', 'strh']);
  const list = () => `{${['r0', ...['r1', 'r2', 'r4'].filter(() => random.below(2)), pick(['r5', 'r9', 'r12'])]}}`;
  const indexed = (offset: number) => pick([`[r7, #${offset}]`, `[r7, #${offset}]!`, `[r7], #${offset}`]);
  const same = low();

  return pick([
    () => `${binary()}${s}? ${register()}, ${register()}, ${operand()}`,
    () => `${binary()}${s}? ${same}, ${same}, ${pick([low(), `#${between(0, 255)}`])}`,
    () => `${pick(['add', 'sub', 'rsb'])}${s}? ${low()}, ${low()}, ${pick([low(), `#${between(0, 7)}`, '#0'])}`,
    () => `${pick(['mov', 'mvn'])}${s}? ${register()}, ${operand()}`,
    () => `${pick(['cmp', 'cmn', 'tst', 'teq'])}? ${register()}, ${operand()}`,
    () => `add? ${first}, ${any()}`,
    () => `${shiftName()}${s}? ${register()}, ${register()}, ${pick([register(), `#${between(1, 31)}`])}`,
    () => `${shiftName()}${s}? ${same}, ${same}, ${low()}`,
    () => `${pick(['addw', 'subw'])}? ${any()}, ${any()}, #${between(0, 4095)}`,
    () => `${pick(['movw', 'movt'])}? ${any()}, #${between(0, 65535)}`,
    () => `${pick(['mul', 'sdiv', 'udiv'])}? ${register()}, ${register()}, ${register()}`,
    () => `mul<s>? ${same}, ${low()}, ${same}`,
    () => `${pick(['mla', 'mls'])}? ${any()}, ${any()}, ${any()}, ${any()}`,
    () => `${pick(['smull', 'umull', 'smlal', 'umlal'])}? ${first}, ${second}, ${any()}, ${any()}`,
    () =>
      `${pick(['sxtb', 'sxth', 'uxtb', 'uxth'])}? ${register()}, ${register()}${pick(['', ', ror #8', ', ror #16', ', ror #24'])}`,
    () => `${pick(['rev', 'rev16', 'revsh', 'rbit', 'clz'])}? ${register()}, ${register()}`,
    () => `${pick(['sbfx', 'ubfx', 'bfi'])}? ${any()}, ${any()}, ${field}`,
    () => `bfc? ${any()}, ${field}`,
    () =>
      `${pick(['ssat', 'usat'])}? ${any()}, #${between(1, 31)}, ${any()}${pick(['', `, lsl #${lowest}`, `, asr #${between(1, 31)}`])}`,
    () => `${transfer()}? ${register()}, ${indexed(4 * between(-4, 4))}`,
    () => `${transfer()}? ${register()}, [r7, #${between(-20, 20)}]`,
    () => `${transfer()}? ${register()}, [r7, r6${pick(['', ', lsl #1', ', lsl #2'])}]`,
    () => `${pick(['ldrd', 'strd'])}? ${first}, ${second}, ${indexed(4 * between(-4, 4))}`,
    () => `${pick(['ldmia', 'ldmdb', 'stmia', 'stmdb'])}? r7${pick(['', '!'])}, ${list()}`,
    () => `${pick(['ldr', 'ldrb', 'ldrsh'])}? ${register()}, ${pick(['1b', '2f'])}`,
    () => `adr? ${register()}, ${pick(['1b', '2f'])}`,
  ])();
}

function ifThenBlock(random: Random) {
  const condition = random.below(CONDITIONS.length);
  const inverted = Array.from({ length: random.between(1, 4) }, (_, index) => (index === 0 ? 0 : random.below(2)));
  return [
    `it${inverted
      .slice(1)
      .map((isElse) => 'te'[isElse])
      .join('')} ${CONDITIONS[condition]}`,
    ...inverted.map((isElse) =>
      instruction(random)
        .replace('<s>', '')
        .replace('?', CONDITIONS[condition ^ isElse]),
    ),
  ];
}

function body(random: Random) {
  const plain = () => instruction(random).replace('<s>', 's').replace('?', '');
  const skip = () =>
    random.pick([`b${random.pick(CONDITIONS)}${random.pick(['.n', '.w'])} 3f`, `cb${random.pick(['z', 'nz'])} r0, 3f`]);
  return random.pick([() => [plain()], () => [plain()], () => ifThenBlock(random), () => [skip(), plain(), '3:']])();
}

/** Bytes that each case leaves in the output: r0 to r12, the flags, and the scratch memory. */
export const CASE_SIZE = 4 * 14 + 256;

/** A function `run(output)` that tries `count` instructions, each from random registers, flags and memory. */
export function randomProgram(random: Random, count: number) {
  const word = () => (random.below(2) ? random.pick(EDGES) : random.word());
  const cases = Array.from({ length: count }, () => body(random));
  const text = cases.flatMap((lines) => [
    'bl prepare',
    'b 4f',
    '.balign 4',
    `1: .word ${[(random.word() & 0xf0000000) >>> 0, ...Array.from({ length: 6 }, word), random.below(8), ...Array.from({ length: 5 }, word)]}`,
    '4: adr r0, 1b',
    'ldm r0!, {r1}',
    'msr APSR_nzcvq, r1',
    'ldm r0, {r0-r6, r8-r12}',
    ...lines,
    'bl record',
    'b 5f',
    '.balign 4',
    `2: .word ${random.word()}`,
    '5:',
  ]);
  const source = `
    .syntax unified; .thumb; .text; .global run; .thumb_func
    run: push {r0, r4-r11, lr}
    ${text.join('\n')}
    pop {r0, r4-r11, pc}
    prepare: ldr r7, [sp]; adds r7, #56; ldr r0, =0x9e3779b1; movs r1, #0; mov r2, lr
    0: mla r2, r2, r0, r0; str r2, [r7, r1]; adds r1, #4; cmp r1, #256; bne 0b
    adds r7, #128; bx lr
    record: push {lr}; ldr lr, [sp, #4]; stm lr!, {r0-r12}; mrs r0, APSR; and r0, #0xf8000000; stm lr!, {r0}
    add lr, #256; str lr, [sp, #4]; pop {pc}
  `;
  return { source, cases };
}
