import { spawn } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { scratchFolder } from './files.js';

const PEBBLE = fileURLToPath(new URL('../../bin/pebble.js', import.meta.url));
const TIME_LIMIT_MS = 120_000;

// One state folder for a test file, and none of the developer's own variables or SDKs.
const home = scratchFolder();
const inherited = Object.entries(process.env).filter(
  ([name]) => !/^(PEBBLE_|CP_|XDG_|NODE_TEST|CFLAGS$|DISPLAY$|BROWSER$|FORCE_COLOR$)/.test(name),
);
const baseEnv = { ...Object.fromEntries(inherited), HOME: home, PEBBLE_HOME: `${home}/pebble-home` };

export interface RunOptions {
  cwd?: string;
  env?: Record<string, string | undefined>;
  input?: string | Buffer;
}

/** Starts the built `pebble` command, for tests that talk to it while it runs. */
export function startPebble(args: string[], { cwd = home, env, input }: RunOptions = {}) {
  const child = spawn(process.execPath, [PEBBLE, ...args], {
    cwd,
    env: { ...baseEnv, ...env },
    timeout: TIME_LIMIT_MS,
  });
  const seen = { stdout: '', stderr: '', output: '' };
  for (const stream of ['stdout', 'stderr'] as const) {
    child[stream].setEncoding('utf8').on('data', (text) => {
      seen[stream] += text;
      seen.output += text;
      child.emit('output');
    });
  }
  if (input !== undefined) child.stdin.end(input);
  const finished = new Promise<typeof seen & { code: number | null }>((resolve) => {
    child.on('close', (code) => resolve({ ...seen, code }));
  });

  return {
    child,
    seen,
    finished,
    /** Resolves once either stream has printed `pattern`. */
    waitFor(pattern: RegExp) {
      return new Promise<RegExpMatchArray>((resolve, reject) => {
        const look = () => {
          const match = seen.output.match(pattern);
          if (match) resolve(match);
        };
        child.on('output', look);
        look();
        finished.then(() => reject(new Error(`pebble ${args.join(' ')} never printed ${pattern}:\n${seen.output}`)));
      });
    },
    /** Presses Ctrl-C. */
    interrupt() {
      child.kill('SIGINT');
      return finished;
    },
  };
}

/** Runs the built `pebble` command to its end. */
export function pebble(args: string[], options: RunOptions = {}) {
  return startPebble(args, { input: '', ...options }).finished;
}
