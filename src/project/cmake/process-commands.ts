import { dirname } from 'node:path';
import type { ShellStep } from '../project.js';
import { ScriptStop, unsupported } from '../script/limits.js';
import { outputOf, stepFailure } from '../script/session.js';
import { shellQuote } from '../script/shell-words.js';
import { requireFile } from '../script/sources.js';
import type { CustomStep } from './description.js';
import { resolveGeneratorExpressions } from './generator-expressions.js';
import { pathValue, plainText } from './path-values.js';
import { byKeyword, type Command, misuse, type State, splitList } from './state.js';

const STEP_KEYWORDS = `OUTPUT BYPRODUCTS COMMAND DEPENDS MAIN_DEPENDENCY WORKING_DIRECTORY COMMENT VERBATIM ALL SOURCES
  COMMAND_EXPAND_LISTS USES_TERMINAL DEPFILE`;
const PROCESS_KEYWORDS = `COMMAND WORKING_DIRECTORY OUTPUT_VARIABLE ERROR_VARIABLE RESULT_VARIABLE OUTPUT_FILE TIMEOUT
  OUTPUT_QUIET ERROR_QUIET OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_STRIP_TRAILING_WHITESPACE COMMAND_ERROR_IS_FATAL
  COMMAND_ECHO ENCODING`;
const SHELL_OPERATOR = /^(&&|\|\|?|[12]?>>?|<|2>&1)$/;

/** The arguments of each COMMAND, which can come several times. */
function commandsIn(args: string[], keywords: string): string[][] {
  const starts = args.flatMap((arg, at) => (arg === 'COMMAND' ? [at + 1] : []));
  return starts.map(
    (at) =>
      byKeyword(args.slice(at), keywords)
        .get('')
        ?.filter((word) => word !== 'ARGS') ?? [],
  );
}

function declareStep(args: string[], state: State, name?: string): CustomStep {
  const groups = byKeyword(args, STEP_KEYWORDS);
  const under = (...keywords: string[]) => keywords.flatMap((keyword) => splitList(groups.get(keyword)?.join(';')));
  const meanings = (path: string) => [state.inBuild(path), state.inSource(path)];
  const leading = [...under(''), ...under('ALL')];
  const step = {
    name,
    outputs: under('OUTPUT', 'BYPRODUCTS').map(meanings),
    depends: under('DEPENDS', 'MAIN_DEPENDENCY').flatMap((path) => [path, ...meanings(path)]),
    commands: [...(leading.length > 0 ? [leading] : []), ...commandsIn(args, STEP_KEYWORDS)],
    cwd: state.inBuild(under('WORKING_DIRECTORY')[0] ?? '.'),
    from: state.current,
  };
  if (groups.has('COMMAND_EXPAND_LISTS')) step.commands = step.commands.map((words) => splitList(words.join(';')));
  state.description.steps.push(step);
  return step;
}

function commandOf(given: string[], state: State): ShellStep['command'] {
  const words = given.map((word) =>
    plainText(resolveGeneratorExpressions(word, state)).replace(/^Python3?::Interpreter$/, 'python3'),
  );
  if (!words.some((word) => SHELL_OPERATOR.test(word)) && words[0] !== 'cd') return words;
  return words.map((word) => (SHELL_OPERATOR.test(word) ? word : shellQuote(word))).join(' ');
}

function runStep({ outputs, depends, commands, cwd, from }: CustomStep, state: State): void {
  const { session } = state;
  state.current = from;
  if (
    depends.some((name) => state.description.targets.get(name)?.kind === 'binary' || /^pebble_pbw$|\.pbw$/.test(name))
  ) {
    throw unsupported("a step that works on the compiler's output");
  }
  for (const folder of [cwd, ...outputs.map(([path = cwd]) => dirname(path))]) session.workspace.makeFolder(folder);
  // The commands share one shell, so that a `cd` holds for those after it.
  const lines = commands.filter((words) => words.length > 0).map((words) => commandOf(words, state));
  const sharesShell = commands.some(([program]) => program === 'cd');
  const joined = lines.map((line) => (typeof line === 'string' ? line : line.map(shellQuote).join(' '))).join(' && ');
  for (const command of sharesShell ? [joined] : lines) session.runOrStop({ command, cwd, where: state.where });
  for (const paths of outputs) {
    if (!paths.some((path) => session.workspace.exists(path))) requireFile(session, paths[0] ?? '', state.where);
  }
}

/** Runs the steps that make files, each after those that it depends on. Those of optional targets are left alone. */
export function runCustomSteps(state: State, usedFiles: ReadonlySet<string>): void {
  const { steps, wantedSteps } = state.description;
  const needs = (step: CustomStep, other: CustomStep) =>
    [other.name ?? '', ...other.outputs.flat()].some((made) => step.depends.includes(made));
  const isWanted = (step: CustomStep): boolean => {
    if (step.name) return wantedSteps.has(step.name);
    return step.outputs.flat().some((path) => usedFiles.has(path)) || !steps.some((other) => needs(other, step));
  };
  const started = new Set<CustomStep>();
  const start = (step: CustomStep): void => {
    if (started.has(step)) return;
    started.add(step);
    for (const earlier of steps.filter((other) => needs(step, other))) start(earlier);
    runStep(step, state);
  };
  for (const step of steps.filter(isWanted)) start(step);
}

const executeProcess: Command = (args, state) => {
  const groups = byKeyword(args, PROCESS_KEYWORDS);
  const one = (keyword: string) => groups.get(keyword)?.[0];
  const commands = commandsIn(args.map(plainText), PROCESS_KEYWORDS);
  if (!commands[0]?.length || args.includes('INPUT_FILE') || args.includes('ERROR_FILE'))
    throw unsupported('this execute_process()');
  const piped = commands.map((words) => words.map(shellQuote).join(' ')).join(' | ');
  const step = {
    command: commands.length > 1 ? piped : commands[0],
    cwd: state.inSource(one('WORKING_DIRECTORY') ?? '.'),
    where: state.where,
  };
  const takes = (stream: string) => ['VARIABLE', 'QUIET', 'FILE'].some((how) => groups.has(`${stream}_${how}`));
  const result = state.session.run(step, { capture: { stdout: takes('OUTPUT'), stderr: takes('ERROR') } });
  const isNoticed = groups.has('RESULT_VARIABLE') || groups.has('OUTPUT_VARIABLE') || groups.has('ERROR_QUIET');
  if (result.status !== 0 && (!isNoticed || groups.has('COMMAND_ERROR_IS_FATAL'))) throw stepFailure(step, result);
  const answers = { OUTPUT: outputOf(result), ERROR: result.stderr, RESULT: String(result.status) };
  for (const [stream, text] of Object.entries(answers)) {
    const name = one(`${stream}_VARIABLE`);
    if (name) state.set(name, groups.has(`${stream}_STRIP_TRAILING_WHITESPACE`) ? text.trimEnd() : text);
  }
  const file = one('OUTPUT_FILE');
  if (file) state.session.workspace.write(state.inSource(file), answers.OUTPUT, state.where);
};

/** Sets `variable` to the first of the programs that is installed. */
export function findProgram(variable: string, names: string[], isRequired: boolean, state: State): boolean {
  const found = state.isOn(variable)
    ? state.read(variable)
    : names.map((name) => state.session.findProgram(name)).find(Boolean);
  if (!found && isRequired)
    throw new ScriptStop(`The build needs the program ${names.join(' or ')}.`, 'Install it, or put it on PATH.');
  state.cache.set(variable, found ? pathValue(found) : `${variable}-NOTFOUND`);
  return Boolean(found);
}

export const PROCESS_COMMANDS: Record<string, Command> = {
  execute_process: executeProcess,
  add_custom_command: (args, state) => {
    if (args[0] === 'TARGET') throw unsupported('a command that is tied to the compiling of a target');
    if (args.includes('APPEND')) throw unsupported('add_custom_command(... APPEND)');
    if (declareStep(args, state).outputs.length === 0) throw misuse('add_custom_command(OUTPUT file COMMAND ...)');
  },
  add_custom_target: ([name = '', ...args], state) => {
    declareStep(args, state, name);
    state.description.targets.set(name, { kind: 'custom', entries: [] });
    if (args[0] === 'ALL') state.description.wantedSteps.add(name);
  },
  add_dependencies: ([name, ...needed], { description }) => {
    const step = description.steps.find((one) => one.name === name);
    if (step) step.depends.push(...needed);
    else for (const target of needed) description.wantedSteps.add(target);
  },
  find_program: ([variable = '', ...args], state) => {
    const groups = byKeyword(args, 'NAMES HINTS PATHS DOC REQUIRED NO_DEFAULT_PATH NO_CACHE');
    const [[first, ...folders] = [], named = []] = [groups.get(''), groups.get('NAMES')];
    const names = first ? [first] : named;
    const inFolders = (list: string[]) =>
      list.flatMap((folder) => names.map((name) => state.inSource(`${folder}/${name}`)));
    const later = inFolders([...folders, ...(groups.get('PATHS') ?? [])]);
    const candidates = [
      ...inFolders(groups.get('HINTS') ?? []),
      ...(groups.has('NO_DEFAULT_PATH') ? [] : names),
      ...later,
    ];
    findProgram(variable, candidates, groups.has('REQUIRED'), state);
  },
};
