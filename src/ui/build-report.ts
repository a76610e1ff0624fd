import type { BuildEvent, BuildResult, PlatformUsage, Usage } from '../build/types.js';
import { displayPath, print, printable, printNote, printSuccess } from './output.js';

const KB = 1024;

/** Groups digits without Intl, whose first use takes longer than a build with nothing to do. */
export function grouped(number: number): string {
  return String(number).replace(/\B(?=(\d{3})+$)/g, ',');
}

/** Lines up columns. Those after the first `textColumns` are set to the right. */
export function table(rows: readonly (readonly string[])[], textColumns = 1): string[] {
  const widths = (rows[0] ?? []).map((_, column) =>
    rows.reduce((most, row) => Math.max(most, row[column]?.length ?? 0), 0),
  );
  const pad = (cell: string, column: number) =>
    column < textColumns ? cell.padEnd(widths[column] ?? 0) : cell.padStart(widths[column] ?? 0);
  return rows.map((row) => row.map(pad).join('   ').trimEnd());
}

function usageRows({ platform, app, worker, resources }: PlatformUsage): string[][] {
  const share = ({ used, limit }: Usage) => `${grouped(used)} of ${limit / KB} KB`;
  const memory = (usage: Usage) => [share(usage), grouped(usage.limit - usage.used)];
  return [[platform, ...memory(app), share(resources)], ...(worker ? [['  worker', ...memory(worker)]] : [])];
}

export function printBuildResult({ usage, output, upToDate }: BuildResult): void {
  const heading = ['Bytes', 'RAM footprint', 'Free heap', 'Resources'];
  if (usage.length > 0) print(table([heading, ...usage.flatMap(usageRows)]).join('\n'));
  const path = printable(displayPath(output));
  printSuccess(upToDate ? `${path} is up to date.` : `Built ${path}`);
}

/** `verbosity` 1 names each compile and link, and 2 shows its command. */
export function printBuildEvent(event: BuildEvent, verbosity = 0): void {
  if (event.kind === 'waiting') printNote('Waiting for another build of this project to finish...');
  else if (event.kind === 'note') printNote(printable(event.text));
  else if (event.kind === 'step') printNote(printable(`Running ${[event.step.command].flat().join(' ')}`));
  else if (event.kind === 'tool' && verbosity > 1) printNote(printable(event.command.join(' ')));
  else if (event.kind === 'tool' && verbosity > 0) printNote(printable(`${event.purpose} ${event.subject}`));
}
