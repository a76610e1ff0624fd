import { ScriptStop, spendOnText } from '../script/limits.js';
import type { RawArgument } from './parse.js';
import { type State, splitList } from './state.js';

export interface Argument {
  text: string;
  isQuoted: boolean;
}

const ESCAPES: Record<string, string> = { n: '\n', t: '\t', r: '\r', ';': '\\;', '\n': '' };

function lookUp(state: State, space: string, name: string): string {
  if (space === 'ENV') return state.session.workspace.variable(name) ?? '';
  return space === 'CACHE' ? (state.cache.get(name) ?? '') : state.read(name);
}

/** Replaces escapes and `${variables}`, whose names may hold more of them. */
function substitute(text: string, state: State): string {
  const open: { space: string; before: string }[] = [];
  let result = '';
  for (const [piece, escaped, space] of text.matchAll(/\\(.)|\$(ENV|CACHE)?\{|[^\\$}]+|./gs)) {
    const reference = piece === '}' ? open.pop() : undefined;
    if (reference) result = reference.before + lookUp(state, reference.space, result);
    else if (escaped !== undefined) result += ESCAPES[escaped] ?? escaped;
    else if (/^\$\w*\{$/.test(piece)) {
      open.push({ space: space ?? '', before: result });
      result = '';
    } else result += piece;
    if (reference) spendOnText(result.length - reference.before.length);
  }
  if (open.length > 0) throw new ScriptStop('This variable reference is never closed.', 'Add its }.');
  return result;
}

export function expandArguments(args: readonly RawArgument[], state: State): Argument[] {
  return args.flatMap(({ text, kind }): Argument[] => {
    if (kind !== 'bare') return [{ text: kind === 'quoted' ? substitute(text, state) : text, isQuoted: true }];
    return splitList(substitute(text, state))
      .filter(Boolean)
      .map((item) => ({ text: item, isQuoted: false }));
  });
}
