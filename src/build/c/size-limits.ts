import type { Platform } from '../../platforms.js';
import type { BinaryKind } from '../paths.js';
import type { Diagnostic } from './diagnostics.js';
import type { ProgramImage } from './image.js';

/** The header has 16 bits for a size, and the image is padded to whole words. */
const HEADER_LIMIT = 0xfffc;
const RELOCATION_SIZE = 4;

const count = (bytes: number) => `${bytes.toLocaleString('en-US')} byte${bytes === 1 ? '' : 's'}`;

export function memoryOf(platform: Platform, kind: BinaryKind): number {
  return kind === 'app' ? platform.limits.appMemory : platform.limits.workerMemory;
}

function tooBig(platform: Platform, kind: BinaryKind, excess: number, reason: string): Diagnostic {
  return {
    severity: 'error',
    message: `The ${kind} is ${count(excess)} too big for ${platform.name} (${platform.watches}): ${reason}.`,
    hint: `\`pebble analyze-size --platform ${platform.name}\` shows what takes the room. Large tables can be resources.
To do without this watch, take it out of "targetPlatforms".`,
  };
}

export function checkMemory(size: number, platform: Platform, kind: BinaryKind): Diagnostic | undefined {
  const limit = Math.min(memoryOf(platform, kind), HEADER_LIMIT);
  if (size <= limit) return undefined;
  return tooBig(platform, kind, size - limit, `its code and data take ${count(size)}, and ${count(limit)} fit`);
}

/** The loader reads the image and its relocations into the app's memory together. */
export function checkFileSize(program: ProgramImage, platform: Platform, kind: BinaryKind): Diagnostic | undefined {
  const size = program.image.length + RELOCATION_SIZE * program.relocations.length;
  const limit = Math.min(memoryOf(platform, kind), platform.limits.binary);
  if (size <= limit) return undefined;
  const reason = `with its table of ${program.relocations.length} pointers it takes ${count(size)}, and ${count(limit)} fit`;
  return tooBig(platform, kind, size - limit, reason);
}
