import { PebbleError } from '../errors.js';
import type { Manifest } from './project.js';
import type { Checker } from './schema-check.js';

const FIRST_NUMBER = 10_000;
const MAX_BLOCK_LENGTH = 1_000_000;

export interface MessageKeys {
  /** Every name with its number. A block `NAME[n]` is here as NAME, with its first number. */
  messageKeys: Record<string, number>;
  /** The same without the blocks, for appinfo.json's `appKeys`. */
  appKeys: Record<string, number>;
}

export interface PackageKeys {
  name: string;
  messageKeys: readonly string[];
}

interface Key {
  name: string;
  /** Set for a block. */
  length?: number;
}

function parseKey(written: string): Key | undefined {
  if (!/[[\]]/.test(written)) return written ? { name: written } : undefined;
  const [, name, length] = /^(\w+)\[(\d+)\]$/.exec(written) ?? [];
  return name && Number(length) >= 1 && Number(length) <= MAX_BLOCK_LENGTH
    ? { name, length: Number(length) }
    : undefined;
}

/** Whether C can have a MESSAGE_KEY_ variable for this key. Old projects have keys that only their JavaScript uses. */
export function isNameableInC(name: string): boolean {
  return /^\w+$/.test(name);
}

const BLOCK_HINT = 'Write a name such as "Colour", or "Colour[4]" for a block of four keys.';

export function checkMessageKeys(keys: Manifest['messageKeys'], kind: Manifest['kind'], checker: Checker): void {
  if (!Array.isArray(keys)) {
    if (kind !== 'package' || Object.keys(keys).length === 0) return;
    const message = "A package cannot choose its message keys' numbers.";
    checker.problems.push({ message, where: checker.locate([]), hint: 'List only their names: ["A", "B"].' });
    return;
  }
  const seen = new Set<string>();
  keys.forEach((written, index) => {
    const key = parseKey(written);
    const report = (message: string, hint: string) => ({ message, where: checker.locate([index]), hint });
    if (!key) checker.problems.push(report(`"${written}" is not a message key.`, BLOCK_HINT));
    else if (seen.has(key.name)) checker.warn(report(`The message key "${key.name}" is listed twice.`, 'Remove one.'));
    else seen.add(key.name);
  });
}

/**
 * Numbers the app's keys and then its packages', which come in dependency order. Companion apps rely on these
 * numbers, so the rule is the official SDK's: from 10000, all the blocks first and then the single keys.
 */
export function numberMessageKeys(
  manifest: Pick<Manifest, 'messageKeys' | 'file'>,
  packages: readonly PackageKeys[] = [],
): MessageKeys {
  const own = manifest.messageKeys;
  const numbers = new Map<string, number>(Array.isArray(own) ? [] : Object.entries(own));
  const owners = new Map([...numbers.keys()].map((name) => [name, 'this project']));
  const keys: Key[] = [];
  const lists = [{ name: 'this project', messageKeys: Array.isArray(own) ? own : [] }, ...packages];
  for (const { name: owner, messageKeys } of lists) {
    for (const written of messageKeys) {
      const key = parseKey(written);
      const where = { file: manifest.file };
      if (!key) throw new PebbleError(`"${written}" of ${owner} is not a message key.`, { where, hint: BLOCK_HINT });
      const rival = owners.get(key.name) ?? owner;
      if (rival !== owner) {
        throw new PebbleError(`Both ${rival} and ${owner} have a message key "${key.name}".`, {
          where,
          hint: "Rename or remove one of them. A package's keys are available to the app without listing them.",
        });
      }
      owners.set(key.name, owner);
      keys.push(key);
    }
  }

  const blocks = keys.filter((key) => key.length);
  let next = FIRST_NUMBER;
  for (const { name, length = 1 } of [...blocks, ...keys.filter((key) => !key.length)]) {
    numbers.set(name, next);
    next += length;
  }
  const blockNames = new Set(blocks.map(({ name }) => name));
  return {
    messageKeys: Object.fromEntries(numbers),
    appKeys: Object.fromEntries([...numbers].filter(([name]) => !blockNames.has(name))),
  };
}
