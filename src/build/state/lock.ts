import { randomUUID } from 'node:crypto';
import { mkdirSync, readdirSync, rmSync, utimesSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { errorCode, PebbleError } from '../../errors.js';
import { explainFileError } from '../../system/files.js';
import { isRunning } from '../../system/process-alive.js';
import { stateFolder } from '../paths.js';
import { statOrNothing } from './stamps.js';

const CLAIM = /^lock-(\d+)-/;
const HEARTBEAT_MS = 2000;
/**
 * A claim that goes this long without a heartbeat is a dead build's, whose process id has been given to another.
 * It is generous, because there are no heartbeats while a project's own command runs.
 */
const ABANDONED_MS = 5 * 60_000;
const WAIT_LIMIT_MINUTES = 10;

/** In a container every run may have the same process id, so our own id proves nothing. */
const OWN_MARK = `lock-${process.pid}-${randomUUID()}`;
let claimsMade = 0;

export function isLockClaim(name: string): boolean {
  return CLAIM.test(name);
}

/** The process that has another live claim in the folder. Dead ones are cleared away. */
function rival(folder: string, own: string): number | undefined {
  for (const name of readdirSync(folder)) {
    const pid = Number(CLAIM.exec(name)?.[1]);
    const path = join(folder, name);
    if (!pid || path === own) continue;
    const isAlive = pid === process.pid ? name.startsWith(OWN_MARK) : isRunning(pid);
    if (isAlive && Date.now() - (statOrNothing(path)?.mtimeMs ?? 0) < ABANDONED_MS) return pid;
    rmSync(path, { force: true });
  }
  return undefined;
}

/** Claims first and looks second, so of two that try at once, at least one sees the other and steps back. */
function tryClaim(folder: string, claim: string, retries = 3): number | undefined {
  try {
    mkdirSync(folder, { recursive: true });
    writeFileSync(claim, '');
    const pid = rival(folder, claim);
    if (pid) rmSync(claim, { force: true });
    return pid;
  } catch (error) {
    // `pebble clean` removes the folder as it ends.
    if (errorCode(error) === 'ENOENT' && retries > 0) return tryClaim(folder, claim, retries - 1);
    if (statOrNothing(dirname(folder))?.isFile()) {
      const where = { file: dirname(folder) };
      throw new PebbleError('This file has the name that the build folder needs.', { where, hint: 'Rename it.' });
    }
    throw explainFileError(error, 'write in', folder);
  }
}

/** Runs `work` while no other build or clean of this project runs. A killed one never leaves it locked. */
export async function withBuildLock<T>(root: string, onWait: () => void, work: () => Promise<T> | T): Promise<T> {
  const folder = stateFolder(root);
  const claim = join(folder, `${OWN_MARK}-${claimsMade++}`);
  const deadline = Date.now() + WAIT_LIMIT_MINUTES * 60_000;
  for (let tries = 0; ; tries++) {
    const holder = tryClaim(folder, claim);
    if (holder === undefined) break;
    if (tries === 2) onWait();
    if (Date.now() > deadline) {
      throw new PebbleError(`Another build of this project has run for over ${WAIT_LIMIT_MINUTES} minutes.`, {
        hint: `Stop it (process ${holder}), then try again.`,
      });
    }
    await sleep(20 + Math.random() * 60);
  }
  const heartbeat = setInterval(() => {
    if (statOrNothing(claim)) utimesSync(claim, new Date(), new Date());
  }, HEARTBEAT_MS).unref();
  try {
    return await work();
  } finally {
    clearInterval(heartbeat);
    rmSync(claim, { force: true });
  }
}
