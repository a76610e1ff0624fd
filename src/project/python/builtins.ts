import { spend, unsupported } from '../script/limits.js';
import { PyClass } from './classes.js';
import { formatValue, repr, str } from './format.js';
import { findAttribute, getAttribute, setAttribute, sorted, updateDict } from './methods.js';
import { binary } from './operators.js';
import {
  type Attributes,
  asInteger,
  asKey,
  asText,
  type Callable,
  callValue,
  isList,
  isNumeric,
  isTrue,
  itemsOf,
  native,
  PyError,
  PyObject,
  tuple,
  typeError,
  typeName,
  type Value,
  valueError,
} from './values.js';

/** An exception as the script holds it. */
export class Raised extends PyObject {
  constructor(readonly error: PyError) {
    const { types, message, details } = error;
    super(types[0] ?? 'Exception', { message, args: tuple([message]), __str__: () => message, ...details });
  }
}

export class ExceptionClass extends PyObject {
  /** `types` are its own name, then its bases'. */
  constructor(readonly types: readonly string[]) {
    super('type', {
      __call__: (args) => new Raised(new PyError(types, args.map(str).join(', '), { code: args[0] ?? null })),
    });
  }

  catches({ types }: PyError): boolean {
    const [name = ''] = this.types;
    return name === 'BaseException' || (name === 'Exception' ? !types.includes('SystemExit') : types.includes(name));
  }
}

const EXCEPTIONS = `BaseException Exception SystemExit KeyboardInterrupt AssertionError AttributeError ImportError
  ModuleNotFoundError NameError NotImplementedError RuntimeError StopIteration TypeError ValueError UnicodeDecodeError
  LookupError KeyError IndexError ArithmeticError ZeroDivisionError OSError FileNotFoundError FileExistsError
  PermissionError`.split(/\s+/);

function toInt(value: Value = 0n, base: Value = 10n): Value {
  if (typeof value === 'bigint') return value;
  if (isNumeric(value) && Number.isFinite(Number(value))) return BigInt(Math.trunc(Number(value)));
  const prefix = { 0: '', 2: '0b', 8: '0o', 10: '', 16: '0x' }[asInteger(base)];
  if (prefix === undefined) throw unsupported(`numbers in base ${base}`);
  const [, sign, digits = ''] = /^\s*([-+]?)(\w{1,400})\s*$/.exec(asText(value)) ?? [];
  const literal = digits.toLowerCase().startsWith(prefix) ? digits : prefix + digits;
  const isValid = (base === 10n ? /^\d+$/ : /^(\d+|0b[01]+|0o[0-7]+|0x[\da-f]+)$/i).test(literal);
  if (!isValid) throw valueError(`invalid literal for int(): ${repr(value)}`);
  return sign === '-' ? -BigInt(literal) : BigInt(literal);
}

function toFloat(value: Value = 0): Value {
  const number = Number(isNumeric(value) ? value : asText(value).trim() || Number.NaN);
  if (Number.isNaN(number)) throw valueError(`could not convert to float: ${repr(value)}`);
  return number;
}

function pyType(name: string, construct: Callable): PyObject {
  return new PyObject('type', { __name__: name, __call__: construct, __str__: () => `<class '${name}'>` });
}

const TYPES = {
  str: pyType(
    'str',
    native('object encoding', (value = '') => str(value)),
  ),
  int: pyType('int', native('x base', toInt)),
  float: pyType('float', native('x', toFloat)),
  bool: pyType('bool', native('x', isTrue)),
  list: pyType(
    'list',
    native('items', (items = []) => itemsOf(items)),
  ),
  tuple: pyType(
    'tuple',
    native('items', (items = []) => tuple(itemsOf(items))),
  ),
  set: pyType(
    'set',
    native('items', (items = []) => new Set(itemsOf(items).map(asKey))),
  ),
  dict: pyType('dict', ([source], keywords) => updateDict(new Map(), source, keywords)),
};

function isInstance(value: Value, type: Value): boolean {
  if (Array.isArray(type)) return type.some((one) => isInstance(value, one));
  if (type instanceof ExceptionClass) return value instanceof Raised && type.catches(value.error);
  const name = asText(getAttribute(type, '__name__'));
  return name === typeName(value) || (name === 'int' && typeof value === 'boolean');
}

function range(args: Value[]): Value {
  const [start = 0, stop = 0, step = 1] = (args.length === 1 ? [0n, ...args] : args).map(asInteger);
  if (step === 0) throw valueError('range() step must not be zero');
  const length = Math.max(0, Math.ceil((stop - start) / step));
  spend(length);
  return Array.from({ length }, (_, at) => BigInt(start + at * step));
}

function zip(sequences: Value[]): Value[][] {
  const lists = sequences.map(itemsOf);
  const length = lists.length > 0 ? Math.min(...lists.map((list) => list.length)) : 0;
  return Array.from({ length }, (_, at) => tuple(lists.map((list) => list[at] ?? null)));
}

function extreme(reverse: boolean): Callable {
  return (args, keywords) => {
    const [best = keywords.get('default')] = sorted(
      args.length > 1 ? args : itemsOf(args[0]),
      keywords.get('key'),
      reverse,
    );
    if (best === undefined) throw valueError('the sequence is empty');
    return best;
  };
}

/** Generators are lists here, so taking the next item removes it. */
function next(iterator: Value = null, fallback?: Value): Value {
  if (!isList(iterator)) throw unsupported(`next() of ${typeName(iterator)}`);
  const item = iterator.length > 0 ? iterator.shift() : fallback;
  if (item === undefined) throw new PyError(['StopIteration'], '');
  return item;
}

export const exit: Callable = native('code', (code = null) => {
  throw new PyError(['SystemExit'], typeof code === 'string' ? code : `it called exit(${str(code)}).`, { code });
});

const OS_ERROR = new ExceptionClass(['OSError']);

/** The built-in names that need nothing from outside the script. */
export const BUILTINS: Attributes = {
  ...Object.fromEntries(EXCEPTIONS.map((name) => [name, new ExceptionClass([name])])),
  ...TYPES,
  object: new PyClass('object', {}),
  IOError: OS_ERROR,
  EnvironmentError: OS_ERROR,
  unicode: TYPES.str,
  basestring: TYPES.str,
  long: TYPES.int,
  frozenset: TYPES.set,
  type: native('object', (value) => {
    const known = Object.entries(TYPES).find(([name]) => name === typeName(value));
    if (!known) throw unsupported(`type() of ${typeName(value)}`);
    return known[1];
  }),
  isinstance: native('object type', (value = null, type = null) => isInstance(value, type)),
  callable: native(
    'object',
    (value) => typeof value === 'function' || findAttribute(value ?? null, '__call__') !== undefined,
  ),
  hasattr: native('object name', (owner = null, name) => findAttribute(owner, asText(name)) !== undefined),
  getattr: native('object name default', (owner = null, name, fallback) =>
    fallback === undefined ? getAttribute(owner, asText(name)) : (findAttribute(owner, asText(name)) ?? fallback),
  ),
  setattr: native('object name value', (owner = null, name, value = null) => setAttribute(owner, asText(name), value)),
  len: native('object', (value) => BigInt(Array.isArray(value) ? value.length : itemsOf(value).length)),
  repr: native('object', (value = null) => repr(value)),
  format: native('value spec', (value = null, spec = '') => formatValue(value, asText(spec))),
  hex: native('x', (value = null) => formatValue(value, '#x')),
  chr: native('code', (code) => String.fromCodePoint(asInteger(code))),
  ord: native('character', (text) => {
    if ([...asText(text)].length !== 1) throw typeError('ord() expected a character');
    return BigInt(asText(text).codePointAt(0) ?? 0);
  }),
  abs: native('x', (value = null) => ((toFloat(value) as number) < 0 ? binary('-', 0n, value) : value)),
  round: native('x', (value) => {
    const number = toFloat(value) as number;
    return toInt(Math.abs(number % 1) === 0.5 ? 2 * Math.round(number / 2) : Math.round(number));
  }),
  sum: native('items start', (items, start = 0n) => itemsOf(items).reduce((a, b) => binary('+', a, b), start)),
  min: extreme(false),
  max: extreme(true),
  any: native('items', (items) => itemsOf(items).some(isTrue)),
  all: native('items', (items) => itemsOf(items).every(isTrue)),
  range,
  xrange: range,
  zip,
  iter: native('items', itemsOf),
  next: native('iterator default', next),
  reversed: native('items', (items) => itemsOf(items).reverse()),
  sorted: native('items key reverse', (items, key, reverse) => sorted(itemsOf(items), key, reverse)),
  enumerate: native('items start', (items, start = 0n) =>
    itemsOf(items).map((item, at) => tuple([BigInt(at + asInteger(start)), item])),
  ),
  map: ([callee, ...sequences]) => zip(sequences).map((args) => callValue(callee, [...args])),
  filter: native('function items', (test, items) =>
    itemsOf(items).filter((item) => isTrue(test ? callValue(test, [item]) : item)),
  ),
  exit,
  quit: exit,
};
