import { isAbsolute, relative } from 'node:path';
import chalk, { chalkStderr } from 'chalk';
import type { Problem, SourceLocation } from '../errors.js';

const EXCERPT_WIDTH = 100;

/** Replaces control characters, so that text from a watch, phone or file cannot drive the terminal. */
export function printable(text: string): string {
  return text.replace(/[^\P{Cc}\t\n]/gu, '\ufffd');
}

/** A path as the user would type it from here. */
export function displayPath(path: string): string {
  const short = isAbsolute(path) ? relative(process.cwd(), path) : path;
  return short.startsWith('..') && short.length > path.length ? path : short || '.';
}

/** A result, on standard output. */
export function print(line = ''): void {
  process.stdout.write(`${line}\n`);
}

/** JSON that is safe on a terminal: JSON.stringify leaves DEL and the 8-bit controls as they are. */
export function jsonText(value: unknown, indent?: number): string {
  const escaped = (control: string) => `\\u00${control.charCodeAt(0).toString(16)}`;
  return JSON.stringify(value, null, indent).replace(/[\x7f-\x9f]/g, escaped);
}

export function printJson(value: unknown): void {
  print(jsonText(value, 2));
}

export function printSuccess(line: string): void {
  print(chalk.green(line));
}

/** Something beside the result, on standard error so that pipes stay clean. */
export function printNote(line: string): void {
  process.stderr.write(`${chalkStderr.dim(printable(line))}\n`);
}

function excerptLines({ excerpt, column }: SourceLocation): string[] {
  if (!excerpt) return [];
  const start = Math.max(0, (column ?? 1) - EXCERPT_WIDTH * 0.8);
  const line = `    ${printable(excerpt.slice(start, start + EXCERPT_WIDTH)).replaceAll('\t', ' ')}`;
  return column ? [line, `    ${' '.repeat(column - 1 - start)}^`] : [line];
}

function printProblem(label: string, { message, where, hint }: Problem): void {
  const place = where && [printable(displayPath(where.file)), where.line, where.column].filter(Boolean).join(':');
  const lines = [
    `${place ? `${chalkStderr.bold(place)}: ` : ''}${label} ${printable(message)}`,
    ...(where ? excerptLines(where) : []),
    ...(hint ? [printable(hint).replace(/^/gm, '  ')] : []),
  ];
  process.stderr.write(`${lines.join('\n')}\n`);
}

export function printWarning(warning: Problem): void {
  printProblem(chalkStderr.yellow.bold('warning:'), warning);
}

export function printError(error: Problem): void {
  printProblem(chalkStderr.red.bold('error:'), error);
}
