import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { messageOf, PebbleError } from '../../errors.js';
import { bunzip2 } from '../../formats/bzip2.js';
import { platformNamed } from '../../platforms.js';
import { sdkPlatformFiles } from '../../sdk/official.js';
import { readBytes, writeAtomically } from '../../system/files.js';
import type { QemuPlan } from '../plan.js';
import { PROGRAM_FLASH, STORAGE_FLASH } from './arguments.js';

/** Twice the largest flash chip. */
const MAX_FLASH_BYTES = 128 * 1024 * 1024;

function unpack(file: string, sdkVersion: string): Buffer {
  const packed = readBytes(file);
  try {
    return bunzip2(packed, MAX_FLASH_BYTES);
  } catch (error) {
    throw new PebbleError(messageOf(error), { where: { file }, hint: `Install SDK ${sdkVersion} again.` });
  }
}

/** QEMU writes to both flash chips, so it gets copies and the SDK stays as it is. The storage is kept between runs. */
export function prepareFlash(plan: QemuPlan, dataFolder: string): void {
  const { microFlash, spiFlash } = sdkPlatformFiles(plan.sdk, platformNamed(plan.platform));
  writeAtomically(join(dataFolder, PROGRAM_FLASH), readBytes(microFlash));
  const storage = join(dataFolder, STORAGE_FLASH);
  if (!existsSync(storage)) writeAtomically(storage, unpack(spiFlash, plan.sdk.version));
}
