import { mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { resolveSetting, saveSetting } from '../../config/settings.js';
import { PebbleError } from '../../errors.js';
import { removeAbandoned } from '../../system/abandoned.js';
import { explainFileError, renamePatiently } from '../../system/files.js';
import { type OfficialSdk, ownSdksFolder } from '../official.js';

const WORK_PREFIX = '.work-';

function makeWorkFolder(): string {
  const parent = ownSdksFolder();
  try {
    mkdirSync(parent, { recursive: true });
    removeAbandoned(parent, WORK_PREFIX, /^-/);
    return mkdtempSync(join(parent, `${WORK_PREFIX}${process.pid}-`));
  } catch (error) {
    throw explainFileError(error, 'write in', parent);
  }
}

/**
 * Lends a hidden folder beside the installed SDKs, so that one rename moves a whole SDK in or out.
 * Folders that killed processes left behind are cleared away first.
 */
export async function withWorkFolder<T>(work: (folder: string) => Promise<T> | T): Promise<T> {
  const folder = makeWorkFolder();
  try {
    return await work(folder);
  } finally {
    rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
  }
}

export async function uninstallSdk({ version, folder, installedBy }: OfficialSdk): Promise<void> {
  if (installedBy !== 'us') {
    throw new PebbleError(`SDK ${version} belongs to the official Pebble tool, whose files are never changed.`, {
      hint: `Uninstall it with that tool, or delete ${folder}`,
    });
  }
  await withWorkFolder((work) => renamePatiently(folder, join(work, 'removed')));
  const active = resolveSetting('active-sdk');
  if (active?.source === 'settings' && active.value === version) saveSetting('active-sdk', undefined);
}
