import { cleanProject } from '../build/clean.js';
import { findProjectRoot } from '../project/root.js';
import { printBuildEvent } from '../ui/build-report.js';
import { printable, printNote, printSuccess } from '../ui/output.js';

const NAMES_SHOWN = 5;

export async function clean(): Promise<void> {
  const kept = await cleanProject(findProjectRoot(), () => printBuildEvent({ kind: 'waiting' }));
  printSuccess('Cleaned.');
  if (kept.length === 0) return;
  const names = kept.slice(0, NAMES_SHOWN).join(', ') + (kept.length > NAMES_SHOWN ? ' and more' : '');
  printNote(`Kept in build/, since this tool did not make them: ${printable(names)}`);
}
