import { isRecord, parseJson } from '../../system/json.js';
import { buildTime, formatTime } from '../script/clock.js';
import { ScriptStop, spendOnText, unsupported } from '../script/limits.js';
import { allMatches, firstMatch, replaceMatches } from './regex.js';
import type { Command, State } from './state.js';

/** Fills in a template as `configure_file` does. */
export function configureText(text: string, options: readonly string[], state: State): string {
  const defined = text.replace(
    /^([ \t]*#[ \t]*)cmakedefine(01)?[ \t]+(\w+)(.*)$/gm,
    (_, lead, isNumeric, name, rest) => {
      if (isNumeric) return `${lead}define ${name} ${Number(state.isOn(name))}`;
      return state.isOn(name) ? `${lead}define ${name}${rest}` : `/* #undef ${name} */`;
    },
  );
  return defined.replace(options.includes('@ONLY') ? /@(\w+)@/g : /@(\w+)@|\$\{(\w+)\}/g, (whole) => {
    const value = state.read(whole.replace(/\W/g, ''));
    spendOnText(value.length);
    return options.includes('ESCAPE_QUOTES') ? value.replaceAll('"', '\\"') : value;
  });
}

function jsonValue([action, text = '', ...path]: string[]): string {
  if (action !== 'GET' && action !== 'LENGTH') throw unsupported(`string(JSON ... ${action})`);
  let value: unknown;
  try {
    value = parseJson(text, '').value;
  } catch {
    throw new ScriptStop('string(JSON) was not given JSON.', 'Put the variable that holds it in double quotes.');
  }
  for (const key of path) {
    if (typeof value !== 'object' || !value || !Object.hasOwn(value, key)) {
      throw new ScriptStop(`The JSON has no "${path.join('.')}".`, 'Check the names after the JSON.');
    }
    value = (value as Record<string, unknown>)[key];
  }
  if (action === 'LENGTH') return String(Object.keys(value ?? {}).length);
  if (typeof value === 'boolean') return value ? 'ON' : 'OFF';
  return isRecord(value) || Array.isArray(value) ? JSON.stringify(value) : String(value ?? '');
}

/** The variable to set, and its value. */
type Result = [string | undefined, string];

function regex([action, pattern = '', ...rest]: string[], state: State): Result | undefined {
  if (action === 'REPLACE') return [rest[1], replaceMatches(pattern, rest[0] ?? '', rest.slice(2).join(''))];
  const text = rest.slice(1).join('');
  if (action === 'MATCH') return [rest[0], firstMatch(pattern, text, state) ?? ''];
  return action === 'MATCHALL'
    ? [
        rest[0],
        allMatches(pattern, text)
          .map(([match]) => match)
          .join(';'),
      ]
    : undefined;
}

function compute(action: string, args: string[], state: State): Result | undefined {
  const [a = '', b = '', c = '', d] = args;
  const from = (index: number) => args.slice(index).join('');
  switch (action) {
    case 'APPEND':
      return [a, (state.get(a) ?? '') + from(1)];
    case 'PREPEND':
      return [a, from(1) + (state.get(a) ?? '')];
    case 'CONCAT':
      return [a, from(1)];
    case 'JOIN':
      return [b, args.slice(2).join(a)];
    case 'TOUPPER':
      return [b, a.toUpperCase()];
    case 'TOLOWER':
      return [b, a.toLowerCase()];
    case 'STRIP':
      return [b, a.trim()];
    case 'LENGTH':
      return [b, String(Buffer.byteLength(a))];
    case 'MAKE_C_IDENTIFIER':
      return [b, a.replace(/\W/g, '_').replace(/^\d/, '_$&')];
    case 'FIND':
      return [c, String(d === 'REVERSE' ? a.lastIndexOf(b) : a.indexOf(b))];
    case 'SUBSTRING':
      return [d, a.slice(Number(b)).slice(0, c === '-1' ? undefined : Number(c))];
    case 'REPLACE': {
      const parts = a ? from(3).split(a) : [from(3)];
      spendOnText(parts.length * b.length);
      return [c, parts.join(b)];
    }
    case 'REGEX':
      return regex(args, state);
    case 'CONFIGURE':
      return [b, configureText(a, args.slice(2), state)];
    case 'JSON':
      return [a, jsonValue(args.slice(1))];
    case 'TIMESTAMP': {
      const inUtc = args.at(-1) === 'UTC';
      const format = b && b !== 'UTC' ? b : `%Y-%m-%dT%H:%M:%S${inUtc ? 'Z' : ''}`;
      return [a, formatTime(format, buildTime(state.session.workspace), inUtc)];
    }
    default:
      return undefined;
  }
}

export const stringCommand: Command = ([action = '', ...args], state) => {
  const [name, value] = compute(action, args, state) ?? [];
  if (!name) throw unsupported(`this string(${action})`);
  state.set(name, value);
};
