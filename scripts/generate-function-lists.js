// Writes sdk/include/pebble/generated/, the markers behind PBL_API_EXISTS, from the jump table.
// Run it after the table changes: node --import tsx scripts/generate-function-lists.js
import { packageFile } from '../src/package-root.ts';
import { PLATFORMS } from '../src/platforms.ts';
import { jumpTable } from '../src/sdk/jump-table.ts';
import { writeAtomically } from '../src/system/files.ts';

const LISTS = { both: 'shared', app: 'app', worker: 'worker' };

function conditionOf(name, tables) {
  const lacking = PLATFORMS.filter((_, index) => !tables[index].some((entry) => entry.name === name));
  return lacking.map((platform) => `!defined(PBL_PLATFORM_${platform.name.toUpperCase()})`).join(' && ');
}

for (const [callers, list] of Object.entries(LISTS)) {
  const tables = PLATFORMS.map((platform) =>
    jumpTable(platform).filter((entry) => entry.kind === 'api' && entry.callers === callers),
  );
  const groups = new Map();
  for (const name of new Set(tables.flat().map((entry) => entry.name))) {
    const condition = conditionOf(name, tables);
    groups.set(condition, [...(groups.get(condition) ?? []), `#define _PBL_API_EXISTS_${name} ,\n`]);
  }
  const blocks = [...groups].map(([condition, markers]) =>
    condition ? `#if ${condition}\n${markers.sort().join('')}#endif\n` : markers.sort().join(''),
  );
  const preamble = '// Written by scripts/generate-function-lists.js, for PBL_API_EXISTS.\n#pragma once\n';
  const file = packageFile('sdk', 'include', 'pebble', 'generated', `${list}-functions.h`);
  writeAtomically(file, [preamble, ...blocks].join('\n'));
}
