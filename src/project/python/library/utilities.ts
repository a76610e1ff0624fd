import { createHash } from 'node:crypto';
import { type as systemName } from 'node:os';
import { spend, unsupported } from '../../script/limits.js';
import { percentFormat, str } from '../format.js';
import {
  type Attributes,
  asText,
  callValue,
  ignored,
  isList,
  isNumeric,
  itemsOf,
  native,
  PyObject,
  procedure,
  tuple,
  typeError,
  type Value,
} from '../values.js';
import { bytesOf } from './files.js';
import type { Host } from './host.js';

export function hashlibModule(): PyObject {
  const hasher = (algorithm: string) =>
    native('data', (first = '') => {
      const hash = createHash(algorithm).update(bytesOf(first));
      return new PyObject('HASH', {
        update: native('data', (more) => void hash.update(bytesOf(more))),
        hexdigest: native('', () => hash.copy().digest('hex')),
      });
    });
  return new PyObject('hashlib', Object.fromEntries(['md5', 'sha1', 'sha256'].map((name) => [name, hasher(name)])));
}

function asNumber(value: Value | undefined): number {
  if (!isNumeric(value)) throw typeError('expected a number');
  return Number(value);
}

export function mathModule(): PyObject {
  const real = (work: (x: number) => number) => native('x', (x) => work(asNumber(x)));
  const whole = (work: (x: number) => number) => native('x', (x) => BigInt(work(asNumber(x))));
  return new PyObject('math', {
    pi: Math.PI,
    sin: real(Math.sin),
    cos: real(Math.cos),
    sqrt: real(Math.sqrt),
    radians: real((degrees) => degrees * (Math.PI / 180)),
    floor: whole(Math.floor),
    ceil: whole(Math.ceil),
  });
}

function dedent(value: Value | undefined): string {
  const text = asText(value).replace(/^[ \t]+$/gm, '');
  const [first = '', ...others] = text.match(/^[ \t]*(?=[^ \t\n])/gm) ?? [];
  let margin = first;
  while (!others.every((indent) => indent.startsWith(margin))) margin = margin.slice(0, -1);
  return text.replace(new RegExp(`^${margin}`, 'gm'), '');
}

export const textwrapModule = (): PyObject => new PyObject('textwrap', { dedent: native('text', dedent) });

function copied(value: Value, inner: (item: Value) => Value): Value {
  spend();
  if (isList(value)) return value.map(inner);
  if (value instanceof Map) return new Map([...value].map(([key, item]) => [key, inner(item)]));
  if (value instanceof Set) return new Set(value);
  if (value instanceof PyObject) throw unsupported(`a copy of a ${value.typeName}`);
  return Array.isArray(value) ? tuple(value.map(inner)) : value;
}

export function copyModule(): PyObject {
  const deep = (value: Value): Value => copied(value, deep);
  return new PyObject('copy', {
    copy: native('x', (value = null) => copied(value, (item) => item)),
    deepcopy: native('x', (value = null) => deep(value)),
  });
}

export function itertoolsModule(): PyObject {
  return new PyObject('itertools', { chain: (lists) => lists.flatMap(itemsOf) });
}

export function functoolsModule(): PyObject {
  const partial: Value =
    ([callee, ...fixed], fixedKeywords) =>
    (args, keywords) =>
      callValue(callee, [...fixed, ...args], new Map([...fixedKeywords, ...keywords]));
  return new PyObject('functools', { partial });
}

export function platformModule(): PyObject {
  return new PyObject('platform', { system: native('', () => systemName().replace('Windows_NT', 'Windows')) });
}

/** The functions of a logger, as both `logging` and waf's `Logs` have them. */
export function loggingFunctions(host: Host): Attributes {
  const logged = ([format, ...values]: Value[]) =>
    values.length > 0 ? percentFormat(str(format), tuple(values)) : str(format);
  const warn = procedure((args) => host.session.warn({ message: logged(args), where: host.where() }));
  const info = procedure((args) => host.session.print(logged(args)));
  return { debug: ignored, info, warn, warning: warn, error: warn };
}

export function loggingModule(host: Host): PyObject {
  const levels = { DEBUG: 10n, INFO: 20n, WARNING: 30n, ERROR: 40n };
  const logger = new PyObject('Logger', { ...loggingFunctions(host), setLevel: ignored });
  return new PyObject('logging', {
    ...loggingFunctions(host),
    ...levels,
    basicConfig: ignored,
    getLogger: () => logger,
  });
}
