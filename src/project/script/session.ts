import { spawnSync } from 'node:child_process';
import { delimiter, join, resolve } from 'node:path';
import { errorCode, type Problem } from '../../errors.js';
import { findProgram, isExecutable } from '../../system/find-program.js';
import { globPaths } from '../glob.js';
import type { LoadOptions, Manifest, ShellStep } from '../project.js';
import { ScriptStop } from './limits.js';
import { shellQuote, simpleCommands } from './shell-words.js';
import { runStandIns } from './stand-ins.js';
import { type Draft, Workspace } from './workspace.js';

const STEP_MINUTES = 30;
const MAX_CAPTURED_BYTES = 64 * 1024 * 1024;
export const NOT_FOUND_STATUS = 127;

export interface StepOptions {
  /** The streams to collect. The others go to this process's own. */
  capture?: { stdout?: boolean; stderr?: boolean };
  input?: string;
  env?: NodeJS.ProcessEnv;
}

export interface StepResult {
  status: number;
  stdout: Draft['parts'];
  stderr: string;
}

export interface SessionOptions extends LoadOptions {
  /** Takes each real command in place of running it. It may throw to end the evaluation. */
  intercept?(step: ShellStep, options: StepOptions): void;
}

export function commandText({ command }: Pick<ShellStep, 'command'>): string {
  return typeof command === 'string' ? command : command.map(shellQuote).join(' ');
}

export function outputOf({ stdout }: StepResult): string {
  return Buffer.concat(stdout.map(({ bytes }) => bytes)).toString();
}

export function stepFailure(step: ShellStep, { status, stderr }: StepResult): ScriptStop {
  const reason = status === NOT_FOUND_STATUS ? 'needs a program that is not installed' : `failed with status ${status}`;
  const advice = `Run it in ${step.cwd} to see why. If its failure is harmless, end it with \`|| true\`.`;
  return new ScriptStop(`\`${commandText(step).slice(0, 200)}\` ${reason}.`, `${stderr.slice(-2000)}${advice}`);
}

/** One evaluation of a build script: its files, its environment and its commands. */
export class Session {
  readonly workspace: Workspace;
  readonly root: string;
  ranCommand = false;
  /** Set once a command has been intercepted, after which a missing file may be one that it would have made. */
  skippedCommand = false;
  /** What the script took into account besides the files that it builds, for whoever translates it. */
  readonly dataFiles = new Set<string>();
  readonly optionNames = new Set<string>();
  /** What the script wants done once the bundle is written. */
  readonly afterBuild: (() => unknown)[] = [];
  private readonly warned = new Set<string>();

  constructor(
    readonly manifest: Manifest,
    public options: SessionOptions,
  ) {
    this.workspace = new Workspace(manifest, { ...(options.env ?? process.env) });
    this.root = manifest.root;
  }

  /** Scripts loop over the platforms, so the same warning would come seven times. */
  warn(warning: Problem): void {
    const key = `${warning.where?.line}:${warning.message}`;
    if (!this.warned.has(key)) this.options.warn(warning);
    this.warned.add(key);
  }

  print(text: string): void {
    if (text) this.options.onMessage?.(text.replace(/\n$/, ''));
  }

  private programFolders(): string[] {
    const path = this.workspace.variable('PATH') ?? this.workspace.variable('Path') ?? '';
    const extra = this.workspace.variable('PEBBLE_EXTRA_PATH') ?? '';
    return [...`${extra}${delimiter}${path}`.split(delimiter).filter(Boolean), join(this.root, 'node_modules/.bin')];
  }

  findProgram(name: string, cwd = this.root): string | undefined {
    // A program may be installed at any time, with no change to the project.
    this.workspace.markVolatile();
    if (!/[/\\]/.test(name)) return findProgram(name, this.programFolders());
    return isExecutable(resolve(cwd, name)) ? resolve(cwd, name) : undefined;
  }

  private spawn(step: ShellStep, { capture = {}, input, env = this.workspace.env }: StepOptions): StepResult {
    const [name = '', ...args] = typeof step.command === 'string' ? [] : step.command;
    const program = name && this.findProgram(name, step.cwd);
    if (program === undefined) return { status: NOT_FOUND_STATUS, stdout: [], stderr: '' };
    // Windows starts npm and its like only through the shell.
    const shell = !program || /\.(cmd|bat)$/i.test(program);
    const result = spawnSync(shell ? commandText(step) : program, shell ? [] : args, {
      shell,
      input,
      cwd: step.cwd,
      env: { ...env, PATH: [env.PATH, ...this.programFolders()].filter(Boolean).join(delimiter) },
      stdio: [input === undefined ? 'ignore' : 'pipe', capture.stdout ? 'pipe' : 2, capture.stderr ? 'pipe' : 2],
      timeout: STEP_MINUTES * 60_000,
      maxBuffer: MAX_CAPTURED_BYTES,
    });
    if (result.status === null) {
      const timedOut = errorCode(result.error) === 'ETIMEDOUT';
      const reason = timedOut
        ? `ran for over ${STEP_MINUTES} minutes`
        : `was stopped (${errorCode(result.error) ?? result.signal})`;
      throw new ScriptStop(`\`${commandText(step).slice(0, 200)}\` ${reason}.`, `Run it in ${step.cwd} to see why.`);
    }
    const stdout = result.stdout ? [{ bytes: result.stdout }] : [];
    return { status: result.status, stdout, stderr: result.stderr?.toString() ?? '' };
  }

  run(step: ShellStep, options: StepOptions = {}): StepResult {
    const { workspace } = this;
    const expand = (pattern: string) => {
      const found = globPaths(workspace, step.cwd, pattern.replace(/\*+/g, '*'), { exclude: ['**/.*'] });
      return found.length > 0 ? found : [pattern];
    };
    const simple =
      typeof step.command === 'string' ? simpleCommands(step.command, expand) : [{ words: [...step.command] }];
    const isInstalled = (program: string) => this.findProgram(program, step.cwd) !== undefined;
    const stdout =
      simple && runStandIns(simple, { workspace, step, isInstalled, warn: (warning) => this.warn(warning) });
    if (stdout) {
      const result = { status: 0, stdout, stderr: '' };
      if (!options.capture?.stdout) this.print(outputOf(result));
      return result;
    }
    this.ranCommand = true;
    workspace.markVolatile();
    if (this.options.intercept) {
      this.options.intercept(step, options);
      this.skippedCommand = true;
      return { status: 0, stdout: [], stderr: '' };
    }
    workspace.flush({ withFolders: true });
    this.options.onStep?.(step);
    return this.spawn(step, options);
  }

  /** Runs a command whose failure nothing would notice. Going on could build from stale or missing files. */
  runOrStop(step: ShellStep, options: StepOptions = {}): StepResult {
    const result = this.run(step, options);
    if (result.status !== 0) throw stepFailure(step, result);
    return result;
  }
}
