// Turns the places that logs name, in a binary or a bundled script, into places in the user's source.
import type { SourceMap } from 'node:module';
import type { CodeLocation, CodePlace, Symbols } from '../formats/symbols.js';
import { NIL_UUID } from '../protocol/fields.js';
import { displayPath } from './output.js';

export type ProcessKind = 'app' | 'worker';

/** What is known of the one app whose source is at hand. */
export interface LogSources {
  uuid: string;
  /** The names by which a phone may call it. */
  names: readonly string[];
  /** A string says why there are none. */
  symbols(kind: ProcessKind): Symbols | string;
  phoneMap(): SourceMap | undefined;
}

const FAULT = /^(App|Worker) fault! \{([\da-f-]{36})\} PC: (\S+) LR: (\S+)/i;
const CODE_OFFSET = /\b(app|worker)\+(0x[\da-f]+)\b/g;
const SCRIPT_PLACE = /(?:(?<=^|[\s(@])[^\s(@]{0,500}\/)?pebble-js-app\.js:(\d+)(?::(\d+))?/g;
/** The phone app starts a line with the app's name, where a simulator has the script's. */
const PHONE_PREFIX = /^(.{1,100}?):(\d+)(?= )/;

function describePlace({ function: name, file, line }: CodePlace): string {
  return file ? `${name} (${displayPath(file)}${line ? `:${line}` : ''})` : name;
}

function describeLocation(location: CodeLocation): string {
  return [location, ...location.inlinedInto].map(describePlace).join(', inlined in ');
}

function describeRegister(name: string, value: string, locate: (address: number) => CodeLocation | undefined): string {
  const address = /^(0x)?[\da-f]{1,8}$/i.test(value) ? Number.parseInt(value, 16) : undefined;
  const location = address ? locate(address) : undefined;
  const unknown = address === 0 ? '??? (a null pointer)' : '??? (outside the app)';
  return `${name.padEnd(24)}: ${value.padEnd(10)} ${location ? describeLocation(location) : unknown}`;
}

/** The lines that explain the firmware's report of a crash, or undefined when `text` is no such report. */
export function explainFault(text: string, sources: LogSources | undefined): string[] | undefined {
  const [, kind, uuid = '', pc = '', lr = ''] = FAULT.exec(text) ?? [];
  if (!kind) return undefined;
  if (sources?.uuid !== uuid.toLowerCase()) return ["Run this in that app's project to see the crash's source lines."];
  const symbols = sources.symbols(kind.toLowerCase() as ProcessKind);
  if (typeof symbols === 'string') return [symbols];
  return [
    describeRegister('Program Counter (PC)', pc, symbols.locate),
    describeRegister('Link Register (LR)', lr, symbols.locateCall),
  ];
}

/** The built-in watch names code as `app+0x1e7`. */
export function mapCodeOffsets({ app, text }: { app: string; text: string }, sources: LogSources): string {
  if (app !== sources.uuid && app !== NIL_UUID) return text;
  return text.replace(CODE_OFFSET, (offset, kind: ProcessKind, address: string) => {
    const symbols = sources.symbols(kind);
    const location = typeof symbols === 'string' ? undefined : symbols.locate(Number(address));
    return location ? describeLocation(location) : offset;
  });
}

function originOf(map: SourceMap | undefined, line: string, column?: string): string | undefined {
  const row = Number(line) - 1;
  // With no column, any mapping on that line will do. The search goes backwards, so it starts at the line's end.
  const entry = [column ? Number(column) - 1 : 0, Number.MAX_SAFE_INTEGER]
    .map((at) => map?.findEntry(row, at))
    .find((found) => found && 'generatedLine' in found && found.generatedLine === row);
  if (!entry || !('originalSource' in entry) || !entry.originalSource) return undefined;
  const place = `${entry.originalSource.replace(/^\.\//, '')}:${entry.originalLine + 1}`;
  return column ? `${place}:${entry.originalColumn + 1}` : place;
}

export function mapPhoneLine(text: string, sources: LogSources): string {
  return text
    .replace(PHONE_PREFIX, (prefix, name: string, line: string) =>
      sources.names.includes(name) ? (originOf(sources.phoneMap(), line) ?? prefix) : prefix,
    )
    .replace(
      SCRIPT_PLACE,
      (place, line: string, column?: string) => originOf(sources.phoneMap(), line, column) ?? place,
    );
}
