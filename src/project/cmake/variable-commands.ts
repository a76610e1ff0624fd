import { posix } from 'node:path';
import { ScriptStop, unsupported } from '../script/limits.js';
import { unquote } from '../script/shell-words.js';
import { listCommand } from './list-command.js';
import { mathCommand } from './math-command.js';
import { pathValue, plainText } from './path-values.js';
import { byKeyword, type Command, misuse, splitList } from './state.js';
import { stringCommand } from './string-command.js';

/** Splits a command line as a Unix shell would. */
export function shellWords(text: string): string[] {
  return (text.match(/(?:[^\s"'\\]|\\.|"[^"]*"|'[^']*')+/g) ?? []).map(unquote);
}

const set: Command = ([name, ...values], state) => {
  if (name === undefined) throw misuse('set(NAME value)');
  const environmentName = /^ENV\{(.*)\}$/.exec(name)?.[1];
  const cacheAt = values.length - (values.at(-1) === 'FORCE' ? 4 : 3);
  const joined = (items: string[]) => (items.length > 0 ? items.join(';') : undefined);
  if (environmentName) state.session.workspace.env[environmentName] = values[0] || undefined;
  else if (values.at(-1) === 'PARENT_SCOPE')
    state.set(name, joined(values.slice(0, -1)), state.scopes.at(-2) ?? new Map());
  else if (values[cacheAt] !== 'CACHE') state.set(name, joined(values));
  else if (!state.cache.has(name) || values.at(-1) === 'FORCE' || values[cacheAt + 1] === 'INTERNAL') {
    state.set(name, values.slice(0, cacheAt).join(';'), state.cache);
  }
};

const getFilenameComponent: Command = ([name = '', path = '', part = '', ...rest], state) => {
  const base = posix.basename(path);
  const [first, last] = [base.indexOf('.'), base.lastIndexOf('.')].map((at) => (at < 0 ? base.length : at));
  const absolute = pathValue(
    state.inSource(rest[0] === 'BASE_DIR' && !posix.isAbsolute(path) ? `${rest[1]}/${path}` : path),
  );
  const folder = path.includes('/') ? posix.dirname(path) : '';
  const parts = new Map([
    ['NAME', base],
    ['NAME_WE', base.slice(0, first)],
    ['NAME_WLE', base.slice(0, last)],
    ['EXT', base.slice(first)],
    ['LAST_EXT', base.slice(last)],
    ['DIRECTORY', folder],
    ['PATH', folder],
    ['ABSOLUTE', absolute],
    ['REALPATH', absolute],
  ]);
  if (!parts.has(part)) throw unsupported(`get_filename_component(... ${part})`);
  state.set(name, parts.get(part));
};

const parseArguments: Command = (given, state) => {
  const takesArgv = given[0] === 'PARSE_ARGV';
  const [prefix, flags = '', singles = '', lists = '', ...rest] = given.slice(takesArgv ? 2 : 0);
  const args = takesArgv ? state.list('ARGV').slice(Number(given[1])) : splitList(rest.join(';'));
  const groups = byKeyword(args, splitList(`${flags};${singles};${lists}`).filter(Boolean).join(' '));
  const unparsed = groups.get('') ?? [];
  const store = (name: string, values: string[] = []) => state.set(`${prefix}_${name}`, values.join(';') || undefined);
  for (const name of splitList(flags)) store(name, [groups.has(name) ? 'TRUE' : 'FALSE']);
  for (const name of splitList(singles)) store(name, groups.get(name)?.splice(0, 1));
  for (const name of splitList(lists)) store(name, groups.get(name));
  store('UNPARSED_ARGUMENTS', [
    ...unparsed,
    ...splitList(`${flags};${singles}`).flatMap((name) => (name && groups.get(name)) || []),
  ]);
};

const message: Command = (args, { session, where }) => {
  const mode = /^(FATAL_ERROR|SEND_ERROR|(AUTHOR_)?WARNING|DEPRECATION|NOTICE|STATUS|VERBOSE|DEBUG|TRACE)$/.exec(
    args[0] ?? '',
  )?.[0];
  const text = plainText(args.slice(mode ? 1 : 0).join(''));
  if (mode?.endsWith('ERROR')) throw new ScriptStop(`The build script stopped the build: ${text}`, '');
  if (mode?.endsWith('WARNING') || mode === 'DEPRECATION') session.warn({ message: text, where });
  else if (!mode || mode === 'NOTICE' || mode === 'STATUS') session.print(text);
};

export const VARIABLE_COMMANDS: Record<string, Command> = {
  set,
  message,
  list: listCommand,
  string: stringCommand,
  math: mathCommand,
  get_filename_component: getFilenameComponent,
  cmake_parse_arguments: parseArguments,
  unset: ([name = '', where], state) => {
    if (where === 'CACHE') state.cache.delete(name);
    else set(where ? [name, where] : [name], state);
  },
  option: ([name = '', , value = 'OFF'], state) => {
    if (state.get(name) === undefined) state.cache.set(name, value);
  },
  separate_arguments: ([name = '', mode, text = ''], state) => {
    state.set(name, mode ? shellWords(text).join(';') : state.read(name).replaceAll(' ', ';'));
  },
};
