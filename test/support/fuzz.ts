import { PebbleError } from '../../src/errors.js';
import { type Random, seededRandom } from './random.js';

const EDGE_VALUES = [0, 1, 0x7f, 0x80, 0xff, 0x7fff, 0xffff, 0x7fffffff, 0x80000000, 0xffffffff];

function mutateOnce(input: Buffer, random: Random) {
  const at = random.below(input.length + 1);
  const end = Math.min(input.length, at + random.between(1, 32));
  const splice = (middle: Buffer, from: number) => Buffer.concat([input.subarray(0, at), middle, input.subarray(from)]);
  const edge = Buffer.alloc(4);
  edge.writeUInt32LE(random.pick(EDGE_VALUES));
  const elsewhere = random.below(input.length + 1);
  return random.pick([
    () => splice(random.bytes(1), at + 1),
    () => splice(Buffer.of((input[at] ?? 0) ^ (1 << random.below(8))), at + 1),
    () => splice(edge, at + 4),
    () => splice(Buffer.alloc(0), end),
    () => splice(input.subarray(elsewhere, elsewhere + end - at), at),
    () => splice(Buffer.concat(Array(random.between(2, 200)).fill(input.subarray(at, end))), end),
    () => input.subarray(0, at),
  ])();
}

/**
 * Feeds `parse` seeded mutations of the samples. It may return, or throw a PebbleError, and nothing else.
 * FUZZ_SCALE multiplies the number of runs, and FUZZ_SEED picks other inputs.
 */
export async function fuzz(samples: (Buffer | string)[], parse: (input: Buffer) => unknown, runs = 300) {
  const firstSeed = Number(process.env.FUZZ_SEED ?? 1);
  const total = runs * Number(process.env.FUZZ_SCALE ?? 1);
  for (let seed = firstSeed; seed < firstSeed + total; seed++) {
    const random = seededRandom(seed);
    let input: Buffer = Buffer.from(random.pick(samples));
    for (let left = random.between(1, 4); left > 0; left--) input = mutateOnce(input, random);
    try {
      await parse(input);
    } catch (error) {
      if (!(error instanceof PebbleError)) throw new Error(`FUZZ_SEED=${seed} gave a foreign error`, { cause: error });
    }
  }
  if (process.env.FUZZ_SCALE) console.log(`fuzzed ${total} inputs`);
}
