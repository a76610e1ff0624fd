import { dirname, join, relative } from 'node:path';
import { nearest } from '../../system/suggest.js';
import { MAX_DEPTH, ScriptStop, spend, tooDeep, unsupported } from '../script/limits.js';
import { readSource } from '../script/source.js';
import { requireFile } from '../script/sources.js';
import { holds } from './conditions.js';
import { expandArguments } from './expand.js';
import { FILE_COMMANDS } from './file-commands.js';
import { type Invocation, parseCMake } from './parse.js';
import { pathValue } from './path-values.js';
import { PROCESS_COMMANDS } from './process-commands.js';
import { SDK_COMMANDS } from './sdk-commands.js';
import { byKeyword, misuse, type State } from './state.js';
import { TARGET_COMMANDS } from './target-commands.js';
import { VARIABLE_COMMANDS } from './variable-commands.js';

/** How a block ended, if not by reaching its end. */
type Exit = 'break' | 'continue' | 'return' | undefined;

const COMMANDS = new Map(
  Object.entries({ ...VARIABLE_COMMANDS, ...FILE_COMMANDS, ...PROCESS_COMMANDS, ...TARGET_COMMANDS, ...SDK_COMMANDS }),
);

function loopItems(args: string[], state: State): string[] {
  const [mode, ...rest] = args;
  if (mode === 'IN') {
    const groups = byKeyword(rest, 'LISTS ITEMS');
    if (groups.get('')?.length) throw unsupported(`foreach(... IN ${rest[0]})`);
    return [...(groups.get('LISTS') ?? []).flatMap((name) => state.list(name)), ...(groups.get('ITEMS') ?? [])];
  }
  if (mode !== 'RANGE') return args;
  const [start = 0, stop = 0, step = start > stop ? -1 : 1] = (rest.length === 1 ? ['0', ...rest] : rest).map(Number);
  const length = Math.floor((stop - start) / step) + 1;
  if (!(length > 0)) throw misuse('foreach(NAME RANGE start stop step)');
  spend(length);
  return Array.from({ length }, (_, at) => String(start + at * step));
}

/** A macro's arguments are not variables: they are written into its text. */
function withArguments(command: Invocation, values: ReadonlyMap<string, string>): Invocation {
  spend(command.args.length);
  const fill = (text: string) => text.replace(/\$\{(\w+)\}/g, (whole, name) => values.get(name) ?? whole);
  return {
    ...command,
    args: command.args.map(({ text, kind }) => ({ kind, text: kind === 'bracket' ? text : fill(text) })),
    body: command.body.map((inner) => withArguments(inner, values)),
    otherwise: command.otherwise && withArguments(command.otherwise, values),
  };
}

/** Runs CMake's control flow, and hands every other command to its implementation. */
export class Interpreter {
  private readonly definitions = new Map<string, { command: Invocation; parameters: string[] }>();
  private readonly guarded = new Set<string>();
  private depth = 0;

  constructor(private readonly state: State) {}

  runFile(file: string): void {
    const { state } = this;
    requireFile(state.session, file, state.where);
    if (this.guarded.has(file)) return;
    const place = { CMAKE_CURRENT_LIST_FILE: file, CMAKE_CURRENT_LIST_DIR: dirname(file) };
    const outer = Object.keys(place).map((name) => [name, state.get(name)] as const);
    for (const [name, path] of Object.entries(place)) state.set(name, pathValue(path));
    this.runNested(parseCMake(readSource(state.session.workspace, file)));
    for (const [name, value] of outer) state.set(name, value);
  }

  /** Runs a folder's CMakeLists.txt. */
  runFolder(folder: string): void {
    const { state } = this;
    const { root, workspace } = state.session;
    state.set('CMAKE_CURRENT_SOURCE_DIR', pathValue(folder));
    state.set('CMAKE_CURRENT_BINARY_DIR', pathValue(join(workspace.buildFolder, relative(root, folder))));
    this.runFile(join(folder, 'CMakeLists.txt'));
  }

  private runNested(body: readonly Invocation[]): Exit {
    if (++this.depth > MAX_DEPTH) throw tooDeep();
    const exit = this.runBlock(body);
    this.depth--;
    return exit;
  }

  private runBlock(body: readonly Invocation[]): Exit {
    for (const command of body) {
      const exit = this.run(command);
      if (exit) return exit;
    }
    return undefined;
  }

  private holds(command: Invocation): boolean {
    const { state } = this;
    spend(10 + command.args.length);
    state.current = command;
    const isCommand = (name: string) => COMMANDS.has(name) || this.definitions.has(name);
    return command.name === 'else' || holds(expandArguments(command.args, state), { state, isCommand });
  }

  private loop(body: readonly Invocation[], advance: () => boolean): Exit {
    while (advance()) {
      const exit = this.runBlock(body);
      if (exit === 'break' || exit === 'return') return exit === 'return' ? exit : undefined;
    }
    return undefined;
  }

  private foreach([name = '', ...args]: string[], body: readonly Invocation[]): Exit {
    const { state } = this;
    const [items, outer] = [loopItems(args, state).reverse(), state.get(name)];
    const exit = this.loop(body, () => {
      state.set(name, items.at(-1));
      return items.pop() !== undefined;
    });
    state.set(name, outer);
    return exit;
  }

  private call({ command, parameters }: { command: Invocation; parameters: string[] }, args: string[]): Exit {
    if (args.length < parameters.length) throw misuse(`${this.state.current?.name}(${parameters.join(' ')})`);
    const values = new Map([
      ['ARGC', String(args.length)],
      ['ARGV', args.join(';')],
      ['ARGN', args.slice(parameters.length).join(';')],
      ...args.map((arg, at) => [`ARGV${at}`, arg] as const),
      ...parameters.map((name, at) => [name, args[at] ?? ''] as const),
    ]);
    if (command.name === 'macro') return this.runNested(withArguments(command, values).body);
    this.state.inNewScope(() => {
      for (const [name, value] of values) this.state.set(name, value);
      this.runNested(command.body);
    });
    return undefined;
  }

  private include([name = '', ...options]: string[]): void {
    const { state } = this;
    const { workspace } = state.session;
    const modules = state.list('CMAKE_MODULE_PATH').map((folder) => state.inSource(`${folder}/${name}.cmake`));
    const file = [...modules, state.inSource(name)].find((path) => workspace.isFile(path));
    if (file) this.runFile(file);
    else if (/^\w+$/.test(name)) {
      if (!/^(CMakeParseArguments|GNUInstallDirs|CTest)$/.test(name)) throw unsupported(`CMake's module ${name}`);
    } else if (!options.includes('OPTIONAL')) this.runFile(state.inSource(name));
  }

  private runPlain(command: Invocation, args: string[]): void {
    const { name, source } = command;
    const [first = '', ...rest] = args;
    const builtIn = COMMANDS.get(name);
    if (builtIn) builtIn(args, this.state);
    else if (name === 'function' || name === 'macro')
      this.definitions.set(first.toLowerCase(), { command, parameters: rest });
    else if (name === 'include') this.include(args);
    else if (name === 'include_guard') this.guarded.add(source.file);
    else if (name === 'add_subdirectory') this.state.inNewScope(() => this.runFolder(this.state.inSource(first)));
    else {
      const guess = nearest(name, [...COMMANDS.keys(), ...this.definitions.keys()]);
      throw guess
        ? new ScriptStop(`There is no command ${name}().`, `Did you mean ${guess}()?`)
        : unsupported(`${name}()`);
    }
  }

  private run(command: Invocation): Exit {
    const { name, body } = command;
    if (name === 'while') return this.loop(body, () => this.holds(command));
    if (name === 'if') {
      let branch: Invocation | undefined = command;
      while (branch && !this.holds(branch)) branch = branch.otherwise;
      return this.runBlock(branch?.body ?? []);
    }
    spend(10 + command.args.length);
    this.state.current = command;
    const args = expandArguments(command.args, this.state).map(({ text }) => text);
    const definition = this.definitions.get(name);
    if (definition) return this.call(definition, args);
    if (name === 'foreach') return this.foreach(args, body);
    if ((name === 'break' || name === 'continue' || name === 'return') && args.length === 0) return name;
    this.runPlain(command, args);
    return undefined;
  }
}
