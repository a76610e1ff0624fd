import { isAbsolute } from 'node:path';
import { unsupported } from '../script/limits.js';
import type { Argument } from './expand.js';
import { firstMatch } from './regex.js';
import { isFalseConstant, type State } from './state.js';

const TRUE: Argument = { text: '1', isQuoted: true };
const FALSE: Argument = { text: '0', isQuoted: true };
const COMPARISON = /^(STR|VERSION_)?(EQUAL|LESS|GREATER|LESS_EQUAL|GREATER_EQUAL)$/;

export interface ConditionContext {
  state: State;
  isCommand(name: string): boolean;
}

function isTrue({ text, isQuoted }: Argument, state: State): boolean {
  if (/^(on|yes|true|y)$/i.test(text)) return true;
  if (isFalseConstant(text)) return false;
  if (text.trim() && !Number.isNaN(Number(text))) return Number(text) !== 0;
  return !isQuoted && state.isOn(text);
}

function isDefined(name: string, state: State): boolean {
  const [, space, inner = ''] = /^(ENV|CACHE)\{(.*)\}$/.exec(name) ?? [];
  if (space === 'ENV') return state.session.workspace.variable(inner) !== undefined;
  return space ? state.cache.has(inner) : state.get(name) !== undefined;
}

function unaryTest(test: string, value: string, { state, isCommand }: ConditionContext): boolean | undefined {
  const { workspace } = state.session;
  if (test === 'EXISTS') return value !== '' && workspace.exists(state.inSource(value));
  if (test === 'IS_DIRECTORY') return value !== '' && workspace.isFolder(state.inSource(value));
  if (test === 'IS_ABSOLUTE') return isAbsolute(value);
  if (test === 'DEFINED') return isDefined(value, state);
  if (test === 'TARGET') return state.description.targets.has(value);
  if (test === 'COMMAND') return isCommand(value.toLowerCase());
  return test === 'POLICY' || undefined;
}

function order(kind: string | undefined, a: string, b: string): number {
  if (kind === 'STR') return a < b ? -1 : Number(a > b);
  if (!kind) return Number.parseFloat(a) - Number.parseFloat(b);
  const part = (version: string, at: number) => Number.parseInt(version.split('.')[at] ?? '', 10) || 0;
  return [0, 1, 2, 3].map((at) => part(a, at) - part(b, at)).find(Boolean) ?? 0;
}

function binaryTest(left: Argument, test: string, right: Argument, state: State): boolean | undefined {
  const resolved = ({ text, isQuoted }: Argument) => (isQuoted ? text : (state.get(text) ?? text));
  if (test === 'MATCHES') return firstMatch(right.text, resolved(left), state) !== undefined;
  if (test === 'IN_LIST') return state.list(right.text).includes(resolved(left));
  const [, kind, relation] = COMPARISON.exec(test) ?? [];
  if (!relation) return undefined;
  const difference = order(kind, resolved(left), resolved(right));
  if (difference === 0) return relation.endsWith('EQUAL');
  return !Number.isNaN(difference) && relation.startsWith(difference < 0 ? 'LESS' : 'GREATER');
}

const keyword = (arg: Argument | undefined): string => (arg && !arg.isQuoted ? arg.text : '');

/** Replaces each run of `width` arguments that `test` understands with its answer, from the left. */
function reduce(args: Argument[], width: number, test: (...run: Argument[]) => boolean | undefined): void {
  for (let at = 0; at + width <= args.length; ) {
    const answer = test(...args.slice(at, at + width));
    if (answer === undefined) at++;
    else args.splice(at, width, answer ? TRUE : FALSE);
  }
}

/** CMake's order: brackets, tests of one value, comparisons, NOT, and then AND and OR as they come. */
export function holds(given: readonly Argument[], context: ConditionContext): boolean {
  const { state } = context;
  const args = [...given];
  const innermost = () => args.findLastIndex((arg) => keyword(arg) === '(');
  for (let open = innermost(); open >= 0; open = innermost()) {
    const close = args.findIndex((arg, at) => at > open && keyword(arg) === ')');
    if (close < 0) throw unsupported('a condition whose brackets do not match');
    args.splice(open, close - open + 1, holds(args.slice(open + 1, close), context) ? TRUE : FALSE);
  }
  reduce(args, 2, (test, value = FALSE) => unaryTest(keyword(test), value.text, context));
  reduce(args, 3, (left = FALSE, test, right = FALSE) => binaryTest(left, keyword(test), right, state));
  reduce(args, 2, (not, value = FALSE) => (keyword(not) === 'NOT' ? !isTrue(value, state) : undefined));
  reduce(args, 3, (left = FALSE, joiner, right = FALSE) => {
    const sides = [left, right].map((side) => isTrue(side, state));
    return keyword(joiner) === 'AND'
      ? sides.every(Boolean)
      : keyword(joiner) === 'OR'
        ? sides.some(Boolean)
        : undefined;
  });
  if (args.length > 1)
    throw unsupported(
      `the condition "${given
        .map(({ text }) => text)
        .join(' ')
        .slice(0, 200)}"`,
    );
  return isTrue(args[0] ?? FALSE, state);
}
