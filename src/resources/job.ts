import type { Warn } from '../errors.js';
import type { MediaEntry } from '../formats/media.js';
import type { Platform } from '../platforms.js';
import { choiceHint } from '../system/suggest.js';
import { FieldError } from './findings.js';
import type { MaskColor } from './ids.js';
import type { SourceFile, SourceFiles } from './source-files.js';

/** One resource, wanted for one platform. */
export interface JobRequest {
  entry: MediaEntry;
  mask?: MaskColor;
  platform: Platform;
  /** The chosen variant of the entry's file. */
  path: string;
  /** The resources folder. */
  folder: string;
  sources: SourceFiles;
  warn: Warn;
}

/** A conversion, described without loading its converter. Equal files and settings must give equal bytes. */
export interface Job {
  files: readonly SourceFile[];
  /** All else that the result depends on, as JSON. Absent when the file is used as it is. */
  settings?: object;
  run(warn: Warn): Promise<Buffer>;
  /** Throws if the result, which platforms share, does not suit this one. */
  check?(data: Buffer): void;
}

export function copyJob({ path, sources }: JobRequest): Job {
  const file = sources.read(path);
  return { files: [file], run: async () => file.bytes };
}

/** The choice that a field names, in any letter case. */
export function choiceField<Choice extends string>(
  entry: MediaEntry,
  field: keyof MediaEntry,
  choices: readonly Choice[],
): Choice | undefined {
  if (entry[field] === undefined) return undefined;
  const typed = String(entry[field]);
  const choice = choices.find((known) => known.toLowerCase() === typed.toLowerCase());
  if (!choice) throw new FieldError(field, `"${typed}" is not a valid ${field}.`, choiceHint(typed, choices));
  return choice;
}

export function integerField(
  entry: MediaEntry,
  field: keyof MediaEntry,
  lowest: number,
  highest: number,
): number | undefined {
  const value = entry[field];
  if (value === undefined) return undefined;
  if (typeof value === 'number' && Number.isInteger(value) && value >= lowest && value <= highest) return value;
  const hint = `Give a whole number from ${lowest} to ${highest}.`;
  throw new FieldError(field, `${JSON.stringify(value)} is not a valid ${field}.`, hint);
}
