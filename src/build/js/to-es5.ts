import { basename } from 'node:path';
import { type Message, transform } from 'esbuild';
import { PebbleError, type Problem, ProblemList } from '../../errors.js';
import type { LoweringOptions } from './babel.js';
import { placeIn, type Script } from './script.js';

const NEEDS_MORE_THAN_ESBUILD = /the configured target environment/;
const ESBUILD_HELPER = /^var __\w+ = /m;

/** One of esbuild's errors or warnings, placed in the script that it is about. */
export function problemFrom({ text, location, notes, detail }: Message, script?: Script): Problem {
  if (detail instanceof PebbleError) return detail;
  const message = /[.?]$/.test(text) ? text : `${text}.`;
  // Most notes are advice on esbuild's own settings.
  const hint = notes.find((note) => note.text.startsWith('Did you mean'))?.text;
  if (!location) return { message, hint };
  const column = Buffer.from(location.lineText).toString('utf8', 0, location.column).length;
  const { file, line, lineText: excerpt } = location;
  return { message, hint, where: script ? placeIn(script, line, column) : { file, line, column: column + 1, excerpt } };
}

/** The messages of a failed call to esbuild. Any other error is thrown again. */
export function esbuildErrors(error: unknown): Message[] {
  const { errors } = error as { errors?: Message[] };
  if (!errors) throw error;
  return errors;
}

/** TypeScript as JavaScript. Types are removed, not checked. */
export async function withoutTypes(script: Script): Promise<Script> {
  try {
    const options = { loader: 'ts', target: 'es2022', sourcemap: true, sourcefile: basename(script.file) } as const;
    const { code, map } = await transform(script.code, options);
    return { ...script, code, map };
  } catch (error) {
    throw new ProblemList(esbuildErrors(error).map((message) => problemFrom(message, script)));
  }
}

async function needsBabel(script: Script, selfContained = false): Promise<boolean> {
  try {
    const { code } = await transform(script.code, { target: 'es5', logOverride: { 'unsupported-regexp': 'error' } });
    return selfContained && ESBUILD_HELPER.test(code) && !ESBUILD_HELPER.test(script.code);
  } catch (error) {
    const mistakes = esbuildErrors(error).filter(({ text }) => !NEEDS_MORE_THAN_ESBUILD.test(text));
    if (mistakes.length === 0) return true;
    throw new ProblemList(mistakes.map((message) => problemFrom(message, script)));
  }
}

/** A module in a form that esbuild can finish: it lowers arrows and the like, but not `let`, classes or generators. */
export async function readyForBundling(script: Script, options: LoweringOptions): Promise<Script> {
  if (!(await needsBabel(script, options.selfContained))) return script;
  return (await import('./babel.js')).lowerWithBabel(script, options);
}
