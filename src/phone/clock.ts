/** The time that an app's JavaScript sees. A virtual one makes runs repeatable. */
export interface Clock {
  /** Milliseconds since 1970. */
  now(): number;
  /** Calls `ring` later, never from within this call. Gives a function that cancels it. */
  schedule(ms: number, ring: () => void): () => void;
}

export const REAL_CLOCK: Clock = {
  now: () => Date.now(),
  schedule(ms, ring) {
    const timer = setTimeout(ring, ms);
    return () => clearTimeout(timer);
  },
};
