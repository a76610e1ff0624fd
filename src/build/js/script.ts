import { SourceMap, type SourceMapping } from 'node:module';
import { sep } from 'node:path';
import { PebbleError, type SourceLocation, type Warn } from '../../errors.js';
import { decodeText } from '../../system/text.js';

const MAX_SCRIPT_MB = 8;

/** One file of JavaScript, at any stage between what its author wrote and ES5. */
export interface Script {
  file: string;
  /** As written. */
  text: string;
  code: string;
  /** From `code` back to `text`, when they differ. */
  map?: string;
}

export function isFromNpm(file: string): boolean {
  return file.split(sep).includes('node_modules');
}

/** Old projects have comments in legacy code pages, and have always built, so that is only a warning. */
export function decodeScript(bytes: Buffer, file: string, warn: Warn): string {
  if (bytes.length > MAX_SCRIPT_MB * 1024 * 1024) {
    const hint = 'Check that this is the right file. Large data belongs on a server.';
    throw new PebbleError(`This script is over ${MAX_SCRIPT_MB} MB.`, { where: { file }, hint });
  }
  try {
    return decodeText(bytes, file);
  } catch (error) {
    if (!(error instanceof PebbleError)) throw error;
    if (!isFromNpm(file)) warn(error);
    return bytes.toString().replace(/\r\n?/g, '\n');
  }
}

/** Where a place in the script's code was written. As in parsers, `line` counts from 1 and `column` from 0. */
export function placeIn({ file, text, map }: Script, line: number, column: number): SourceLocation {
  const entry: Partial<SourceMapping> = map ? new SourceMap(JSON.parse(map)).findEntry(line - 1, column) : {};
  const { originalLine: row = line - 1, originalColumn: offset = column } = entry;
  return { file, line: row + 1, column: offset + 1, excerpt: text.split('\n')[row] };
}
