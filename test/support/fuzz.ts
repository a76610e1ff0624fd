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
 * FUZZ_SEED picks other inputs. For a long run, FUZZ_SCALE multiplies the number of inputs, or FUZZ_SECONDS gives
 * each parser that much time; either prints the count, the slowest input and the peak memory.
 */
export async function fuzz(samples: (Buffer | string)[], parse: (input: Buffer) => unknown, runs = 300) {
  const { FUZZ_SEED = 1, FUZZ_SCALE, FUZZ_SECONDS } = process.env;
  const caller = /[\w-]+[/\\][\w-]+\.test\.ts:\d+/.exec(new Error().stack ?? '')?.[0];
  const deadline = performance.now() + Number(FUZZ_SECONDS) * 1000;
  const slowest = { ms: 0, seed: 0 };
  let count = 0;
  for (; FUZZ_SECONDS ? performance.now() < deadline : count < runs * Number(FUZZ_SCALE ?? 1); count++) {
    const seed = Number(FUZZ_SEED) + count;
    const random = seededRandom(seed);
    let input: Buffer = Buffer.from(random.pick(samples));
    for (let left = random.between(1, 4); left > 0; left--) input = mutateOnce(input, random);
    const start = performance.now();
    try {
      await parse(input);
    } catch (error) {
      if (!(error instanceof PebbleError)) throw new Error(`FUZZ_SEED=${seed} gave a foreign error`, { cause: error });
    }
    const ms = Math.round(performance.now() - start);
    if (ms > slowest.ms) Object.assign(slowest, { ms, seed });
  }
  if (!FUZZ_SCALE && !FUZZ_SECONDS) return;
  const peak = Math.round(process.resourceUsage().maxRSS / 1024);
  console.log(`fuzzed ${caller}: ${count} inputs, slowest ${slowest.ms} ms (seed ${slowest.seed}), peak ${peak} MB`);
}
