import { readFileSync } from 'node:fs';
import { packageFile } from '../package-root.js';

/** The colours' names as C code has them, without their GColor and in lower case, and their AARRGGBB values. */
export function namedColors(): Map<string, number> {
  const header = readFileSync(packageFile('sdk', 'include', 'gcolor_definitions.h'), 'utf8');
  const definitions = [...header.matchAll(/GColor(\w+)ARGB8 \(\(uint8_t\)(0x\w\w)\)/g)];
  return new Map(definitions.map(([, name = '', value]) => [name.toLowerCase(), Number(value)]));
}
