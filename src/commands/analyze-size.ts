import { existsSync } from 'node:fs';
import { elfPath, linkMapPath } from '../build/paths.js';
import { analyzeSize as analyze, type SizeAnalysis } from '../build/size-analysis.js';
import { PebbleError } from '../errors.js';
import { PLATFORM_NAMES, type PlatformName } from '../platforms.js';
import { findProjectRoot } from '../project/root.js';
import { readBytes } from '../system/files.js';
import { grouped, table } from '../ui/build-report.js';
import { displayPath, print, printable, printJson } from '../ui/output.js';

const SYMBOLS_SHOWN = 15;

interface Flags {
  platform?: PlatformName[];
  summary?: boolean;
  verbose?: number;
  json?: boolean;
}

function builtPrograms(platforms: readonly PlatformName[] | undefined): string[] {
  const root = findProjectRoot();
  const files = (platforms ?? PLATFORM_NAMES)
    .flatMap((platform) => [elfPath(root, platform), elfPath(root, platform, 'worker')])
    .filter((path) => existsSync(path));
  if (files.length > 0) return files;
  throw new PebbleError(`This project has not been built${platforms ? ` for ${platforms.join(' or ')}` : ''}.`, {
    hint: 'Run `pebble build` first, or give the path of an ELF file.',
  });
}

function analyzeFile(file: string): SizeAnalysis & { file: string } {
  const bytes = readBytes(file);
  const map = existsSync(linkMapPath(file)) ? readBytes(linkMapPath(file)).toString() : undefined;
  try {
    return { file, ...analyze(bytes, map) };
  } catch (error) {
    throw error instanceof PebbleError ? new PebbleError(error.message, { where: { file }, hint: error.hint }) : error;
  }
}

function printTable(rows: string[][], textColumns?: number): void {
  print();
  for (const line of table(rows, textColumns)) print(`  ${printable(line)}`);
}

function printAnalysis({ file, total, sections, files, symbols }: SizeAnalysis & { file: string }, flags: Flags): void {
  print(`${printable(displayPath(file))}: ${grouped(total)} bytes of RAM`);
  printTable([['Section', 'Bytes'], ...sections.map(({ name, size }) => [name, grouped(size)])]);
  if (flags.summary) return;
  const fileRows = files.map(({ name, code, data, bss, total }) => [name, ...[code, data, bss, total].map(grouped)]);
  printTable([['File', 'Code', 'Data', 'Zeroed', 'Bytes'], ...fileRows]);
  const shown = flags.verbose ? symbols : symbols.slice(0, SYMBOLS_SHOWN);
  const symbolRows = shown.map(({ name, file = '', section, size }) => [name, file, section, grouped(size)]);
  printTable([['Symbol', 'File', 'Section', 'Bytes'], ...symbolRows], 3);
  if (shown.length < symbols.length) print(`  and ${symbols.length - shown.length} more, which --verbose lists`);
}

export function analyzeSize(elf: string | undefined, flags: Flags): void {
  const analyses = (elf === undefined ? builtPrograms(flags.platform) : [elf]).map(analyzeFile);
  if (flags.json) {
    printJson(analyses);
    return;
  }
  analyses.forEach((analysis, index) => {
    if (index > 0) print();
    printAnalysis(analysis, flags);
  });
}
