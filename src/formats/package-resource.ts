import { PebbleError } from '../errors.js';
import type { ConvertedResource, MediaEntry } from './media.js';
import { PickledName, PickledObject, type PickleValue, readPickle } from './pickle.js';

const RESOURCE_CLASS = 'resources.types.resource_object\nResourceObject';
const DEFINITION_CLASS = 'resources.types.resource_definition\nResourceDefinition';
const STORED_IN_PACK = 1;

function attribute(object: PickleValue | undefined, name: string): PickleValue | undefined {
  return object instanceof PickledObject && object.state instanceof Map ? object.state.get(name) : undefined;
}

function textOf(value: PickleValue | undefined): string | undefined {
  return typeof value === 'string' || Buffer.isBuffer(value) ? value.toString() : undefined;
}

/** Protocol 2 has no type for Python 3's bytes, and spells them as a call. */
function bytesOf(value: PickleValue | undefined, depth = 0): Buffer | undefined {
  if (Buffer.isBuffer(value)) return value;
  if (typeof value === 'string') return Buffer.from(value, 'latin1');
  if (!(value instanceof PickledObject && value.maker instanceof PickledName && Array.isArray(value.args)))
    return undefined;
  const isBytes = /^(_codecs\.encode|(builtins|__builtin__)\.(bytes|bytearray))$/.test(value.maker.name);
  return isBytes && depth < 2 ? bytesOf(value.args[0] ?? '', depth + 1) : undefined;
}

/** Reads a package's .reso file: a pickle of a resource's definition and its converted bytes. */
export function readPackageResource(bytes: Buffer, label: string): ConvertedResource {
  const resource = readPickle(bytes, label);
  const definition = attribute(resource, 'definition');
  const name = textOf(attribute(definition, 'name'));
  const data = bytesOf(attribute(resource, 'data'));
  if (!name || !data) {
    throw new PebbleError(`${label} does not hold a resource.`, { hint: 'Install or build the package again.' });
  }
  const aliases = attribute(definition, 'aliases');
  const distinct = new Set(Array.isArray(aliases) ? aliases : []);
  return { name, aliases: [...distinct].flatMap((alias) => textOf(alias) ?? []), data };
}

const code = (text: string): Buffer => Buffer.from(text, 'latin1');
const sequence = (...parts: Buffer[]): Buffer => Buffer.concat(parts);

function text(value: string): Buffer {
  const head = code('X\0\0\0\0');
  head.writeUInt32LE(Buffer.byteLength(value), 1);
  return sequence(head, Buffer.from(value));
}

const list = (values: readonly string[]): Buffer => sequence(code(']('), ...values.map(text), code('e'));

function object(className: string, attributes: Record<string, Buffer>): Buffer {
  const items = Object.entries(attributes).flatMap(([name, value]) => [text(name), value]);
  return sequence(code(`c${className}\n)\x81}(`), ...items, code('ub'));
}

/** A .reso file in protocol 2, which the official SDKs read under both Python 2 and Python 3. */
export function writePackageResource({ name, aliases, data }: ConvertedResource, entry: MediaEntry): Buffer {
  const definition = object(DEFINITION_CLASS, {
    type: text(entry.type),
    name: text(name),
    file: text(entry.file),
    storage: Buffer.from([...code('K'), STORED_IN_PACK]),
    target_platforms: entry.targetPlatforms ? list(entry.targetPlatforms) : code('N'),
    aliases: list(aliases),
    sources: list([entry.file]),
  });
  const bytes = sequence(code('c_codecs\nencode\n'), text(data.toString('latin1')), text('latin1'), code('\x86R'));
  return sequence(code('\x80\x02'), object(RESOURCE_CLASS, { definition, data: bytes }), code('.'));
}
