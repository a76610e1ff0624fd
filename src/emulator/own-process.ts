import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';

const QUERY_LIMIT_MS = 10_000;
const EXIT_LIMIT_MS = 3000;
const EXIT_POLL_MS = 20;

export function exists(pid: number): boolean {
  try {
    // Signal 0 only asks.
    return process.kill(pid, 0);
  } catch {
    return false;
  }
}

function commandLineOf(pid: number): string {
  const output = (program: string, ...args: string[]): string =>
    execFileSync(program, args, { encoding: 'utf8', timeout: QUERY_LIMIT_MS, stdio: 'pipe', windowsHide: true });
  try {
    if (process.platform === 'linux') return readFileSync(`/proc/${pid}/cmdline`, 'utf8');
    if (process.platform !== 'win32') return output('ps', '-ww', '-o', 'command=', '-p', String(pid));
    const query = `(Get-CimInstance Win32_Process -Filter 'ProcessId=${pid}').CommandLine`;
    return output('powershell', '-NoProfile', '-Command', query);
  } catch {
    return '';
  }
}

/** Process ids are reused, so a process is ours only if it was started with our marker. */
export function isOurs(pid: number | undefined, marker: string): pid is number {
  return pid !== undefined && exists(pid) && commandLineOf(pid).includes(marker);
}

/** Whether the process ended in time. One that is not our child sends no news, so it is looked at. */
export async function awaitExit(pid: number | undefined, marker: string): Promise<boolean> {
  const deadline = performance.now() + EXIT_LIMIT_MS;
  while (isOurs(pid, marker)) {
    if (performance.now() > deadline) return false;
    await sleep(EXIT_POLL_MS);
  }
  return true;
}

/** Kills a process if it is ours, and says whether it was. */
export async function killIfOurs(pid: number | undefined, marker: string): Promise<boolean> {
  if (!isOurs(pid, marker)) return false;
  try {
    process.kill(pid, 'SIGKILL');
  } catch {
    // It ended by itself in the meantime.
  }
  await awaitExit(pid, marker);
  return true;
}
