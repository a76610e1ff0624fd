/** A repeatable source of random values (mulberry32). */
export function seededRandom(seed: number) {
  let state = seed | 0;
  const word = () => {
    state = (state + 0x6d2b79f5) | 0;
    let mixed = Math.imul(state ^ (state >>> 15), state | 1);
    mixed ^= mixed + Math.imul(mixed ^ (mixed >>> 7), mixed | 61);
    return (mixed ^ (mixed >>> 14)) >>> 0;
  };
  const below = (limit: number) => word() % limit;
  return {
    word,
    below,
    between: (lowest: number, highest: number) => lowest + below(highest - lowest + 1),
    pick: <T>(items: readonly T[]) => items[below(items.length)] as T,
    bytes: (length: number) => Buffer.from(Array.from({ length }, () => below(256))),
  };
}

export type Random = ReturnType<typeof seededRandom>;

/** Checks a property with each of `count` seeds, and names the one that fails. */
export function forSeeds(count: number, check: (random: Random) => void) {
  for (let seed = 1; seed <= count; seed++) {
    try {
      check(seededRandom(seed));
    } catch (cause) {
      throw new Error(`The property fails with seed ${seed}.`, { cause });
    }
  }
}
