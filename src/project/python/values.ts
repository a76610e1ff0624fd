import type { SourceLocation } from '../../errors.js';
import { spend, unsupported } from '../script/limits.js';

/** An int is a bigint and a float a number. A tuple is a frozen array. Bytes are text. */
export type Value = null | boolean | bigint | number | string | Value[] | Dict | Set<Value> | Callable | PyObject;
export type Dict = Map<Value, Value>;
export type Keywords = ReadonlyMap<string, Value>;
export type Callable = (args: Value[], keywords: Keywords) => Value;
export type Attributes = Record<string, Value>;

export const NO_KEYWORDS: Keywords = new Map();

/** An object that the evaluator provides: a module, an open file, one of waf's contexts. */
export class PyObject {
  readonly attributes: Map<string, Value>;

  constructor(
    readonly typeName: string,
    attributes: Attributes = {},
  ) {
    this.attributes = new Map(Object.entries(attributes));
  }

  get(name: string): Value | undefined {
    return this.attributes.get(name);
  }

  set(name: string, value: Value): void {
    this.attributes.set(name, value);
  }

  protected define(attributes: Attributes): void {
    for (const [name, value] of Object.entries(attributes)) this.attributes.set(name, value);
  }

  /** Calls a special method such as `__iter__`, if the object has it. */
  special(name: string, ...args: Value[]): Value | undefined {
    const method = this.attributes.get(name);
    return typeof method === 'function' ? method(args, NO_KEYWORDS) : undefined;
  }
}

/** A module or class that is not provided. A script may name it and pass it around, but not use it. */
export class Opaque extends PyObject {
  override get(name: string): Value {
    return new Opaque(`${this.typeName}.${name}`);
  }

  override set(): never {
    throw unsupported(`a change to ${this.typeName}`);
  }

  override special(): never {
    throw unsupported(this.typeName);
  }
}

/** Items that are only worked out as a `for` comes to them. */
export class Lazy extends PyObject {
  constructor(readonly items: IterableIterator<Value>) {
    super('generator', { __iter__: () => [...items] });
  }
}

/** An exception that the script can catch. `types` are its class and that class's bases. */
export class PyError extends Error {
  where?: SourceLocation;

  constructor(
    readonly types: readonly string[],
    message: string,
    readonly details: Attributes = {},
  ) {
    super(message);
  }
}

export const typeError = (message: string): PyError => new PyError(['TypeError'], message);
export const valueError = (message: string): PyError => new PyError(['ValueError'], message);

export function tuple(items: Value[]): Value[] {
  return Object.freeze(items) as Value[];
}

export function isList(value: Value): value is Value[] & { isList: true } {
  return Array.isArray(value) && !Object.isFrozen(value);
}

export function typeName(value: Value | undefined): string {
  if (value === null || value === undefined) return 'NoneType';
  if (value instanceof PyObject) return value.typeName;
  if (Array.isArray(value)) return Object.isFrozen(value) ? 'tuple' : 'list';
  if (typeof value === 'object') return value instanceof Map ? 'dict' : 'set';
  const names: Record<string, string> = { boolean: 'bool', bigint: 'int', number: 'float', string: 'str' };
  return names[typeof value] ?? 'function';
}

export function isTrue(value: Value | undefined): boolean {
  if (value instanceof PyObject) return value.special('__bool__') !== false;
  if (Array.isArray(value)) return value.length > 0;
  return value instanceof Map || value instanceof Set ? value.size > 0 : Boolean(value);
}

export function isNumeric(value: Value | undefined): value is boolean | bigint | number {
  return typeof value === 'bigint' || typeof value === 'number' || typeof value === 'boolean';
}

export function areEqual(a: Value | undefined, b: Value | undefined): boolean {
  spend(0.1);
  if (a === b) return true;
  if (a instanceof Opaque || b instanceof Opaque) throw unsupported(typeName(a instanceof Opaque ? a : b));
  if (isNumeric(a) && isNumeric(b)) return a <= b && a >= b;
  if (typeName(a) !== typeName(b)) return false;
  if (Array.isArray(a) && Array.isArray(b))
    return a.length === b.length && a.every((item, at) => areEqual(item, b[at]));
  if (a instanceof Set && b instanceof Set) return a.size === b.size && [...a].every((item) => b.has(item));
  if (!(a instanceof Map && b instanceof Map)) return false;
  return a.size === b.size && [...a].every(([key, item]) => areEqual(item, b.get(key)));
}

export function compare(a: Value, b: Value): number {
  spend();
  if ((isNumeric(a) && isNumeric(b)) || (typeof a === 'string' && typeof b === 'string')) return a < b ? -1 : +(a > b);
  if (Array.isArray(a) && Array.isArray(b)) {
    const at = a.findIndex((item, index) => index < b.length && !areEqual(item, b[index]));
    return at < 0 ? a.length - b.length : compare(a[at] ?? null, b[at] ?? null);
  }
  const keys = [a, b].map((value) => (value instanceof PyObject ? value.special('__fspath__') : undefined));
  if (keys[0] && keys[1]) return compare(keys[0], keys[1]);
  throw unsupported(`the order of ${typeName(a)} and ${typeName(b)}`);
}

/** A fresh array of what a `for` would visit. */
export function itemsOf(value: Value | undefined): Value[] {
  const source = value instanceof PyObject ? value.special('__iter__') : value;
  if (typeof source !== 'string' && !Array.isArray(source) && !(source instanceof Map) && !(source instanceof Set)) {
    throw typeError(`'${typeName(value)}' object is not iterable`);
  }
  const items = source instanceof Map ? [...source.keys()] : [...source];
  spend(items.length / 4);
  return items;
}

/** Dicts and sets compare their keys as a Map does, which is not how Python compares tuples. */
export function asKey(value: Value): Value {
  if (Array.isArray(value)) throw unsupported(`a ${typeName(value)} as a key`);
  return value;
}

export function asText(value: Value | undefined): string {
  const text = value instanceof PyObject ? value.special('__fspath__') : value;
  if (typeof text !== 'string') throw typeError(`expected str, not ${typeName(value)}`);
  return text;
}

export function asInteger(value: Value | undefined): number {
  if (typeof value !== 'bigint' && typeof value !== 'boolean') throw typeError(`expected int, not ${typeName(value)}`);
  return Number(value);
}

export function callValue(callee: Value | undefined, args: Value[], keywords: Keywords = NO_KEYWORDS): Value {
  if (callee instanceof Opaque) throw unsupported(`${callee.typeName}()`);
  const callable = callee instanceof PyObject ? callee.attributes.get('__call__') : callee;
  if (typeof callable !== 'function') throw typeError(`'${typeName(callee)}' object is not callable`);
  return callable(args, keywords);
}

/**
 * A Python function written in TypeScript. `signature` names its parameters, so that they can be given as keywords.
 * An argument beyond those stops the script, since ignoring it could change the result.
 */
export function native(signature: string, body: (...args: (Value | undefined)[]) => unknown): Callable {
  const names = signature.split(' ').filter(Boolean);
  return (args, keywords) => {
    const unknown = [...keywords.keys()].find((name) => !names.includes(name));
    if (unknown) throw unsupported(`the argument "${unknown}" of this call`);
    if (args.length > names.length) throw unsupported(`argument ${names.length + 1} of this call`);
    return (body(...names.map((name, at) => (at < args.length ? args[at] : keywords.get(name)))) ?? null) as Value;
  };
}

/** A function of any arguments that gives None. */
export function procedure(body: (args: Value[]) => void): Callable {
  return (args) => {
    body(args);
    return null;
  };
}

export const ignored: Callable = () => null;

export function fromJson(value: unknown): Value {
  if (Array.isArray(value)) return value.map(fromJson);
  if (typeof value === 'number' && Number.isInteger(value)) return BigInt(value);
  if (typeof value !== 'object' || value === null) return (value ?? null) as Value;
  return new Map(Object.entries(value).map(([key, item]) => [key, fromJson(item)]));
}
