import type { Problem } from '../../errors.js';
import type { Diagnostic } from './diagnostics.js';
import type { ProgramImage } from './image.js';

function strayPointers({ image, relocations, virtualSize }: ProgramImage): Problem[] {
  if (relocations.every((at) => image.readUInt32LE(at) <= virtualSize)) return [];
  const message = 'A pointer starts out pointing outside the program, so recent firmware will refuse to load it.';
  return [{ message, hint: 'Look for an initialiser such as `table - 1000`, and work that out at run time instead.' }];
}

/** What is wrong with a program that did link. */
export function linkWarnings(output: string, program: ProgramImage): Diagnostic[] {
  const printed = [...output.matchAll(/warning: (.*)/g)].map((match) => ({ message: `The linker says: ${match[1]}` }));
  const fixed = program.fixedAddresses.map((name) => ({
    message: `Some code has the address of ${name} built in, and will misbehave where the watch loads it.`,
    hint: 'Compile it with -fPIE, and without -mslow-flash-data or -mpure-code.',
  }));
  return [...printed, ...fixed, ...strayPointers(program)].map((problem) => ({ severity: 'warning', ...problem }));
}
