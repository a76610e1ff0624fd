import { spend, spendOnText, unsupported } from '../script/limits.js';
import { braceFormat, formatValue, keyError, repr } from './format.js';
import { getItem, positionIn } from './operators.js';
import {
  type Attributes,
  areEqual,
  asInteger,
  asKey,
  asText,
  type Callable,
  callValue,
  compare,
  type Dict,
  isTrue,
  itemsOf,
  type Keywords,
  native,
  PyError,
  PyObject,
  tuple,
  typeName,
  type Value,
  valueError,
} from './values.js';

type Argument = Value | undefined;

const limitOf = (count: Argument): number =>
  count === undefined || asInteger(count) < 0 ? Infinity : asInteger(count);

function strip(text: string, characters: Argument, sides: 'start' | 'end' | 'both'): string {
  const unwanted = characters ? asText(characters) : ' \t\n\r\f\v';
  let [start, end] = [0, text.length];
  while (sides !== 'end' && start < end && unwanted.includes(text.charAt(start))) start++;
  while (sides !== 'start' && start < end && unwanted.includes(text.charAt(end - 1))) end--;
  return text.slice(start, end);
}

function split(text: string, separator: Argument, count: Argument): string[] {
  const limit = limitOf(count);
  if (!separator) {
    const words = [...text.matchAll(/\S+/g)];
    return words.slice(0, limit + 1).map((word, at) => (at === limit ? text.slice(word.index) : word[0]));
  }
  const parts = text.split(asText(separator));
  return parts.length > limit ? [...parts.slice(0, limit), parts.slice(limit).join(asText(separator))] : parts;
}

const reversed = (text: string): string => [...text].reverse().join('');

function partition(text: string, separator: string, at: number, missing: string[]): Value {
  return tuple(at < 0 ? missing : [text.slice(0, at), separator, text.slice(at + separator.length)]);
}

function joined(parts: string[], separator: string): string {
  spendOnText(parts.reduce((length, part) => length + part.length + separator.length, 0));
  return parts.join(separator);
}

function followField(owner: Value, step: string): Value {
  if (step.startsWith('.')) return getAttribute(owner, step.slice(1));
  const key = step.slice(1, -1);
  return getItem(owner, /^\d+$/.test(key) ? BigInt(key) : key);
}

export function splitLines(text: string): string[] {
  return text.match(/[^\n]*\n|[^\n]+/g) ?? [];
}

function textMethods(text: string): Attributes {
  const choices = (value: Argument) => (Array.isArray(value) ? value : [value]).map(asText);
  const test = (pattern: RegExp) => native('', () => pattern.test(text));
  const padded = (align: string) =>
    native('width fill', (width, fill = ' ') =>
      formatValue(text, `${asText(fill)}${align}${Math.max(1, asInteger(width))}`),
    );
  spendOnText(text.length);
  return {
    format: (args, keywords) => braceFormat(text, args, keywords, followField),
    join: native('items', (items) => joined(itemsOf(items).map(asText), text)),
    split: native('sep maxsplit', (separator, count) => split(text, separator, count)),
    rsplit: native('sep maxsplit', (separator, count) =>
      split(reversed(text), separator && reversed(asText(separator)), count)
        .map(reversed)
        .reverse(),
    ),
    splitlines: native('keepends', (keep) => splitLines(text).map((line) => (keep ? line : line.replace(/\r?\n/, '')))),
    partition: native('sep', (sep) => partition(text, asText(sep), text.indexOf(asText(sep)), [text, '', ''])),
    rpartition: native('sep', (sep) => partition(text, asText(sep), text.lastIndexOf(asText(sep)), ['', '', text])),
    strip: native('chars', (characters) => strip(text, characters, 'both')),
    lstrip: native('chars', (characters) => strip(text, characters, 'start')),
    rstrip: native('chars', (characters) => strip(text, characters, 'end')),
    replace: native('old new count', (old, fresh, count) => {
      if (old === '') throw unsupported('the replacing of empty text');
      return joined(split(text, asText(old), count), asText(fresh));
    }),
    startswith: native('prefix', (prefix) => choices(prefix).some((choice) => text.startsWith(choice))),
    endswith: native('suffix', (suffix) => choices(suffix).some((choice) => text.endsWith(choice))),
    find: native('sub start', (part, start = 0n) => BigInt(text.indexOf(asText(part), asInteger(start)))),
    rfind: native('sub', (part) => BigInt(text.lastIndexOf(asText(part)))),
    index: native('sub', (part) => BigInt(found(text.indexOf(asText(part)), part))),
    count: native('sub', (part) => BigInt(text.split(asText(part)).length - 1)),
    lower: native('', () => text.toLowerCase()),
    upper: native('', () => text.toUpperCase()),
    capitalize: native('', () => text.charAt(0).toUpperCase() + text.slice(1).toLowerCase()),
    title: native('', () => text.toLowerCase().replace(/(?<!\p{L})\p{L}/gu, (letter) => letter.toUpperCase())),
    zfill: native('width', (width) => formatValue(text, `0>${Math.max(1, asInteger(width))}`)),
    ljust: padded('<'),
    rjust: padded('>'),
    isdigit: test(/^\d+$/),
    isalpha: test(/^\p{L}+$/u),
    isalnum: test(/^[\p{L}\d]+$/u),
    isspace: test(/^\s+$/),
    encode: native('encoding errors', () => text),
    decode: native('encoding errors', () => text),
  };
}

function found(at: number, wanted: Argument): number {
  if (at < 0) throw valueError(`${repr(wanted ?? null)} is not there`);
  return at;
}

export function sorted(items: Value[], key: Argument, reverse: Argument): Value[] {
  const direction = isTrue(reverse) ? -1 : 1;
  const keyed = items.map((item) => ({ item, key: key ? callValue(key, [item]) : item }));
  return keyed.sort((a, b) => direction * compare(a.key, b.key)).map(({ item }) => item);
}

export function extend(list: Value[], items: Argument): void {
  for (const item of itemsOf(items)) list.push(item);
}

function listMethods(list: Value[]): Attributes {
  const indexOf = (wanted: Argument) =>
    found(
      list.findIndex((item) => areEqual(item, wanted)),
      wanted,
    );
  const reading = {
    index: native('value', (value) => BigInt(indexOf(value))),
    count: native('value', (value) => BigInt(list.filter((item) => areEqual(item, value)).length)),
  };
  if (Object.isFrozen(list)) return reading;
  return {
    ...reading,
    append: native('value', (value = null) => void list.push(value)),
    extend: native('items', (items) => extend(list, items)),
    insert: native('index value', (index, value = null) => void list.splice(asInteger(index), 0, value)),
    remove: native('value', (value) => void list.splice(indexOf(value), 1)),
    pop: native('index', (index = -1n) => list.splice(positionIn(list, index), 1)[0]),
    clear: native('', () => void list.splice(0)),
    copy: native('', () => itemsOf(list)),
    reverse: native('', () => extend(list, list.splice(0).reverse())),
    sort: native('key reverse', (key, reverse) => extend(list, sorted(list.splice(0), key, reverse))),
  };
}

/** Adds what `dict(source, **keywords)` takes: another dict, or pairs. */
export function updateDict(dict: Dict, source: Argument, keywords: Keywords): Dict {
  const isMapping = source instanceof Map || (source instanceof PyObject && source.attributes.has('keys'));
  for (const item of itemsOf(source ?? [])) {
    const [key = null, value = null] = isMapping ? [item, getItem(source, item)] : itemsOf(item);
    dict.set(asKey(key), value);
  }
  for (const [key, value] of keywords) dict.set(key, value);
  return dict;
}

function dictMethods(dict: Dict): Attributes {
  const view = (pick: (key: Value) => Value): Callable => native('', () => itemsOf(dict).map(pick));
  const keys = view((key) => key);
  const values = view((key) => getItem(dict, key));
  const items = view((key) => tuple([key, getItem(dict, key)]));
  const lookUp = (key: Value, fallback: Argument) => (dict.has(asKey(key)) ? dict.get(key) : fallback);
  return {
    keys,
    values,
    items,
    iterkeys: keys,
    itervalues: values,
    iteritems: items,
    get: native('key default', (key = null, fallback) => lookUp(key, fallback)),
    has_key: native('key', (key = null) => dict.has(key)),
    setdefault: native('key default', (key = null, fallback) => dict.set(key, lookUp(key, fallback) ?? null).get(key)),
    pop: native('key default', (key = null, fallback) => {
      const value = lookUp(key, fallback);
      if (value === undefined) throw keyError(key);
      dict.delete(key);
      return value;
    }),
    update: ([source], keywords) => updateDict(dict, source, keywords) && null,
    copy: native('', () => updateDict(new Map(), dict, new Map())),
  };
}

function setMethods(set: Set<Value>): Attributes {
  return {
    add: native('value', (value = null) => void set.add(asKey(value))),
    discard: native('value', (value = null) => void set.delete(value)),
    update: native('items', (items) => void itemsOf(items).map((item) => set.add(asKey(item)))),
  };
}

export function findAttribute(owner: Value, name: string): Value | undefined {
  if (owner instanceof PyObject) return owner.get(name);
  spend(2);
  let methods: Attributes = {};
  if (typeof owner === 'string') methods = textMethods(owner);
  else if (Array.isArray(owner)) methods = listMethods(owner);
  else if (owner instanceof Map) methods = dictMethods(owner);
  else if (owner instanceof Set) methods = setMethods(owner);
  return Object.hasOwn(methods, name) ? methods[name] : undefined;
}

/** Only None is known to lack an attribute. Any other value may have one in Python that is not provided here. */
export function getAttribute(owner: Value, name: string): Value {
  const value = findAttribute(owner, name);
  if (value !== undefined) return value;
  if (owner === null) throw new PyError(['AttributeError'], `'NoneType' object has no attribute '${name}'`);
  throw unsupported(`${typeName(owner)}.${name}`);
}

export function setAttribute(owner: Value, name: string, value: Value): void {
  if (!(owner instanceof PyObject)) throw unsupported(`a change to ${typeName(owner)}.${name}`);
  owner.set(name, value);
}
