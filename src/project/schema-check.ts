import type { Problem, SourceLocation, Warn } from '../errors.js';
import { isRecord, type JsonPath } from '../system/json.js';
import { nearest } from '../system/suggest.js';
import { hasAPlace } from './misplaced-keys.js';
import type { JsonType, Schema } from './schema.js';

const TYPE_WORDS: Record<JsonType, string> = {
  string: 'text in double quotes',
  integer: 'a whole number',
  boolean: 'true or false',
  array: 'a list in [ ]',
  object: 'an object in { }',
};

export interface Checker {
  locate(path: JsonPath): SourceLocation;
  problems: Problem[];
  warn: Warn;
}

function typeOf(value: unknown): string {
  if (Array.isArray(value)) return 'array';
  return Number.isInteger(value) ? 'integer' : typeof value;
}

function label(path: JsonPath): string {
  const name = path.findLast((step) => typeof step === 'string');
  if (name === undefined) return 'This file';
  return typeof path.at(-1) === 'number' ? `Each item of "${name}"` : `"${name}"`;
}

/** Old tools wrote some numbers and flags as text, and the reverse. Their meaning is plain. */
function coerce(value: unknown, types: readonly JsonType[], path: JsonPath): unknown {
  // The official build only asks whether a platform's name is "in" this.
  if (path.at(-1) === 'targetPlatforms' && typeof value === 'string') return value.match(/\w+/g) ?? [];
  if (types.includes('boolean') && value === 'true') return true;
  if (types.includes('integer') && typeof value === 'string' && /^-?\d+$/.test(value)) return Number(value);
  if (types.includes('boolean') && (value === 0 || value === 1)) return value === 1;
  if (types.includes('string') && typeof value === 'number') return String(value);
  return value;
}

function checkObject(value: Record<string, unknown>, schema: Schema, path: JsonPath, checker: Checker): unknown {
  const known = schema.properties ?? {};
  const given = Object.entries(value).filter(([key, item]) => item !== null || !Object.hasOwn(known, key));
  const absent = Object.keys(known).filter((key) => !given.some(([name]) => name === key));
  const misspelt = new Set<string>();
  const entries = given.map(([key, item]) => {
    const itemSchema = Object.hasOwn(known, key) ? known[key] : schema.additionalProperties;
    if (itemSchema) return [key, checkSchema(item, itemSchema, [...path, key], checker)];
    // A leading mark is how people switch a key off.
    const meant = /^[a-z].{3}/i.test(key) && !hasAPlace(key) ? nearest(key, absent) : undefined;
    if (meant) {
      const where = checker.locate([...path, key]);
      const problem = {
        message: `"${key}" is not a key that the build knows.`,
        where,
        hint: `Did you mean "${meant}"?`,
      };
      misspelt.add(meant);
      if (schema.required?.includes(meant)) checker.problems.push(problem);
      else checker.warn(problem);
    }
    return [key, item];
  });
  for (const key of schema.required ?? []) {
    if (!absent.includes(key) || misspelt.has(key)) continue;
    const hint = `Add it. ${known[key]?.description ?? ''}`.trim();
    checker.problems.push({ message: `${label(path)} needs a "${key}".`, where: checker.locate(path), hint });
  }
  return Object.fromEntries(entries);
}

/** Collects what is wrong with `given`, and returns a copy that has the schema's types, without its null values. */
export function checkSchema(given: unknown, schema: Schema, path: JsonPath, checker: Checker): unknown {
  const types = [schema.type].flat();
  const value = coerce(given, types, path);
  const refuse = (expected: string): undefined => {
    const message = `${label(path)} must be ${expected}, not ${JSON.stringify(given).slice(0, 60)}.`;
    checker.problems.push({ message, where: checker.locate(path), hint: schema.description });
  };
  if (value === null || !types.includes(typeOf(value) as JsonType)) {
    return refuse(types.map((type) => TYPE_WORDS[type]).join(' or '));
  }
  const { items, minimum = -Infinity, maximum = Infinity } = schema;
  if (typeof value === 'number' && value < minimum) return refuse(`at least ${minimum}`);
  if (typeof value === 'number' && value > maximum) return refuse(`at most ${maximum}`);
  if (Array.isArray(value) && items) return value.map((item, at) => checkSchema(item, items, [...path, at], checker));
  return isRecord(value) ? checkObject(value, schema, path, checker) : value;
}
