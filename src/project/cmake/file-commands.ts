import { basename, join, posix, relative } from 'node:path';
import { globPaths, LITTER } from '../glob.js';
import { spend, unsupported } from '../script/limits.js';
import { isInside } from '../script/paths.js';
import { requireFile } from '../script/sources.js';
import { resolveGeneratorExpressions } from './generator-expressions.js';
import { pathValue, plainText } from './path-values.js';
import { allMatches } from './regex.js';
import { byKeyword, type Command, isFalseConstant, joinList, type State } from './state.js';
import { configureText } from './string-command.js';

function glob(isRecursive: boolean, [name = '', ...args]: string[], state: State): void {
  const { workspace } = state.session;
  const groups = byKeyword(args, 'CONFIGURE_DEPENDS FOLLOW_SYMLINKS LIST_DIRECTORIES RELATIVE');
  const [base, listsFolders] = ['RELATIVE', 'LIST_DIRECTORIES'].map((keyword) => groups.get(keyword)?.shift());
  const folders = listsFolders === undefined ? !isRecursive : !isFalseConstant(listsFolders);
  const found = [...groups.values()].flat().flatMap((given) => {
    const flat = plainText(given).replace(/\*+/g, '*');
    const pattern = isRecursive ? flat.replace(/[^/]*$/, '**/$&') : flat;
    const paths = globPaths(workspace, state.inSource('.'), pattern, { folders, exclude: LITTER });
    // What an earlier build left must not be taken for a source.
    const asksForBuilt = isInside(workspace.buildFolder, state.inSource(given));
    return paths.filter((path) => asksForBuilt || !isInside(workspace.buildFolder, path));
  });
  spend(100 + found.length);
  const paths = found.map((path) => pathValue(base ? relative(state.inSource(base), path) : path));
  state.set(name, joinList([...new Set(paths)].sort()));
}

function read(file: string, state: State): string {
  requireFile(state.session, state.inSource(file), state.where);
  return new TextDecoder().decode(state.session.workspace.read(state.inSource(file))).replaceAll('\r\n', '\n');
}

function strings([file = '', name = '', ...args]: string[], state: State): void {
  const groups = byKeyword(args, 'REGEX LIMIT_COUNT ENCODING');
  if (groups.get('')?.length) throw unsupported(`file(STRINGS ... ${args[0]})`);
  const [pattern] = groups.get('REGEX') ?? [];
  const lines = read(file, state).replace(/\n$/, '').split('\n');
  const wanted = lines.filter((line) => !pattern || allMatches(pattern, line).length > 0);
  state.set(name, joinList(wanted.slice(0, Number(groups.get('LIMIT_COUNT')?.[0] ?? Infinity))));
}

function generate(action: string, args: string[], state: State): void {
  const groups = byKeyword(args, 'OUTPUT CONTENT INPUT @ONLY ESCAPE_QUOTES NEWLINE_STYLE CONDITION');
  if (groups.has('CONDITION')) throw unsupported('file(GENERATE ... CONDITION)');
  const [[output = ''] = [], [input] = [], [content = ''] = []] = ['OUTPUT', 'INPUT', 'CONTENT'].map((key) =>
    groups.get(key),
  );
  const text = input ? read(input, state) : content;
  const filled = action === 'CONFIGURE' ? configureText(text, args, state) : resolveGeneratorExpressions(text, state);
  state.session.workspace.write(state.inBuild(output), plainText(filled), state.where);
}

function copy(from: string, to: string, state: State): void {
  const { workspace } = state.session;
  if (workspace.isFolder(from)) throw unsupported('the copying of a folder');
  requireFile(state.session, from, state.where);
  workspace.copy(from, to, state.where);
}

const file: Command = ([action = '', ...args], state) => {
  const { workspace } = state.session;
  const [first = '', second = '', third = ''] = args;
  if (action === 'GLOB' || action === 'GLOB_RECURSE') glob(action !== 'GLOB', args, state);
  else if (action === 'READ' && args.length === 2) state.set(second, read(first, state));
  else if (action === 'STRINGS') strings(args, state);
  else if (action === 'CONFIGURE' || action === 'GENERATE') generate(action, args, state);
  else if (action === 'RELATIVE_PATH') state.set(first, posix.relative(second, third));
  else if (action === 'MAKE_DIRECTORY') for (const folder of args) workspace.makeFolder(state.inSource(folder));
  else if (action === 'COPY_FILE') copy(state.inSource(first), state.inSource(second), state);
  else if (action === 'COPY' && args.at(-2) === 'DESTINATION') {
    const folder = state.inBuild(args.at(-1) ?? '');
    for (const path of args.slice(0, -2)) copy(state.inSource(path), join(folder, basename(path)), state);
  } else if (action === 'WRITE' || action === 'APPEND') {
    workspace.write(state.inSource(first), plainText(args.slice(1).join('')), state.where, action === 'APPEND');
  } else throw unsupported(`this file(${action})`);
};

export const FILE_COMMANDS: Record<string, Command> = {
  file,
  configure_file: ([input = '', given = '', ...options], state) => {
    const { workspace } = state.session;
    const output = workspace.isFolder(state.inBuild(given))
      ? join(state.inBuild(given), basename(input))
      : state.inBuild(given);
    if (options.includes('COPYONLY')) copy(state.inSource(input), output, state);
    else workspace.write(output, plainText(configureText(read(input, state), options, state)), state.where);
  },
  aux_source_directory: ([folder = '', name = ''], state) => {
    const sources = state.session.workspace
      .list(state.inSource(folder))
      .filter((entry) => /^[^.].*\.c$/.test(entry.name));
    state.set(name, joinList([...state.list(name), ...sources.map((entry) => `${folder}/${pathValue(entry.name)}`)]));
  },
};
