import { readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { isRunning } from './process-alive.js';

/** Clears away what killed processes left in a folder: entries named `prefix`, a process id, and then `ending`. */
export function removeAbandoned(folder: string, prefix: string, ending: RegExp): void {
  try {
    for (const name of readdirSync(folder).filter((each) => each.startsWith(prefix))) {
      const [, pid, rest = ''] = /^(\d+)(.*)$/.exec(name.slice(prefix.length)) ?? [];
      if (!pid || !ending.test(rest) || isRunning(Number(pid))) continue;
      rmSync(join(folder, name), { recursive: true, force: true, maxRetries: 3 });
    }
  } catch {
    // Litter does no harm, and may be another user's.
  }
}
