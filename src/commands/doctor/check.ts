import { execFile } from 'node:child_process';
import { messageOf, PebbleError, problemsOf } from '../../errors.js';

const PROGRAM_LIMIT_SECONDS = 30;

export interface Check {
  name: string;
  /** What is lost when it fails. Without this, a failure is a fault in the set-up. */
  onlyFor?: string;
  /** Says what it found, or throws what is wrong. Undefined means that there is nothing to say. */
  run(): Promise<string | undefined> | string | undefined;
}

export interface Finding {
  name: string;
  status: 'ok' | 'note' | 'problem';
  detail: string;
  hint?: string;
}

export async function runCheck({ name, onlyFor, run }: Check): Promise<Finding | undefined> {
  try {
    const detail = await run();
    return detail === undefined ? undefined : { name, status: 'ok', detail };
  } catch (error) {
    const [problem] = error instanceof PebbleError ? problemsOf(error) : [];
    const place = problem?.where && [problem.where.file, problem.where.line].filter(Boolean).join(':');
    const parts = [
      place && `${place}:`,
      problem?.message ?? messageOf(error),
      onlyFor && `Needed only for ${onlyFor}.`,
    ];
    return { name, status: onlyFor ? 'note' : 'problem', detail: parts.filter(Boolean).join(' '), hint: problem?.hint };
  }
}

/** What a program prints. If it fails, the error has its own explanation, such as the library that it lacks. */
export function outputOf(program: string, args: string[], hint: string, cwd?: string): Promise<string> {
  const options = { cwd, timeout: PROGRAM_LIMIT_SECONDS * 1000, killSignal: 'SIGKILL', windowsHide: true } as const;
  return new Promise((resolve, reject) => {
    const child = execFile(program, args, options, (error, stdout, stderr) => {
      if (!error) return resolve(stdout.trim());
      const lines = stderr.trim().split('\n');
      const complaint = lines.find((line) => /error|cannot|not (found|loaded)/i.test(line)) ?? lines[0];
      const reason = error.killed ? `it did not end within ${PROGRAM_LIMIT_SECONDS} s` : complaint || error.message;
      reject(new PebbleError(`${program} does not work: ${reason.trim()}`, { hint }));
    });
    child.stdin?.end();
  });
}
