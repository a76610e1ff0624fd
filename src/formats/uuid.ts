import { PebbleError } from '../errors.js';

/** The lower-case, hyphenated form of a UUID, or undefined when `text` is none. */
export function normalizeUuid(text: string): string | undefined {
  const digits = text.replace(/^urn:uuid:|[-{}]/gi, '');
  return /^[\da-f]{32}$/i.test(digits) ? uuidFromBytes(Buffer.from(digits, 'hex')) : undefined;
}

export function uuidFromBytes(bytes: Buffer): string {
  return bytes.toString('hex', 0, 16).replace(/^(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-');
}

export function uuidToBytes(text: string): Buffer {
  const uuid = normalizeUuid(text);
  if (!uuid)
    throw new PebbleError(`"${text}" is not a UUID.`, { hint: 'A UUID has 32 hex digits, grouped 8-4-4-4-12.' });
  return Buffer.from(uuid.replaceAll('-', ''), 'hex');
}
