import { basename, join, resolve } from 'node:path';
import type { Problem } from '../../errors.js';
import { withoutComments } from '../c-text.js';
import type { ShellStep } from '../project.js';
import type { SimpleCommand } from './shell-words.js';
import type { Draft, Workspace } from './workspace.js';

/** Programs that only judge the sources, so the result is the same without them. */
const LINTERS = new Set(['jshint', 'jslint', 'eslint', 'jscs', 'standard', 'semistandard', 'tslint', 'cppcheck']);
const UGLIFY_OPTIONS_WITH_VALUE = /^(-o|--output|--indent-level)$/;

export interface StandInContext {
  workspace: Workspace;
  step: ShellStep;
  isInstalled(program: string): boolean;
  warn(warning: Problem): void;
}

/** Does the command's work, and gives what it would print. */
type Action = () => Draft['parts'];

const isFlag = (word: string): boolean => word.startsWith('-');

function concatenate(files: string[], { workspace, step }: StandInContext): Draft['parts'] {
  return files.flatMap((file) => workspace.partsOf(resolve(step.cwd, file)));
}

function writeTo(file: string, parts: Draft['parts'], { workspace, step }: StandInContext, append = false): [] {
  workspace.open(resolve(step.cwd, file), step.where, append).parts.push(...parts);
  return [];
}

/** uglifyjs reads each script alone, so a last comment or an open statement must not run on into the next. */
function joinScripts(files: string[], context: StandInContext): Draft['parts'] {
  const scripts = files.map((file) => concatenate([file], context));
  const texts = scripts.map((parts) => parts.map(({ bytes }) => bytes).join(''));
  return scripts.flatMap((parts, at) => {
    const [text = '', next] = texts.slice(at, at + 2);
    const lastLine = text.slice(text.lastIndexOf('\n') + 1);
    const isClosed = /^[^/]*;$/.test(text.trimEnd().split('\n').at(-1) ?? '');
    const isApart = next === undefined || isClosed || (lastLine === '' && /^\s*[\w$]/.test(withoutComments(next)));
    return isApart ? parts : [...parts, { bytes: Buffer.from('\n;') }];
  });
}

/** Joined scripts do what minified ones would, as long as no option defines, wraps or drops anything. */
function withoutUglify(args: string[], context: StandInContext): Action | undefined {
  const harmless = /^(-o|-[bmc]+|--(output|beautify|mangle|compress|indent-level|screw-ie8)(=.*)?)$/;
  const files = args.filter((word, at) => !isFlag(word) && !UGLIFY_OPTIONS_WITH_VALUE.test(args[at - 1] ?? ''));
  if (!args.filter(isFlag).every((flag) => harmless.test(flag)) || !files.every((file) => file.endsWith('.js')))
    return undefined;
  const output = args
    .map((word, at) => (/^(-o|--output)$/.test(word) ? args[at + 1] : /^--output=(.*)/.exec(word)?.[1]))
    .find(Boolean);
  return () => {
    const message = 'uglifyjs is not installed, so the scripts are joined without being minified.';
    context.warn({ message, where: context.step.where, hint: 'To minify them, run `npm install --global uglify-js`.' });
    return output ? writeTo(output, joinScripts(files, context), context) : joinScripts(files, context);
  };
}

/** `cmake -E`, the portable commands that a CMakeLists.txt calls on. */
function cmakeTool([tool, ...args]: string[], context: StandInContext): Action | undefined {
  const { workspace, step } = context;
  if (tool === 'cat' || tool === 'echo') return actionFor([tool, ...args], context);
  if (tool === 'copy' || tool === 'copy_if_different') return actionFor(['cp', ...args], context);
  if (tool === 'touch') return () => args.flatMap((file) => writeTo(file, [], context, true));
  if (tool !== 'make_directory') return undefined;
  return () => {
    for (const folder of args) workspace.makeFolder(resolve(step.cwd, folder));
    return [];
  };
}

function actionFor([program = '', ...args]: string[], context: StandInContext): Action | undefined {
  const { workspace, step } = context;
  const name = basename(program);
  const [first = '', second = ''] = args;
  if (LINTERS.has(name) && !context.isInstalled(program)) {
    return () => {
      const hint = 'It only checks the sources, so the app is the same. Install it to have it run.';
      context.warn({ message: `${name} is not installed, so this step is skipped.`, where: step.where, hint });
      return [];
    };
  }
  if (name === 'uglifyjs' && !context.isInstalled(program)) return withoutUglify(args, context);
  if (program === 'cmake' && first === '-E') return cmakeTool(args.slice(1), context);
  if (args.some(isFlag)) return undefined;
  if (program === 'cat' && args.length > 0) return () => concatenate(args, context);
  if (program === 'echo' && !args.join().includes('\\')) return () => [{ bytes: Buffer.from(`${args.join(' ')}\n`) }];
  if (program !== 'cp' || args.length !== 2) return undefined;
  return () => {
    const target = workspace.isFolder(resolve(step.cwd, second)) ? join(second, basename(first)) : second;
    return writeTo(target, concatenate([first], context), context);
  };
}

/**
 * Runs commands without a process, if all are of the few that old build scripts rely on: Windows has no `cat`, and
 * few machines still have their linters. Gives what they print, or undefined when a real shell is needed.
 */
export function runStandIns(commands: SimpleCommand[], context: StandInContext): Draft['parts'] | undefined {
  const actions = commands.map(({ words }) => actionFor(words, context));
  if (!actions.every((action) => action !== undefined)) return undefined;
  return actions.flatMap((action, at) => {
    const output = commands[at]?.output;
    return output ? writeTo(output.file, action(), context, output.append) : action();
  });
}
