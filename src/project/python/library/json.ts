import { PebbleError } from '../../../errors.js';
import { parseJson } from '../../../system/json.js';
import { spend, spendOnText } from '../../script/limits.js';
import { ExceptionClass } from '../builtins.js';
import { repr, str } from '../format.js';
import { getAttribute, sorted } from '../methods.js';
import { getItem } from '../operators.js';
import {
  asInteger,
  asText,
  callValue,
  fromJson,
  isTrue,
  itemsOf,
  native,
  PyError,
  PyObject,
  typeError,
  typeName,
  type Value,
} from '../values.js';

const DECODE_ERROR = ['JSONDecodeError', 'ValueError'];
const DUMP_OPTIONS = 'indent sort_keys separators ensure_ascii';

function load(text: Value | undefined): Value {
  try {
    spendOnText(asText(text).length);
    return fromJson(parseJson(asText(text), '').value);
  } catch (error) {
    throw error instanceof PebbleError
      ? new PyError(DECODE_ERROR, `${error.message} (line ${error.where?.line})`)
      : error;
  }
}

/** `json.dumps`, with Python's spacing, since the text may end up in the app. */
function dump(root: Value = null, ...[indent, sortKeys, separators, ascii = true]: (Value | undefined)[]): string {
  const isFlat = indent === undefined || indent === null;
  const unit = isFlat ? '' : typeof indent === 'string' ? indent : ' '.repeat(Math.min(asInteger(indent), 100));
  const [comma = ',', colon = ':'] = separators ? itemsOf(separators).map(asText) : [isFlat ? ', ' : ',', ': '];
  const escaped = (unit: string) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`;
  const write = (value: Value, margin: string): string => {
    spend();
    const block = (open: string, items: string[], close: string) =>
      items.length === 0
        ? open + close
        : `${open}${margin}${unit}${items.join(`${comma}${margin}${unit}`)}${margin}${close}`;
    if (Array.isArray(value))
      return block(
        '[',
        value.map((item) => write(item, margin + unit)),
        ']',
      );
    if (value instanceof Map) {
      const keys = isTrue(sortKeys) ? sorted(itemsOf(value), null, false) : itemsOf(value);
      return block(
        '{',
        keys.map((key) => write(str(key), '') + colon + write(getItem(value, key), margin + unit)),
        '}',
      );
    }
    if (typeof value === 'bigint' || typeof value === 'number') return repr(value);
    if (value === null || typeof value === 'boolean') return String(value);
    if (typeof value !== 'string') throw typeError(`Object of type ${typeName(value)} is not JSON serializable`);
    spendOnText(value.length);
    return isTrue(ascii) ? JSON.stringify(value).replace(/[\u0080-\uffff]/g, escaped) : JSON.stringify(value);
  };
  return write(root, isFlat ? '' : '\n');
}

export function jsonModule(): PyObject {
  return new PyObject('json', {
    JSONDecodeError: new ExceptionClass(DECODE_ERROR),
    loads: native('s object_pairs_hook', load),
    load: native('fp object_pairs_hook', (file = null) => load(callValue(getAttribute(file, 'read'), []))),
    dumps: native(`obj ${DUMP_OPTIONS}`, dump),
    dump: native(`obj fp ${DUMP_OPTIONS}`, (value, file = null, ...options) =>
      callValue(getAttribute(file, 'write'), [dump(value, ...options)]),
    ),
  });
}
