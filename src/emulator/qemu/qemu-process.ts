import { type ChildProcessWithoutNullStreams, execFile, spawn } from 'node:child_process';
import { delimiter, join } from 'node:path';
import { createInterface } from 'node:readline';
import { PebbleError } from '../../errors.js';
import type { QemuPlan } from '../plan.js';

const VERSION_LIMIT_MS = 10_000;
const EXIT_LIMIT_MS = 2000;
const LINES_KEPT = 8;

function environmentFor({ sdk }: QemuPlan): NodeJS.ProcessEnv {
  if (process.platform !== 'darwin') return process.env;
  // The SDK's QEMU must load the libraries that came with it, not Homebrew's.
  const folders = [join(sdk.folder, 'toolchain', 'lib'), process.env.DYLD_LIBRARY_PATH];
  return { ...process.env, DYLD_LIBRARY_PATH: folders.filter(Boolean).join(delimiter) };
}

/** 0 when it will not say. Whatever is wrong with it then shows when it is started. */
export function qemuMajorVersion(plan: QemuPlan): Promise<number> {
  const options = { env: environmentFor(plan), timeout: VERSION_LIMIT_MS, killSignal: 'SIGKILL' } as const;
  return new Promise((resolve) => {
    execFile(plan.program, ['--version'], options, (_, text) => resolve(Number(/version (\d+)/.exec(text)?.[1] ?? 0)));
  });
}

/** One QEMU, which never outlives an orderly end of this process. */
export class QemuProcess {
  readonly child: ChildProcessWithoutNullStreams;
  /** Resolves when it has ended for any reason, with the words for it. */
  readonly ended: Promise<PebbleError>;
  private lastLines: string[] = [];

  constructor(plan: QemuPlan, args: string[], folder: string, onLine: (line: string) => void) {
    this.child = spawn(plan.program, args, { cwd: folder, env: environmentFor(plan) });
    const kill = (): void => void this.child.kill('SIGKILL');
    process.on('exit', kill);
    createInterface(this.child.stderr).on('line', (line) => {
      if (line.trim()) this.lastLines = [...this.lastLines, line].slice(-LINES_KEPT);
      onLine(line);
    });
    this.ended = new Promise<string>((resolve) => {
      this.child.on('error', (error) => resolve(`could not be started (${error.message})`));
      this.child.on('close', (code, signal) => resolve(signal ? `was ended by ${signal}` : `exited with code ${code}`));
    }).then((how) => {
      process.off('exit', kill);
      const said = this.lastLines.length > 0 ? ` Its last lines:\n    ${this.lastLines.join('\n    ')}` : '';
      return new PebbleError(`QEMU ${how}.${said}`, {
        hint: 'If this keeps happening, run `pebble wipe`, or use --engine builtin.',
      });
    });
  }

  /** Asks first, so that QEMU can finish writing the flash. */
  async stop(): Promise<void> {
    this.child.kill('SIGTERM');
    const insist = setTimeout(() => this.child.kill('SIGKILL'), EXIT_LIMIT_MS);
    await this.ended;
    clearTimeout(insist);
  }
}
