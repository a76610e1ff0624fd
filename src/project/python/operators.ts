import { spend, spendOnText, unsupported } from '../script/limits.js';
import { keyError, percentFormat } from './format.js';
import {
  areEqual,
  asInteger,
  asKey,
  asText,
  compare,
  isList,
  isNumeric,
  isTrue,
  itemsOf,
  PyError,
  PyObject,
  tuple,
  typeError,
  typeName,
  type Value,
  valueError,
} from './values.js';

const MAX_BITS = 4096n;

const floorRemainder = (a: bigint, b: bigint): bigint => ((a % b) + b) % b;

const ON_INTS: Record<string, (a: bigint, b: bigint) => bigint> = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '//': (a, b) => (a - floorRemainder(a, b)) / b,
  '%': floorRemainder,
  '**': (a, b) => a ** b,
  '<<': (a, b) => a << b,
  '>>': (a, b) => a >> b,
  '&': (a, b) => a & b,
  '|': (a, b) => a | b,
  '^': (a, b) => a ^ b,
};

const ON_FLOATS: Record<string, (a: number, b: number) => number> = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '/': (a, b) => a / b,
  '//': (a, b) => Math.floor(a / b),
  '%': (a, b) => a - b * Math.floor(a / b),
  '**': (a, b) => a ** b,
};

function arithmetic(operator: string, a: boolean | bigint | number, b: boolean | bigint | number): Value | undefined {
  if (/^[/%]/.test(operator) && !b) throw new PyError(['ZeroDivisionError', 'ArithmeticError'], 'division by zero');
  const onInts = ON_INTS[operator];
  if (!onInts || typeof a === 'number' || typeof b === 'number' || (operator === '**' && Number(b) < 0)) {
    return ON_FLOATS[operator]?.(Number(a), Number(b));
  }
  const isVast = /^(\*\*|<<|>>)$/.test(operator) && Math.abs(Number(b)) > MAX_BITS;
  const result = isVast ? undefined : onInts(BigInt(a), BigInt(b));
  if (result === undefined || BigInt.asIntN(Number(MAX_BITS), result) !== result)
    throw unsupported('so large a number');
  return result;
}

const like = (model: Value[], items: Value[]): Value[] => (Object.isFrozen(model) ? tuple(items) : items);

function repeated(sequence: string | Value[], times: bigint): Value {
  const count = sequence.length > 0 ? Math.max(0, Number(times)) : 0;
  spend(sequence.length * count);
  return typeof sequence === 'string' ? sequence.repeat(count) : like(sequence, Array(count).fill(sequence).flat());
}

function onSets(operator: string, a: Set<Value>, b: Set<Value>): Value | undefined {
  if (operator === '|') return new Set([...itemsOf(a), ...itemsOf(b)]);
  if (operator !== '&' && operator !== '-') return undefined;
  return new Set(itemsOf(a).filter((item) => b.has(item) === (operator === '&')));
}

function combine(operator: string, a: Value, b: Value): Value | undefined {
  if (isNumeric(a) && isNumeric(b)) return arithmetic(operator, a, b);
  if (operator === '%' && typeof a === 'string') return percentFormat(a, b);
  if (operator === '+' && typeof a === 'string' && typeof b === 'string') {
    // Appending shares the longer string's memory, and a doubling still pays for itself.
    spendOnText(Math.min(a.length, b.length));
    return a + b;
  }
  if (operator === '+' && Array.isArray(a) && Array.isArray(b)) return like(a, [...itemsOf(a), ...itemsOf(b)]);
  if (operator === '*' && typeof b === 'bigint' && (typeof a === 'string' || Array.isArray(a))) return repeated(a, b);
  if (operator === '*' && typeof a === 'bigint')
    return isNumeric(b) || typeof b === 'bigint' ? undefined : combine('*', b, a);
  if (a instanceof Set && b instanceof Set) return onSets(operator, a, b);
  return a instanceof PyObject && operator === '/' ? a.special('__truediv__', b) : undefined;
}

export function binary(operator: string, a: Value, b: Value): Value {
  const result = combine(operator, a, b);
  if (result === undefined) throw unsupported(`${typeName(a)} ${operator} ${typeName(b)}`);
  return result;
}

export function unary(operator: string, value: Value): Value {
  if (operator === 'not') return !isTrue(value);
  return operator === '~' ? binary('-', -1n, value) : binary(operator, 0n, value);
}

function contains(container: Value, item: Value): boolean {
  if (typeof container === 'string') {
    spendOnText(container.length);
    return container.includes(asText(item));
  }
  if (container instanceof Map || container instanceof Set) return container.has(asKey(item));
  const answer = container instanceof PyObject ? container.special('__contains__', item) : undefined;
  return answer === undefined ? itemsOf(container).some((member) => areEqual(member, item)) : isTrue(answer);
}

export function holds(operator: string, a: Value, b: Value): boolean {
  if (operator.endsWith('in')) return contains(b, a) === (operator === 'in');
  if (operator.startsWith('is')) return (a === b) === (operator === 'is');
  if (['==', '!=', '<>'].includes(operator)) return areEqual(a, b) === (operator === '==');
  const order = compare(a, b);
  return order === 0 ? operator.endsWith('=') : operator.startsWith(order < 0 ? '<' : '>');
}

export function positionIn(items: readonly Value[], index: Value): number {
  const given = asInteger(index);
  const at = given < 0 ? given + items.length : given;
  if (at < 0 || at >= items.length) throw new PyError(['IndexError', 'LookupError'], 'index out of range');
  return at;
}

export function getItem(owner: Value, index: Value): Value {
  if (typeof owner === 'string' || Array.isArray(owner)) {
    const items = typeof owner === 'string' ? itemsOf(owner) : owner;
    return items[positionIn(items, index)] ?? null;
  }
  const item = owner instanceof PyObject ? owner.special('__getitem__', index) : undefined;
  if (item !== undefined) return item;
  if (!(owner instanceof Map)) throw typeError(`'${typeName(owner)}' object is not subscriptable`);
  if (!owner.has(asKey(index))) throw keyError(index);
  return owner.get(index) ?? null;
}

export function setItem(owner: Value, index: Value, value: Value): void {
  if (isList(owner)) owner[positionIn(owner, index)] = value;
  else if (owner instanceof Map) owner.set(asKey(index), value);
  else if (!(owner instanceof PyObject) || owner.special('__setitem__', index, value) === undefined) {
    throw typeError(`'${typeName(owner)}' object does not support item assignment`);
  }
}

export function deleteItem(owner: Value, index: Value): void {
  if (isList(owner)) owner.splice(positionIn(owner, index), 1);
  else if (!(owner instanceof Map)) throw unsupported(`"del" on ${typeName(owner)}`);
  else if (!owner.delete(index)) throw keyError(index);
}

/** The start, stop and step of a slice of `length` items. */
export function sliceRange(
  length: number,
  [start = null, stop = null, stride = null]: Value[],
): [number, number, number] {
  const step = stride === null ? 1 : asInteger(stride);
  if (step === 0) throw valueError('slice step cannot be zero');
  const [low, high] = step > 0 ? [0, length] : [-1, length - 1];
  const clamp = (bound: Value, fallback: number): number => {
    if (bound === null) return fallback;
    const at = asInteger(bound);
    return Math.max(low, Math.min(high, at < 0 ? at + length : at));
  };
  return [clamp(start, step > 0 ? low : high), clamp(stop, step > 0 ? high : low), step];
}

export function getSlice(owner: Value, bounds: Value[]): Value {
  if (typeof owner !== 'string' && !Array.isArray(owner)) throw unsupported(`a slice of ${typeName(owner)}`);
  const items = itemsOf(owner);
  const [start, stop, step] = sliceRange(items.length, bounds);
  const picked: Value[] = [];
  for (let at = start; step > 0 ? at < stop : at > stop; at += step) picked.push(items[at] ?? null);
  return typeof owner === 'string' ? picked.join('') : like(owner, picked);
}
