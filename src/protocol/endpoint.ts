import type { Codec } from './codec.js';

/** One channel of the Pebble Protocol, with what may be said on it in each direction. */
export interface Endpoint<ToWatch, FromWatch> {
  id: number;
  name: string;
  toWatch: Codec<ToWatch>;
  fromWatch: Codec<FromWatch>;
}

export function endpoint<ToWatch, FromWatch>(
  id: number,
  name: string,
  packets: { toWatch: Codec<ToWatch>; fromWatch: Codec<FromWatch> },
): Endpoint<ToWatch, FromWatch> {
  return { id, name, ...packets };
}

export function bothWays<T>(packets: Codec<T>): { toWatch: Codec<T>; fromWatch: Codec<T> } {
  return { toWatch: packets, fromWatch: packets };
}
