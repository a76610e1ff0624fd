import { type ChildProcessByStdio, execFile, spawn } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import type { Readable, Writable } from 'node:stream';
import { errorCode } from '../../errors.js';

const MAX_OUTPUT_BYTES = 16 * 1024 * 1024;
/** From here up, a shell's status means that the program did not start or was killed. */
const FIRST_SHELL_STATUS = 126;

/** Reads a command as one argument a line up to an empty line, runs it, and prints its status. Nothing is expanded. */
const LOOP = `while set --; do
  while IFS= read -r word || exit; [ -n "$word" ]; do set -- "$@" "$word"; done
  "$@" </dev/null 2>&1
  echo "$0 $?"
done`;

export interface Ending {
  succeeded: boolean;
  /** All that the program printed. */
  output: string;
  /** Set when it did not end by itself. */
  trouble?: string;
}

export interface LaunchOptions {
  cwd: string;
  env: NodeJS.ProcessEnv;
  minutes: number;
}

type Shell = ChildProcessByStdio<Writable, Readable, null>;

/**
 * Runs programs. Node copies its whole process for each one that it starts, which costs a tenth of a compile,
 * so where there is a `sh` a few of those stay alive and do the starting.
 */
export class Launcher {
  private readonly idle: Shell[] = [];
  private readonly marker = randomUUID();

  constructor(private readonly options: LaunchOptions) {}

  async run(program: string, args: readonly string[]): Promise<Ending> {
    const command = [program, ...args];
    const fitsLines = process.platform !== 'win32' && command.every((word) => /^[^\n\0]+$/.test(word));
    return (fitsLines && (await this.runInShell(command))) || this.runDirectly(program, args);
  }

  close(): void {
    for (const shell of this.idle.splice(0)) shell.stdin.end();
  }

  private startShell(): Shell {
    const { cwd, env } = this.options;
    const shell = spawn('/bin/sh', ['-c', LOOP, this.marker], { cwd, env, stdio: ['pipe', 'pipe', 'ignore'] });
    for (const source of [shell, shell.stdin]) source.on('error', () => {});
    shell.on('close', () => this.idle.includes(shell) && this.idle.splice(this.idle.indexOf(shell), 1));
    shell.stdout.setEncoding('utf8');
    return shell;
  }

  /** Undefined when something else than the program failed, which running it directly will get round or explain. */
  private runInShell(command: readonly string[]): Promise<Ending | undefined> {
    const shell = this.idle.pop() ?? this.startShell();
    const lastLine = new RegExp(`${this.marker} (\\d+)\n$`);
    return new Promise((resolve) => {
      let [output, tail] = ['', ''];
      const finish = (ending?: Ending): void => {
        clearTimeout(timer);
        shell.off('close', lost).stdout.off('data', take);
        resolve(ending);
      };
      const lost = (): void => finish();
      const abandon = (trouble?: string): void => {
        shell.kill();
        shell.stdout.destroy();
        finish({ succeeded: false, output, trouble });
      };
      const take = (text: string): void => {
        output += text;
        tail = (tail + text).slice(-2 * this.marker.length);
        const [line, status] = lastLine.exec(tail) ?? [];
        if (line) {
          this.idle.push(shell);
          const ending = { succeeded: status === '0', output: output.slice(0, -line.length) };
          finish(Number(status) < FIRST_SHELL_STATUS ? ending : undefined);
        } else if (output.length > MAX_OUTPUT_BYTES) abandon();
      };
      const timer = setTimeout(() => abandon(this.overdue()), this.options.minutes * 60_000);
      shell.on('close', lost).stdout.on('data', take);
      shell.stdin.write(`${command.join('\n')}\n\n`);
    });
  }

  private runDirectly(program: string, args: readonly string[]): Promise<Ending> {
    const { cwd, env, minutes } = this.options;
    const options = { cwd, env, windowsHide: true, timeout: minutes * 60_000, maxBuffer: MAX_OUTPUT_BYTES };
    return new Promise((resolve) => {
      execFile(program, args, options, (error, stdout, stderr) => {
        const ending = { succeeded: !error, output: (stdout + stderr).replaceAll('\r\n', '\n') };
        const code = errorCode(error);
        if (!error || typeof error.code === 'number' || code === 'ERR_CHILD_PROCESS_STDIO_MAXBUFFER') {
          return resolve(ending);
        }
        const stopped = error.killed ? this.overdue() : `was stopped by ${error.signal}`;
        resolve({ ...ending, trouble: code ? `could not be started (${code})` : stopped });
      }).stdin?.destroy();
    });
  }

  private overdue(): string {
    return `took over ${this.options.minutes} minutes`;
  }
}
