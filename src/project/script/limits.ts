import { createContext, Script } from 'node:vm';
import { errorCode } from '../../errors.js';

const MAX_STEPS = 5_000_000;
const CHARACTERS_PER_STEP = 32;
const MAX_MATCH_MS = 5000;

/** How deep a build script's brackets, blocks, calls and includes may nest. */
export const MAX_DEPTH = 100;

/** Why a build script cannot go on. The evaluator adds the place, and the script itself cannot catch it. */
export class ScriptStop extends Error {
  constructor(
    message: string,
    readonly hint?: string,
  ) {
    super(message);
  }
}

/** Something that the real Python or CMake could do. Skipping it might change what is built. */
export function unsupported(what: string): ScriptStop {
  return new ScriptStop(`pebble cannot evaluate ${what}, and leaving it out could change what is built.`);
}

// Evaluation is synchronous, so one counter serves the whole process.
let stepsLeft = MAX_STEPS;

export function resetSteps(): void {
  stepsLeft = MAX_STEPS;
}

/** Counts work before it is done, so that no script can run or grow without end. */
export function spend(steps = 1): void {
  stepsLeft -= steps;
  if (stepsLeft >= 0) return;
  const message = `This script takes more than ${MAX_STEPS.toLocaleString('en')} steps.`;
  throw new ScriptStop(message, 'Look for a loop that never ends, or move the work to a program that the script runs.');
}

export function spendOnText(characters: number): void {
  spend(Math.max(0, characters) / CHARACTERS_PER_STEP);
}

export function tooDeep(): ScriptStop {
  return new ScriptStop(`This nests more than ${MAX_DEPTH} deep.`, 'Look for something that calls itself without end.');
}

let matcher: { script: Script; context: { match?: () => unknown } } | undefined;

/** Runs a script's regular expression, which no count of steps could interrupt. */
export function limitMatching<T>(match: () => T): T {
  spend(50);
  matcher ??= { script: new Script('match()'), context: createContext({}) };
  matcher.context.match = match;
  try {
    return matcher.script.runInContext(matcher.context, { timeout: MAX_MATCH_MS });
  } catch (error) {
    if (errorCode(error) !== 'ERR_SCRIPT_EXECUTION_TIMEOUT') throw error;
    throw new ScriptStop(`This regular expression ran for over ${MAX_MATCH_MS / 1000} seconds.`, 'Simplify it.');
  }
}
