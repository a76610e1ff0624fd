import { join } from 'node:path';
import { applyChanges, finishChanges, hasUnfinishedChanges } from '../convert/changes.js';
import { type Conversion, findConvertibleRoot, planConversion } from '../convert/plan.js';
import { displayPath, print, printable, printSuccess, printWarning } from '../ui/output.js';

function printChanges(root: string, { created, kept, remarks }: Conversion, isPlan: boolean): void {
  const shown = (name: string) => printable(displayPath(join(root, name)));
  for (const [name, backup] of kept) print(`${isPlan ? 'Would keep' : 'Kept'} ${shown(name)} as ${shown(backup)}`);
  for (const [name, text] of created) {
    print(`${isPlan ? 'Would write' : 'Wrote'} ${shown(name)}${isPlan ? ':' : ''}`);
    if (isPlan) print(printable(text).replace(/^(?=.)/gm, '    '));
  }
  for (const message of remarks) printWarning({ message, where: { file: join(root, 'CMakeLists.txt') } });
}

function printPorting({ porting }: Conversion): void {
  if (porting.length === 0) return;
  print(`\nThe C needs porting in ${porting.length === 1 ? 'one place' : `${porting.length} places`}:`);
  for (const { where, found, advice } of porting)
    print(printable(`${displayPath(where.file)}:${where.line}: ${found}: ${advice}`));
  print();
}

/** Ctrl-C waits for the few renames, so that it never leaves the project half converted. */
function withoutInterruption<T>(work: () => T): T {
  const wait = () => {};
  const signals = ['SIGINT', 'SIGTERM', 'SIGHUP'];
  for (const signal of signals) process.on(signal, wait);
  try {
    return work();
  } finally {
    for (const signal of signals) process.off(signal, wait);
  }
}

export function convertProject({ dryRun = false }: { dryRun?: boolean }): void {
  const root = findConvertibleRoot(process.cwd());
  if (dryRun && hasUnfinishedChanges(root)) {
    print('Would finish the conversion that was interrupted.');
    return;
  }
  const wasResumed = !dryRun && withoutInterruption(() => finishChanges(root));
  const conversion = planConversion(root, printWarning);
  const isNeeded = conversion.created.size > 0;
  if (isNeeded && !dryRun) withoutInterruption(() => applyChanges(root, conversion));
  printChanges(root, conversion, dryRun);
  printPorting(conversion);

  const next = conversion.porting.length > 0 ? 'Port the C, then run `pebble build`.' : 'Run `pebble build`.';
  if (wasResumed) printSuccess(`Finished the conversion that was interrupted. ${next}`);
  else if (!isNeeded) print('No conversion is needed: the project already has its package.json and CMakeLists.txt.');
  else if (dryRun) print('Nothing was changed. Run this without --dry-run to convert the project.');
  else printSuccess(`Converted the project. ${next}`);
}
