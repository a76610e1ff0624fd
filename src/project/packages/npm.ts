import { spawn } from 'node:child_process';
import { dirname, join } from 'node:path';
import { PebbleError } from '../../errors.js';
import { findProgram } from '../../system/find-program.js';

const UNATTENDED_LIMIT_MINUTES = 10;
const KEPT_OUTPUT = 4 * 1024 * 1024;

/** A package's install scripts could run anything, and no Pebble package needs one. */
export const QUIET_AND_SCRIPTLESS = ['--ignore-scripts', '--no-audit', '--no-fund', '--no-update-notifier'];

export interface NpmCall {
  args: readonly string[];
  cwd: string;
  /** What is being done, such as "install pebble-clay". */
  purpose: string;
  /** npm gets the terminal, and all the time that its user needs. Otherwise its output shows only if it fails. */
  attended?: boolean;
}

function npmCommand(): [string, ...string[]] {
  const npm = findProgram('npm');
  if (!npm) {
    throw new PebbleError('Packages need npm, which is not on the PATH.', {
      hint: 'It comes with Node from nodejs.org. On Debian and Ubuntu: sudo apt-get install npm',
    });
  }
  // A .cmd file could only be run through a shell, which would read meaning into the arguments.
  if (npm.endsWith('.cmd')) return [process.execPath, join(dirname(npm), 'node_modules', 'npm', 'bin', 'npm-cli.js')];
  return [npm];
}

function explanation(output: string): string {
  const lines = output.split('\n').filter((line) => /\S/.test(line.replace(/^npm (error|ERR!)/, '')));
  const errors = lines.filter((line) => /^npm (error|ERR!)/.test(line) && !line.includes('A complete log'));
  return (errors.length > 0 ? errors : lines).slice(0, 8).join('\n');
}

/** Gives what npm printed, unless that went to the terminal. */
export function runNpm({ args, cwd, purpose, attended }: NpmCall): Promise<string> {
  const [program, ...leading] = npmCommand();
  const child = spawn(program, [...leading, ...args], {
    cwd,
    stdio: attended ? 'inherit' : ['ignore', 'pipe', 'pipe'],
    timeout: attended ? undefined : UNATTENDED_LIMIT_MINUTES * 60_000,
  });
  let output = '';
  for (const stream of [child.stdout, child.stderr]) {
    stream?.on('data', (chunk) => {
      output = (output + chunk).slice(-KEPT_OUTPUT);
    });
  }
  return new Promise((resolve, reject) => {
    const fail = (hint: string) => reject(new PebbleError(`npm could not ${purpose}.`, { hint }));
    child.on('error', (error) => fail(error.message));
    child.on('close', (code) => {
      if (code === 0) resolve(output);
      else if (child.killed) fail(`It was stopped after ${UNATTENDED_LIMIT_MINUTES} minutes. Check the network.`);
      else fail(attended ? 'Its own message is above.' : explanation(output));
    });
  });
}
