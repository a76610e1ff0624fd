import chalk, { Chalk, type ChalkInstance } from 'chalk';
import { LOG_LEVELS } from '../protocol/logs.js';
import type { LogEntry } from '../services/logs.js';
import { explainFault, type LogSources, mapCodeOffsets, mapPhoneLine } from './log-sources.js';
import { jsonText, printable } from './output.js';

export type LogLine = LogEntry | { source: 'qemu'; text: string };

export interface LogPrinterOptions {
  /** By default, on a terminal. */
  color?: boolean;
  json?: boolean;
  sources?: LogSources;
  /** Takes whole lines. By default they go to standard output. */
  write?: (text: string) => void;
}

const LEVEL_NAMES = new Map<number, string>(Object.entries(LOG_LEVELS).map(([name, level]) => [level, name]));
const PROMPTS = { phone: 'pkjs', qemu: 'qemu' };

function levelStyles(colors: ChalkInstance): Map<number, ChalkInstance> {
  return new Map([
    [LOG_LEVELS.error, colors.bold.white.bgRed],
    [LOG_LEVELS.warning, colors.bold.red],
    [LOG_LEVELS.debug, colors.magenta],
    [LOG_LEVELS.verbose, colors.cyan],
  ]);
}

function clockOf(time: Date): string {
  return [time.getHours(), time.getMinutes(), time.getSeconds()].map((part) => String(part).padStart(2, '0')).join(':');
}

/** Prints log lines in the official tool's format, with places in the app's code turned into places in its source. */
export class LogPrinter {
  sources: LogSources | undefined;
  write: (text: string) => void;
  private readonly json: boolean;
  private readonly styles: Map<number, ChalkInstance>;

  constructor({ color, json = false, sources, write }: LogPrinterOptions = {}) {
    this.sources = sources;
    this.json = json;
    this.write = write ?? ((text) => void process.stdout.write(text));
    this.styles = levelStyles(color === undefined ? chalk : new Chalk({ level: color ? 1 : 0 }));
  }

  print(entry: LogLine, time = new Date()): void {
    const text = this.textOf(entry).replaceAll('\r\n', '\n');
    const fault = entry.source === 'watch' ? explainFault(entry.text, this.sources) : undefined;
    if (this.json) {
      const watch = entry.source === 'watch' && {
        app: entry.app,
        level: LEVEL_NAMES.get(entry.level) ?? entry.level,
        file: entry.file,
        line: entry.line,
      };
      this.write(`${jsonText({ time: time.toISOString(), source: entry.source, ...watch, text, fault })}\n`);
      return;
    }
    const prompt = entry.source === 'watch' ? `${entry.file}:${entry.line}` : PROMPTS[entry.source];
    const lines = printable([`[${clockOf(time)}] ${prompt}> ${text}`, ...(fault ?? [])].join('\n'));
    const style = entry.source === 'watch' ? this.styles.get(entry.level) : undefined;
    this.write(`${style ? style(lines) : lines}\n`);
  }

  private textOf(entry: LogLine): string {
    if (!this.sources || entry.source === 'qemu') return entry.text;
    return entry.source === 'watch' ? mapCodeOffsets(entry, this.sources) : mapPhoneLine(entry.text, this.sources);
  }
}
