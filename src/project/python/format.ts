import { spend, spendOnText, unsupported } from '../script/limits.js';
import { isNumeric, type Keywords, PyError, PyObject, typeError, typeName, type Value, valueError } from './values.js';

const RADIXES: Record<string, number> = { b: 2, o: 8, d: 10, i: 10, u: 10, x: 16, X: 16 };

function quoted(text: string): string {
  const quote = text.includes("'") && !text.includes('"') ? '"' : "'";
  const body = JSON.stringify(text).slice(1, -1).replaceAll('\\"', '"');
  return quote + body.replaceAll(quote, `\\${quote}`) + quote;
}

/** Python's `repr()`. */
export function repr(value: Value): string {
  spend();
  if (typeof value === 'string') {
    spendOnText(value.length);
    return quoted(value);
  }
  if (typeof value === 'boolean') return value ? 'True' : 'False';
  if (typeof value === 'number') return Number.isInteger(value) ? value.toFixed(1) : String(value);
  if (value === null || typeof value === 'bigint') return String(value ?? 'None');
  if (value instanceof Map) return `{${[...value].map(([key, item]) => `${repr(key)}: ${repr(item)}`).join(', ')}}`;
  if (value instanceof Set) return value.size > 0 ? `{${[...value].map(repr).join(', ')}}` : 'set()';
  if (!Array.isArray(value)) {
    return String((value instanceof PyObject ? value.special('__str__') : undefined) ?? `<${typeName(value)}>`);
  }
  const items = value.map(repr).join(', ');
  return Object.isFrozen(value) ? `(${items}${value.length === 1 ? ',' : ''})` : `[${items}]`;
}

/** Python's `str()`. */
export function str(value: Value | undefined): string {
  return typeof value === 'string' ? value : repr(value ?? null);
}

function digitsOf(value: Value, type: string, precision: string | undefined): string {
  if (!isNumeric(value) || !Number.isFinite(Number(value))) {
    throw typeError(`format "${type}" needs a number, not ${typeName(value)}`);
  }
  const radix = RADIXES[type];
  if (radix) return BigInt(typeof value === 'number' ? Math.trunc(value) : value).toString(radix);
  if (type === 'f' && Number(precision ?? 6) <= 100) return Number(value).toFixed(Number(precision ?? 6));
  throw unsupported(`the format "${type}"`);
}

/** Python's `format(value, spec)`. */
export function formatValue(value: Value, spec: string): string {
  const match = /^(?:(.)?([<>^]))?([-+ ])?(#)?(0)?(\d+)?(?:\.(\d+))?([a-zA-Z])?$/s.exec(spec);
  const isNumber = isNumeric(value) && spec !== '';
  if (!match || (isNumber && match[7] && !match[8])) throw unsupported(`the format "${spec}"`);
  const [, fill, align, sign = '-', prefixed, zero, width = '0', precision, type = 's'] = match;
  spendOnText(Number(width));
  let text = type === 's' ? str(value).slice(0, Number(precision ?? Infinity)) : digitsOf(value, type, precision);
  if (isNumber) {
    const lead =
      (text.startsWith('-') ? '-' : sign.replace('-', '')) + (prefixed && /[box]/i.test(type) ? `0${type}` : '');
    text = lead + text.replace('-', '').padStart(zero && !align ? Number(width) - lead.length : 0, '0');
  }
  if (type === 'X') text = text.toUpperCase();
  const side = align ?? (isNumber ? '>' : '<');
  const room = Math.max(0, Number(width) - [...text].length);
  const before = side === '>' ? room : side === '^' ? Math.floor(room / 2) : 0;
  const padding = fill ?? zero ?? ' ';
  return padding.repeat(before) + text + padding.repeat(room - before);
}

export function convert(value: Value, conversion: string | undefined): Value {
  if (!conversion) return value;
  return conversion === 's' ? str(value) : repr(value);
}

export const keyError = (key: Value): PyError => new PyError(['KeyError', 'LookupError'], repr(key));

/** `template % values`. */
export function percentFormat(template: string, values: Value): string {
  const queue = Array.isArray(values) && Object.isFrozen(values) ? [...values] : [values];
  const pattern = /%(?:\(([^)]*)\))?([-+ #0]*)(\d*)(\.\d+)?l?(.?)/gs;
  const result = template.replace(pattern, (_, key: string | undefined, flags: string, width, precision = '', type) => {
    if (type === '%') return '%';
    const value = key !== undefined && values instanceof Map ? values.get(key) : queue.shift();
    if (value === undefined) throw key ? keyError(key) : typeError('not enough arguments for format string');
    const flag = (wanted: string) => (flags.includes(wanted) ? wanted : '');
    const isText = type === 's' || type === 'r';
    const numeric = `${flag('-') && '<'}${flag('+') || flag(' ')}${flag('#')}${flag('-') ? '' : flag('0')}`;
    const text = isText
      ? formatValue(convert(value, type), `${flag('-') ? '<' : '>'}${width}${precision}`)
      : formatValue(value, `${numeric}${width}${precision}${type || '?'}`);
    spendOnText(text.length);
    return text;
  });
  if (queue.length > 0 && !(values instanceof Map)) throw typeError('not all arguments converted during formatting');
  return result;
}

/** `template.format(...)`. `follow` takes one `.attribute` or `[key]` step from a value. */
export function braceFormat(
  template: string,
  args: Value[],
  keywords: Keywords,
  follow: (owner: Value, step: string) => Value,
): string {
  let next = 0;
  const expand = (text: string): string =>
    text.replace(
      /\{\{|\}\}|\{([^{}!:]*)(?:!(\w))?(?::((?:[^{}]|\{[^{}]*\})*))?\}|[{}]/g,
      (whole, field, how, spec = '') => {
        if (whole === '{{' || whole === '}}') return whole.charAt(0);
        if (field === undefined) throw valueError(`single '${whole}' in format string`);
        const [name = '', ...steps] = (field as string).split(/(?=[.[])/);
        const value = /^\d*$/.test(name) ? args[name ? Number(name) : next++] : keywords.get(name);
        if (value === undefined) throw keyError(name);
        const piece = formatValue(convert(steps.reduce(follow, value), how), expand(spec));
        spendOnText(piece.length);
        return piece;
      },
    );
  return expand(template);
}
