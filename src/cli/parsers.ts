import { InvalidArgumentError } from 'commander';

type Parser<T> = (text: string) => T;

/** Parses a flag or argument that is a whole number within bounds. */
export function integer(lowest: number, highest: number): Parser<number> {
  return (text) => {
    const value = /^[-+]?(\d+|0x[\da-f]+)$/i.test(text) ? Number(text) : Number.NaN;
    if (value >= lowest && value <= highest) return value;
    throw new InvalidArgumentError(`It must be a whole number from ${lowest} to ${highest}.`);
  };
}

export function decimal(lowest: number, highest: number): Parser<number> {
  return (text) => {
    const value = text.trim() === '' ? Number.NaN : Number(text);
    if (value >= lowest && value <= highest) return value;
    throw new InvalidArgumentError(`It must be a number from ${lowest} to ${highest}.`);
  };
}

/** Port 0 asks for any free one. */
export const port: Parser<number> = integer(0, 65535);
