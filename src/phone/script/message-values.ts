// An AppMessage between JavaScript's values and the watch's, converted as the phone app converts it.
import { integerTuple, type Tuple, tupleOf, tupleValue } from '../../protocol/app-message.js';
import { isRecord } from '../../system/json.js';
import { nearest } from '../../system/suggest.js';
import type { IncomingMessage } from '../guest/contract.js';

const INT32 = { lowest: -(2 ** 31), highest: 2 ** 31 - 1 };

type MessageKeys = Record<string, number>;

function numberTuple(key: number, value: number): Tuple {
  const fitted = Math.trunc(Math.min(INT32.highest, Math.max(INT32.lowest, value))) | 0;
  const isWide = Number.isSafeInteger(value) && fitted !== value;
  return isWide ? integerTuple(key, 'uint', value >>> 0) : integerTuple(key, 'int', fitted);
}

function byteOf(item: unknown, name: string): number {
  if (/^-?\d+$/.test(typeof item === 'object' ? '' : String(item))) return Number(item) & 0xff;
  throw new TypeError(`the array "${name}" holds ${JSON.stringify(item)}, and may hold only whole numbers`);
}

function tupleFor(key: number, name: string, value: unknown): Tuple {
  if (typeof value === 'string') return tupleOf(key, value);
  if (typeof value === 'number') return numberTuple(key, value);
  if (typeof value === 'boolean') return integerTuple(key, 'int', Number(value), 2);
  if (Array.isArray(value)) return tupleOf(key, Buffer.from(value.map((item) => byteOf(item, name))));
  throw new TypeError(
    `"${name}" is an object. Send a string, number, boolean or array; Array.from converts a typed array`,
  );
}

function keyNamed(name: string, keys: MessageKeys): number | undefined {
  const key = Object.hasOwn(keys, name) ? keys[name] : /^-?\d{1,10}$/.test(name) ? Number(name) : undefined;
  return key === undefined ? undefined : key >>> 0;
}

/** Throws what makes the phone refuse the message, and warns of what the phone drops in silence. */
export function tuplesOf(values: unknown, keys: MessageKeys, warn: (line: string) => void): Tuple[] {
  if (!isRecord(values)) throw new TypeError('the message must be an object of keys and values');
  const tuples = new Map<number, Tuple>();
  for (const [name, value] of Object.entries(values)) {
    const key = keyNamed(name, keys);
    if (key === undefined) {
      const guess = nearest(name.slice(0, 100), Object.keys(keys));
      warn(`"${name}" was not sent: it is not in messageKeys.${guess ? ` Did you mean "${guess}"?` : ''}`);
    } else if (value === null) {
      warn(`"${name}" was not sent: its value is null, undefined, NaN or a function.`);
    } else {
      tuples.set(key, tupleFor(key, name, value));
    }
  }
  return [...tuples.values()];
}

export function messageFrom(tuples: readonly Tuple[], keys: MessageKeys): IncomingMessage {
  const nameOf = (key: number): string | undefined => Object.entries(keys).find(([, own]) => own >>> 0 === key)?.[0];
  const entries = tuples.map((tuple) => {
    const value = tupleValue(tuple);
    return { key: tuple.key, name: nameOf(tuple.key), value: Buffer.isBuffer(value) ? [...value] : value };
  });
  return {
    payload: Object.fromEntries(entries.map(({ key, name, value }) => [name ?? key, value])),
    namedKeys: entries.flatMap(({ key, name }) => (name === undefined ? [] : [[key, name] as [number, string]])),
  };
}
