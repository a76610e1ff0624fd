import { ScriptStop, unsupported } from '../script/limits.js';
import { allMatches, replaceMatches } from './regex.js';
import { byKeyword, type Command, joinList, misuse, type State, splitList } from './state.js';

function positionIn(items: readonly string[], index: string | undefined, extra = 0): number {
  const at = Number(index) < 0 ? Number(index) + items.length : Number(index);
  if (Number.isInteger(at) && at >= 0 && at < items.length + extra) return at;
  throw new ScriptStop(`The list has no item ${index}.`, `It has ${items.length}, counted from 0.`);
}

const matching = (pattern: string) => (item: string) => allMatches(pattern, item).length > 0;

function transform(items: string[], args: string[]): string[] {
  const [action, first = '', second = ''] = args;
  const actions: Record<string, [number, (item: string) => string]> = {
    APPEND: [1, (item) => item + first],
    PREPEND: [1, (item) => first + item],
    TOLOWER: [0, (item) => item.toLowerCase()],
    TOUPPER: [0, (item) => item.toUpperCase()],
    STRIP: [0, (item) => item.trim()],
    REPLACE: [2, (item) => replaceMatches(first, second, item)],
  };
  const [count, change] = Object.entries(actions).find(([name]) => name === action)?.[1] ?? [];
  const [selector, pattern = ''] = args.slice(1 + (count ?? 0));
  if (!change || (selector && selector !== 'REGEX')) throw unsupported(`list(TRANSFORM ... ${selector ?? action})`);
  return items.map((item) => (!selector || matching(pattern)(item) ? change(item) : item));
}

function sort(items: string[], args: string[]): string[] {
  if (args.some((arg) => !/^(ORDER|ASCENDING|DESCENDING)$/.test(arg)))
    throw unsupported(`list(SORT ... ${args.join(' ')})`);
  return args.includes('DESCENDING') ? items.sort().reverse() : items.sort();
}

/** The subcommands that change the list. */
function changed(action: string, items: string[], args: string[]): string[] | undefined {
  const values = splitList(args.join(';'));
  switch (action) {
    case 'APPEND':
      return [...items, ...values];
    case 'PREPEND':
      return [...values, ...items];
    case 'INSERT':
      return items.toSpliced(positionIn(items, args[0], 1), 0, ...values.slice(1));
    case 'REMOVE_ITEM':
      return items.filter((item) => !values.includes(item));
    case 'REMOVE_AT':
      return items.filter((_, at) => !args.some((index) => positionIn(items, index) === at));
    case 'REMOVE_DUPLICATES':
      return [...new Set(items)];
    case 'REVERSE':
      return items.reverse();
    case 'SORT':
      return sort(items, args);
    case 'FILTER':
      if (args.length !== 3 || !/^(IN|EX)CLUDE$/.test(args[0] ?? ''))
        throw misuse('list(FILTER NAME EXCLUDE REGEX "pattern")');
      return items.filter((item) => matching(args[2] ?? '')(item) === (args[0] === 'INCLUDE'));
    default:
      return undefined;
  }
}

/** The subcommands that put an answer in the variable that is named last. */
function answer(action: string, items: string[], args: string[]): string | undefined {
  const [first = '', second = ''] = args;
  if (action === 'LENGTH') return String(items.length);
  if (action === 'FIND') return String(items.indexOf(first));
  if (action === 'JOIN') return items.join(first);
  if (action === 'GET') return args.map((index) => items[positionIn(items, index)]).join(';');
  if (action !== 'SUBLIST') return undefined;
  return joinList(items.slice(positionIn(items, first)).slice(0, second === '-1' ? undefined : Number(second)));
}

function pop(action: string, name: string, outputs: string[], state: State): void {
  const items = state.list(name);
  const take = () => (action === 'POP_BACK' ? items.pop() : items.shift());
  if (outputs.length === 0) take();
  for (const output of outputs) state.set(output, take());
  state.set(name, joinList(items));
}

export const listCommand: Command = ([action = '', name, ...args], state) => {
  if (name === undefined) throw misuse('list(ACTION NAME ...)');
  if (action === 'POP_BACK' || action === 'POP_FRONT') return pop(action, name, args, state);
  const items = state.list(name);
  if (action === 'TRANSFORM') {
    const groups = byKeyword(args, 'OUTPUT_VARIABLE');
    return state.set(groups.get('OUTPUT_VARIABLE')?.[0] ?? name, joinList(transform(items, groups.get('') ?? [])));
  }
  const list = changed(action, items, args);
  if (list) return state.set(name, joinList(list));
  const result = answer(action, items, args.slice(0, -1));
  if (result === undefined) throw unsupported(`list(${action})`);
  state.set(args.at(-1) ?? '', result);
};
