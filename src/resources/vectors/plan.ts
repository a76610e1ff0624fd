import { PebbleError } from '../../errors.js';
import { PLAY_FOR_EVER } from '../../formats/pdc.js';
import { integerField, type Job, type JobRequest } from '../job.js';

const DEFAULT_FRAME_MS = 33;

export interface VectorSettings {
  output: 'pdc';
  /** Warnings name the files. */
  paths: string[];
  sequence?: { frameMs: number; playCount: number };
}

/** One SVG file makes an image, and a folder of them a sequence. */
export function planVector({ entry, path, sources }: JobRequest): Job {
  const isSequence = sources.isFolder(path);
  const files = isSequence ? sources.readFrames(path, '.svg') : [sources.read(path)];
  if (files.length === 0) {
    throw new PebbleError('The folder has no .svg files.', {
      hint: 'Put one in it for each frame, numbered in order.',
    });
  }
  const frameMs = integerField(entry, 'frameDuration', 1, 0xffff) ?? DEFAULT_FRAME_MS;
  const playCount = (integerField(entry, 'playCount', 0, PLAY_FOR_EVER - 1) ?? 1) || PLAY_FOR_EVER;
  const sequence = isSequence ? { frameMs, playCount } : undefined;
  const settings: VectorSettings = { output: 'pdc', paths: files.map((file) => file.path), sequence };
  return { files, settings, run: async (warn) => (await import('./convert.js')).convertSvg(files, settings, warn) };
}
