import { BITMAP_FORMATS } from '../../formats/bitmap.js';
import type { MediaEntry } from '../../formats/media.js';
import type { Platform } from '../../platforms.js';
import { FieldError } from '../findings.js';
import type { MaskColor } from '../ids.js';
import { choiceField, type Job, type JobRequest } from '../job.js';

const MEMORY_FORMATS = ['Smallest', 'SmallestPalette', ...BITMAP_FORMATS] as const;
const STORAGE_FOR = { memory: 'pbi', storage: 'png' } as const;
/** With less app memory, a watch cannot spare the room to unpack a PNG. */
const PNG_MIN_APP_MEMORY = 32 * 1024;

export type MemoryFormat = (typeof MEMORY_FORMATS)[number];

export type BitmapSettings =
  /** A 1Bit PBI whose set bits are the pixels of one colour. */
  | { output: 'mask'; mask: MaskColor; crop: boolean }
  | { output: 'pbi'; color: boolean; format: MemoryFormat; crop: boolean }
  | { output: 'png'; color: boolean; format: MemoryFormat };

function bitmapJob({ path, sources }: JobRequest, settings: BitmapSettings): Job {
  const file = sources.read(path);
  return {
    files: [file],
    settings,
    run: async (warn) => (await import('./convert.js')).convertBitmap(file.bytes, settings, warn),
  };
}

function storageFormat(entry: MediaEntry, format: MemoryFormat, platform: Platform): 'pbi' | 'png' {
  const asked = choiceField(entry, 'storageFormat', ['pbi', 'png']);
  const optimization = choiceField(entry, 'spaceOptimization', ['memory', 'storage']);
  const implied = optimization && STORAGE_FOR[optimization];
  if (asked && implied && asked !== implied) {
    const message = `storageFormat "${asked}" cannot be combined with spaceOptimization "${optimization}", which means ${implied}.`;
    throw new FieldError('storageFormat', message, 'Remove one of the two.');
  }
  if (asked === 'png' && format === '1Bit') {
    const message = 'storageFormat "png" cannot be combined with memoryFormat "1Bit".';
    throw new FieldError('storageFormat', message, 'Use "1BitPalette", or remove storageFormat.');
  }
  return asked ?? implied ?? (platform.limits.appMemory < PNG_MIN_APP_MEMORY ? 'pbi' : 'png');
}

export function planBitmap(request: JobRequest): Job {
  const { entry, platform } = request;
  const { color } = platform;
  const format = choiceField(entry, 'memoryFormat', MEMORY_FORMATS) ?? 'Smallest';
  const storage = storageFormat(entry, format, platform);
  if (format === '1Bit') return bitmapJob(request, { output: 'mask', mask: 'white', crop: false });
  if (!color && (format === '4BitPalette' || format === '8Bit')) {
    const hint = 'Use "Smallest", or leave those watches out with "targetPlatforms".';
    throw new FieldError('memoryFormat', `A black-and-white watch cannot draw memoryFormat "${format}".`, hint);
  }
  if (storage === 'pbi') return bitmapJob(request, { output: 'pbi', color, format, crop: false });
  return bitmapJob(request, { output: 'png', color, format });
}

export function planPng(request: JobRequest): Job {
  return bitmapJob(request, { output: 'png', color: request.platform.color, format: 'Smallest' });
}

/** For `pbi`, and for each half of a `png-trans`. */
export function planMask(request: JobRequest): Job {
  return bitmapJob(request, { output: 'mask', mask: request.mask ?? 'white', crop: true });
}

export function planPbi8(request: JobRequest): Job {
  if (!request.platform.color) return planMask(request);
  return bitmapJob(request, { output: 'pbi', color: true, format: 'Smallest', crop: true });
}
