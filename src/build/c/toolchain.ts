import { existsSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { basename, delimiter, dirname, join } from 'node:path';
import { PebbleError } from '../../errors.js';
import { type Compiler, findCompiler } from '../../sdk/compiler.js';
import { compilerInstallHint } from '../../sdk/install-command.js';
import type { OfficialSdk } from '../../sdk/official.js';
import type { BuildContext } from '../context.js';
import type { BuildEvent } from '../types.js';
import { type Ending, Launcher } from './launcher.js';

export const CPU_FLAGS = ['-mcpu=cortex-m3', '-mthumb'];
/** The environment variables that change what gcc makes. */
export const COMPILER_VARIABLES = ['CPATH', 'C_INCLUDE_PATH', 'LIBRARY_PATH', 'COMPILER_PATH', 'GCC_EXEC_PREFIX'];

const TIME_LIMIT_MINUTES = 5;
/** Windows refuses a command line of over 32,767 characters, and one of over 8,191 from a batch file. */
const MAX_COMMAND_LENGTH = 8000;

type Purpose = Omit<Extract<BuildEvent, { kind: 'tool' }>, 'kind' | 'command'>;

/** What the installed compiler is like. */
export interface ToolchainFacts {
  majorVersion: number;
  /** Newlib's small build where there is one: its state takes 100 bytes of RAM instead of 1,000. */
  libc: 'c_nano' | 'c';
  /** The `ld` that the compiler would run, with the folders that it would have it search. */
  linker?: { path: string; folders: readonly string[] };
  /** Changes when the compiler, its libraries or its environment do. */
  identity: string;
}

/** Runs the compiler's programs in the build folder, as many at once as there are processors. */
export class Toolchain {
  readonly compiler: Compiler;
  private freeSlots = availableParallelism();
  private readonly waiting: (() => void)[] = [];
  private readonly launcher: Launcher;

  constructor(
    private readonly context: BuildContext,
    readonly officialSdk?: OfficialSdk,
  ) {
    this.compiler = findCompiler(officialSdk);
    context.inputs.file(this.compiler.path);
    // Messages are parsed, so they must be in English. Temporary files go where a killed build's are cleared away.
    const TMPDIR = dirname(context.workspace.scratchPath(''));
    const env = { ...process.env, LC_ALL: 'C', GCC_COLORS: '', GCC_URLS: 'no', TMPDIR, TMP: TMPDIR };
    this.launcher = new Launcher({ cwd: context.workspace.folder, env, minutes: TIME_LIMIT_MINUTES });
    context.atEnd.push(() => this.launcher.close());
  }

  async run(args: readonly string[], purpose: Purpose, program = this.compiler.path): Promise<Ending> {
    if (this.freeSlots > 0) this.freeSlots--;
    else await new Promise<void>((resolve) => this.waiting.push(resolve));
    try {
      this.context.emit({ kind: 'tool', ...purpose, command: [program, ...args] });
      const ending = await this.launcher.run(program, this.shortened(args));
      if (!ending.trouble) return ending;
      throw new PebbleError(`${program} ${ending.trouble}, working on ${purpose.subject}.`, {
        hint: 'Run `pebble doctor` to check the compiler.',
      });
    } finally {
      const next = this.waiting.shift();
      if (next) next();
      else this.freeSlots++;
    }
  }

  private shortened(args: readonly string[]): readonly string[] {
    if (args.join(' ').length < MAX_COMMAND_LENGTH) return args;
    const { workspace } = this.context;
    const quoted = args.map((arg) => `"${arg.replace(/["\\]/g, '\\$&')}"`);
    return [`@${workspace.argument(workspace.scratchFile('.args', quoted.join('\n')))}`];
  }

  /** Asks the compiler about itself. */
  async probe(): Promise<ToolchainFacts> {
    const { output } = await this.run([...CPU_FLAGS, '-print-search-dirs'], {
      purpose: 'probe',
      subject: 'the compiler',
    });
    const installFolder = /^install: (.*)$/m.exec(output)?.[1];
    if (!installFolder) {
      throw new PebbleError(`${this.compiler.path} does not work as an ARM compiler. It said:\n${output.trim()}`, {
        hint: compilerInstallHint(),
      });
    }
    const listed = (kind: string) => new RegExp(`^${kind}: =?(.*)$`, 'm').exec(output)?.[1]?.split(delimiter) ?? [];
    const folders = listed('libraries').filter(existsSync);
    const ld = listed('programs')
      .map((folder) => join(folder, 'ld'))
      .find(existsSync);
    const find = (name: string) => folders.map((folder) => join(folder, `lib${name}.a`)).find(existsSync);
    const libc = find('c_nano') ? 'c_nano' : 'c';
    if (!find(libc)) {
      throw new PebbleError(`${this.compiler.path} has no C library: newlib is not installed.`, {
        hint: compilerInstallHint(),
      });
    }
    const libraries = [libc, 'm', 'gcc'].flatMap((name) => find(name) ?? []);
    const stamps = libraries.map((path) => this.context.inputs.file(path));
    const variables = COMPILER_VARIABLES.map((name) => process.env[name]);
    const identity = JSON.stringify([this.compiler.identity, installFolder, stamps, variables]);
    const linker = ld === undefined ? undefined : { path: ld, folders };
    return { majorVersion: Number.parseInt(basename(installFolder), 10), libc, linker, identity };
  }
}
