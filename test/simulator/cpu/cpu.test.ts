import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { LR, SP } from '../../../src/simulator/cpu/core.js';
import { Cpu } from '../../../src/simulator/cpu/cpu.js';
import { RAM_END, RAM_START, RETURN_TO_FIRMWARE } from '../../../src/simulator/memory/layout.js';
import { Memory } from '../../../src/simulator/memory/memory.js';
import { findProgram } from '../../../src/system/find-program.js';
import { fixture, scratchFolder } from '../../support/files.js';
import { seededRandom } from '../../support/random.js';
import { CASE_SIZE, randomProgram } from './random-instructions.js';

const qemu = findProgram('qemu-arm');
const options = { skip: !qemu && 'needs qemu-arm, from the qemu-user package' };

/** What `run(output)` writes, on QEMU and on our processor. */
function runOnBoth(sourceAndFlags: string[], outputSize: number) {
  const cwd = scratchFolder();
  const tool = (name: string, ...args: string[]) =>
    execFileSync(`arm-none-eabi-${name}`, args, { cwd, encoding: 'utf8' });
  const target = ['-mcpu=cortex-m3', '-mthumb', '-nostartfiles', `-Wl,-Ttext=0x${RAM_START.toString(16)}`];
  tool(
    'gcc',
    ...target,
    `-DOUTPUT_SIZE=${outputSize}`,
    fixture('cpu', 'start.S'),
    ...sourceAndFlags,
    '-lm',
    '-o',
    'test.elf',
  );
  tool('objcopy', '-O', 'binary', 'test.elf', 'test.bin');
  const symbols = tool('nm', 'test.elf');
  const address = (name: string) => Number.parseInt(symbols.match(new RegExp(`^(\\w+) . ${name}$`, 'm'))[1], 16);

  const image = readFileSync(join(cwd, 'test.bin'));
  const memory = new Memory({ badAccess: (_, at) => assert.fail(`access at ${at}`), codeChanged: () => {} });
  memory.permit(RAM_START, RAM_END - RAM_START);
  memory.write(RAM_START, image);
  const cpu = new Cpu(memory, RAM_START, image.length);
  cpu.set(0, address('output'));
  cpu.set(SP, address('stack_top'));
  cpu.set(LR, RETURN_TO_FIRMWARE | 1);
  cpu.next = address('run');
  cpu.run(100_000_000);
  assert.equal(cpu.next, RETURN_TO_FIRMWARE);
  const expected = execFileSync(qemu, ['-cpu', 'cortex-a15', 'test.elf'], { cwd, maxBuffer: 2 * outputSize });
  assert.equal(expected.length, outputSize);
  return { expected, actual: memory.readable(address('output'), outputSize) };
}

test('random instructions give the registers, flags and memory that QEMU gives (fuzz)', options, () => {
  for (let seed = 1; seed <= Number(process.env.FUZZ_SCALE ?? 1); seed++) {
    const { source, cases } = randomProgram(seededRandom(seed), 10_000);
    const { expected, actual } = runOnBoth(
      [join(scratchFolder({ 'cases.s': source }), 'cases.s')],
      cases.length * CASE_SIZE,
    );
    cases.forEach((lines, index) => {
      const [ours, theirs] = [actual, expected].map((bytes) =>
        bytes.toString('hex', index * CASE_SIZE, (index + 1) * CASE_SIZE),
      );
      assert.equal(ours, theirs, `seed ${seed}: ${lines.join('; ')}`);
    });
  }
});

for (const optimisation of ['-O0', '-Os', '-O3']) {
  test(`a program compiled with ${optimisation} computes what it does on QEMU`, options, () => {
    const { expected, actual } = runOnBoth([fixture('cpu', 'workload.c'), optimisation], 100 * 136);
    assert.ok(new Set(expected).size > 200);
    assert.deepEqual(actual, expected);
  });
}
