import { type Api, fn } from '../runtime/api.js';
import { i16, i32 } from '../runtime/c-types.js';
import { atan2Lookup, cosLookup, sinLookup } from '../trigonometry.js';

/** The watch's parameters for Saito and Matsumoto's TinyMT generator, and its seed before any `srand`. */
const [MAT1, MAT2, TEMPER, FIRST_SEED] = [0xd728239b, 0x57e7ffaf, 0xebb03f7f, 0x9a1431e6];
const WARM_UP_ROUNDS = 8;

type State = [number, number, number, number];

function advanced([a, b, c, d]: State): State {
  const mixed = (a & 0x7fffffff) ^ b ^ c;
  const x = mixed ^ (mixed << 1);
  const y = d ^ (d >>> 1) ^ x;
  const odd = -(y & 1);
  return [b, c ^ (odd & MAT1), x ^ (y << 10) ^ (odd & MAT2), y];
}

function seeded(seed: number): State {
  let state: State = [seed, MAT1, MAT2, TEMPER];
  for (let round = 1; round < WARM_UP_ROUNDS; round++) {
    const previous = state[(round - 1) & 3] as number;
    state[round & 3] = (state[round & 3] as number) ^ (round + Math.imul(1812433253, previous ^ (previous >>> 30)));
  }
  for (let round = 0; round < WARM_UP_ROUNDS; round++) state = advanced(state);
  return state;
}

class RandomNumbers {
  state = seeded(FIRST_SEED);

  next(): number {
    this.state = advanced(this.state);
    const [a, , c, d] = this.state;
    const sum = (a + (c >>> 8)) | 0;
    return (d ^ sum ^ (-(sum & 1) & TEMPER)) & 0x7fffffff;
  }
}

export const mathsApi: Api = {
  sin_lookup: fn([i32], sinLookup),
  cos_lookup: fn([i32], cosLookup),
  atan2_lookup: fn([i16, i16], atan2Lookup),
  rand: fn([], (app) => app.use(RandomNumbers).next()),
  srand: fn([i32], (seed, app) => {
    app.use(RandomNumbers).state = seeded(seed);
  }),
};
