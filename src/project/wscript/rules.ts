import { dirname, relative } from 'node:path';
import { str } from '../python/format.js';
import { copyFile, readFile } from '../python/library/files.js';
import { runIn } from '../python/library/processes.js';
import { asText, callValue, isTrue, PyObject, type Value } from '../python/values.js';
import { ScriptStop, unsupported } from '../script/limits.js';
import { withSlashes } from '../script/paths.js';
import { shellQuote } from '../script/shell-words.js';
import { requireFile } from '../script/sources.js';
import type { Context } from './context.js';
import type { TaskGenerator } from './task-generator.js';

interface Task {
  generator: TaskGenerator;
  inputs: string[];
  outputs: string[];
  cwd: string;
}

/** Fills in `${SRC}`, `${TGT[0].abspath()}` and env variables. File names are quoted, which waf does not do. */
function expandRule(rule: string, { generator, inputs, outputs, cwd }: Task): string {
  const asWord = (path: string) => withSlashes(path).replace(/^-/, './-');
  return rule.replace(/\$\$|(["']?)\$\{([^}]*)\}\1/g, (whole, quote: string, expression?: string) => {
    if (expression === undefined) return whole.slice(1);
    if (/^\w+$/.test(expression) && !/^(SRC|TGT)$/.test(expression)) {
      return quote + generator.env.words(expression).join(' ') + quote;
    }
    const [, name, index, method] = /^(SRC|TGT)(?:\[(\d+)\])?(?:\.(abspath|bldpath)\(\))?$/.exec(expression) ?? [];
    if (!name) throw unsupported(`${whole} in a rule`);
    const all = name === 'SRC' ? inputs : outputs;
    const paths = index ? all.slice(Number(index), Number(index) + 1) : all;
    return paths.map((path) => shellQuote(asWord(method === 'abspath' ? path : relative(cwd, path)))).join(' ');
  });
}

function runFunction(rule: Value, { generator, inputs, outputs, cwd }: Task, { python, tree }: Context): void {
  const task = new PyObject('Task', {
    generator,
    env: generator.env,
    inputs: inputs.map((path) => tree.node(path)),
    outputs: outputs.map((path) => tree.node(path)),
    exec_command: ([command], keywords) => runIn(cwd, python, command, keywords),
  });
  const status = callValue(rule, [task]);
  if (isTrue(status))
    throw new ScriptStop(`This rule failed with status ${str(status)}.`, 'See what it printed above.');
}

/** waf's `subst`: copies files, filling in each `@NAME@` from the arguments or the env. */
function substitute({ generator, inputs, outputs }: Task, { python }: Context): void {
  if (generator.get('fun') || generator.get('subst_fun') || generator.get('re_m4'))
    throw unsupported('this kind of subst');
  const fill = (_: string, name: string) => {
    const given = generator.get(name);
    return given === undefined ? generator.env.words(name).join(' ') : str(given);
  };
  for (const [at, output] of outputs.entries()) {
    const input = inputs[at] ?? '';
    if (isTrue(generator.get('is_copy'))) copyFile(python, input, output);
    else python.session.workspace.write(output, readFile(python, input).replace(/@(\w+)@/g, fill), generator.where);
  }
}

function runTask(task: Task, context: Context): void {
  const { session } = context.python;
  const { generator, inputs, outputs, cwd } = task;
  const [rule, features] = [generator.get('rule'), generator.words('features').join(' ')];
  generator.focus();
  for (const input of inputs) requireFile(session, input, generator.where);
  for (const output of outputs) session.workspace.makeFolder(dirname(output));
  if (features === 'subst') substitute(task, context);
  else if (features || !rule) throw unsupported(features ? `the waf feature "${features}"` : 'a task without a rule');
  else if (typeof rule === 'string')
    session.runOrStop({ command: expandRule(rule, task), cwd, where: generator.where });
  else runFunction(rule, task, context);
  for (const output of outputs) if (!session.workspace.isFolder(output)) requireFile(session, output, generator.where);
}

function readsBuiltFile({ inputs }: Task, { generators }: Context): boolean {
  const built = generators.flatMap((generator) => (generator.kind === 'rule' ? [] : generator.outputs()));
  return inputs.some((input) => built.includes(input) || input.endsWith('.pbw'));
}

/**
 * Runs each rule after those that make its inputs, and otherwise in the order written. Those that work on a binary
 * or on the bundle have to wait for it, so they are given back to be run later.
 */
export function runRules(context: Context): (() => void)[] {
  const { workspace } = context.python.session;
  const tasks = context.generators
    .filter(({ kind }) => kind === 'rule')
    .map((generator): Task => {
      generator.focus();
      const cwd = generator.get('cwd') ? generator.files('cwd')[0] : undefined;
      return {
        generator,
        inputs: generator.files('source'),
        outputs: generator.outputs(),
        cwd: cwd ?? workspace.buildFolder,
      };
    });
  const started = new Set<Task>();
  const start = (task: Task): void => {
    if (started.has(task)) return;
    started.add(task);
    const follows = (other: Task) =>
      other.outputs.some((output) => task.inputs.includes(output)) ||
      task.generator.words('after').includes(asText(other.generator.get('name') ?? '')) ||
      other.generator.words('before').includes(asText(task.generator.get('name') ?? ''));
    for (const earlier of tasks.filter(follows)) start(earlier);
    runTask(task, context);
  };
  const later = tasks.filter((task) => readsBuiltFile(task, context));
  for (const task of tasks) if (!later.includes(task)) start(task);
  return later.map((task) => () => start(task));
}
