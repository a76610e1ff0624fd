import { dirname, extname, resolve } from 'node:path';
import { PebbleError, type Problem, UsageError, type Warn } from '../errors.js';
import type { MediaEntry } from '../formats/media.js';
import type { Platform } from '../platforms.js';
import { JobRunner } from './job-runner.js';
import { SourceFiles } from './source-files.js';
import { plannerFor } from './types.js';

const TYPES_BY_ENDING = new Map([
  ['.svg', 'pdc'],
  ['.gif', 'apng'],
  ['.png', 'bitmap'],
  ['.ttf', 'font'],
  ['.otf', 'font'],
  ['.bdf', 'font'],
]);

export type FileOptions = Omit<MediaEntry, 'type' | 'name' | 'file'>;

/** The resource type that converts a file or folder, judged by its name. */
export function typeOfSource(path: string): string {
  const sources = new SourceFiles();
  const type = sources.isFolder(path) ? 'pdc' : TYPES_BY_ENDING.get(extname(path).toLowerCase());
  if (type) return type;
  if (!sources.exists(path)) throw new PebbleError(`${path} does not exist.`, { hint: 'Check the path.' });
  throw new UsageError(`There is no conversion for ${path}.`, {
    hint: `Give a folder of SVG frames, or a file that ends in one of ${[...TYPES_BY_ENDING.keys()].join(', ')}.`,
  });
}

/** Converts one file outside any project, as a media entry with these options would be. */
export async function convertFile(file: string, options: FileOptions, platform: Platform, warn: Warn): Promise<Buffer> {
  const entry: MediaEntry = { ...options, type: typeOfSource(file), name: '', file };
  const path = resolve(file);
  const located = ({ message, hint, where = { file: path } }: Problem): Problem => ({ message, hint, where });
  const request = { entry, platform, path, folder: dirname(path), sources: new SourceFiles() };
  const report: Warn = (warning) => warn(located(warning));
  try {
    return await new JobRunner().run(plannerFor(entry.type)({ ...request, warn: report }), report);
  } catch (error) {
    throw error instanceof PebbleError ? new PebbleError(error.message, located(error)) : error;
  }
}
