import { sep } from 'node:path';
import { PebbleError, type Problem, type SourceLocation } from '../../errors.js';
import type { PlatformName } from '../../platforms.js';
import type { Workspace } from '../state/workspace.js';

export interface Diagnostic extends Problem {
  severity: 'error' | 'warning';
}

interface Remark {
  severity: string;
  message: string;
  where?: SourceLocation;
}

const REMARK = /^(\S.*?)(?::(\d+))?(?::(\d+))?: (fatal error|error|warning|note|Error|Warning): (.*)$/;
const EXCERPT = /^ *(\d+) \| (.*)$/;
const MAX_SHOWN = 200;
const MAX_NOTES = 4;
const MAX_RAW_OUTPUT = 2000;

function readRemarks(output: string, resolve: (path: string) => string): Remark[] {
  const remarks: Remark[] = [];
  for (const text of output.split('\n')) {
    const [, quotedLine, excerpt] = EXCERPT.exec(text) ?? [];
    const last = remarks.at(-1)?.where;
    if (last && last.line === Number(quotedLine)) last.excerpt ??= excerpt;
    const [, file, line, column, severity, message] = (!quotedLine && REMARK.exec(text)) || [];
    if (!file || !severity || message === undefined) continue;
    const isInFile = line && !/^[<{]/.test(file);
    const where = isInFile
      ? { file: resolve(file), line: Number(line), column: Number(column) || undefined }
      : undefined;
    remarks.push({ severity: severity.toLowerCase().replace('fatal ', ''), message, where });
  }
  return remarks;
}

/** A complaint about the inside of an SDK macro is shown at the project's own use of that macro. */
function toDiagnostic([head, ...notes]: [Remark, ...Remark[]], root: string): Diagnostic {
  const isOwn = ({ where }: Remark) => where?.file.startsWith(root + sep) === true;
  const isExpansion = ({ message }: Remark) => /^in (expansion|definition) of macro/.test(message);
  const shown = isOwn(head) ? head : (notes.filter(isExpansion).find(isOwn) ?? head);
  const lines = notes
    .filter((note) => !note.message.startsWith('each undeclared identifier'))
    .filter((note) => note !== shown && (isOwn(note) || !isExpansion(note)))
    .slice(0, MAX_NOTES)
    .map((note) => {
      const isElsewhere = note.where && (note.where.file !== shown.where?.file || note.where.line !== shown.where.line);
      const file = isOwn(note) ? note.where?.file.slice(root.length + 1) : note.where?.file;
      return `${isElsewhere ? `${file}:${note.where?.line}: ` : ''}note: ${note.message}`;
    });
  const severity = head.severity === 'error' ? 'error' : 'warning';
  return { severity, message: head.message, where: shown.where, hint: lines.join('\n') || undefined };
}

/** A tool that runs out of room says so in many ways, none of them about the user's code. */
export function throwIfDiskFull(output: string, folder: string): void {
  if (!/No space left on device|Dis[ck] quota exceeded/.test(output)) return;
  throw new PebbleError(`Cannot write in ${folder}: the disk is full.`, { hint: 'Free some space and try again.' });
}

/** Turns what gcc printed into problems. A failure always gives at least one error. */
export function readDiagnostics(
  { output, failedOn }: { output: string; failedOn?: string },
  workspace: Pick<Workspace, 'root' | 'resolve'>,
): Diagnostic[] {
  const groups: [Remark, ...Remark[]][] = [];
  for (const remark of readRemarks(output, (path) => workspace.resolve(path))) {
    if (remark.severity === 'note') groups.at(-1)?.push(remark);
    else groups.push([remark]);
  }
  const all = groups.map((group) => toDiagnostic(group, workspace.root));
  // A warning at the very place of an error only comes of that error.
  const placeOf = ({ where }: Diagnostic) => where?.column && `${where.file}:${where.line}:${where.column}`;
  const failed = new Set(all.filter(({ severity }) => severity === 'error').map(placeOf));
  const diagnostics = all.filter((each) => each.severity === 'error' || !placeOf(each) || !failed.has(placeOf(each)));
  if (failedOn && !diagnostics.some(({ severity }) => severity === 'error')) {
    const hint = output.trim().slice(0, MAX_RAW_OUTPUT) || 'It printed nothing. Run `pebble doctor` to check it.';
    diagnostics.push({ severity: 'error', message: 'The compiler failed.', where: { file: failedOn }, hint });
  }
  return diagnostics;
}

/** Gathers each problem once, however many platforms and sources meet it. */
export class DiagnosticLog {
  private readonly entries = new Map<string, { diagnostic: Diagnostic; platforms: Set<PlatformName> }>();

  constructor(private readonly platformCount: number) {}

  add(diagnostics: readonly Diagnostic[], platform: PlatformName): void {
    for (const diagnostic of diagnostics) {
      const { severity, message, where } = diagnostic;
      // Sizes in a message may differ by platform, while it is still the same complaint about the same place.
      const text = where?.line ? message.replace(/\b\d+\b/g, '#') : message;
      const key = JSON.stringify([severity, text, where?.file, where?.line, where?.column]);
      const entry = this.entries.get(key) ?? { diagnostic, platforms: new Set() };
      this.entries.set(key, entry);
      entry.platforms.add(platform);
    }
  }

  /** Each says which platforms it is about, unless that is all of them. */
  take(wanted: Diagnostic['severity']): Problem[] {
    const taken = [...this.entries].filter(([, { diagnostic }]) => diagnostic.severity === wanted);
    const problems = taken.map(([key, { diagnostic, platforms }]) => {
      this.entries.delete(key);
      const { message, where, hint } = diagnostic;
      const names = [...platforms].join(', ');
      const needsScope = platforms.size < this.platformCount && !message.includes(` for ${names} (`);
      return { message: needsScope ? message.replace(/\.?$/, ` (on ${names})$&`) : message, where, hint };
    });
    if (problems.length <= MAX_SHOWN) return problems;
    return [
      ...problems.slice(0, MAX_SHOWN),
      { message: `${problems.length - MAX_SHOWN} more ${wanted}s are not shown.` },
    ];
  }
}
