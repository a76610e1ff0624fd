import { isNameableInC } from '../../project/message-keys.js';
import type { ResourceIds } from '../../resources/ids.js';

const PREAMBLE =
  "// Written by `pebble build` from the project's manifest. Changes made here are lost.\n#pragma once\n";

/** Numbers by their names in C. */
export type CNumbers = ReadonlyMap<string, number>;

function prefixed(prefix: string, numbers: Iterable<readonly [string, number]>): [string, number][] {
  return [...numbers].filter(([name]) => isNameableInC(name)).map(([name, value]) => [prefix + name, value]);
}

export function messageKeyNumbers(keys: Readonly<Record<string, number>>): CNumbers {
  return new Map(prefixed('MESSAGE_KEY_', Object.entries(keys)));
}

export function resourceNumbers({ ids, publishedIds }: ResourceIds): CNumbers {
  return new Map([...prefixed('RESOURCE_ID_', ids), ...prefixed('PUBLISHED_ID_', publishedIds)]);
}

/** For numbers that are settled only when the app is linked. */
export function variablesHeader(numbers: CNumbers): string {
  const lines = [...numbers.keys()].map((name) => `extern uint32_t ${name};\n`);
  return `${PREAMBLE}#include <stdint.h>\n${lines.join('')}`;
}

export function macrosHeader(numbers: CNumbers): string {
  const lines = [['DEFAULT_MENU_ICON', 0], ...numbers].map(([name, value]) => `#define ${name} ${value}\n`);
  return PREAMBLE + lines.join('');
}
