import type { ByteText, Payload } from './contract.js';
import { namedError } from './host.js';

const BASE64 = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/';
const CHARACTERS_AT_ONCE = 8192;

function toByteText(bytes: Uint8Array): ByteText {
  const pieces: string[] = [];
  for (let at = 0; at < bytes.length; at += CHARACTERS_AT_ONCE) {
    pieces.push(String.fromCharCode(...bytes.subarray(at, at + CHARACTERS_AT_ONCE)));
  }
  return pieces.join('');
}

export function toArrayBuffer(text: ByteText): ArrayBuffer {
  const bytes = new Uint8Array(text.length);
  for (let at = 0; at < text.length; at++) bytes[at] = text.charCodeAt(at);
  return bytes.buffer;
}

/** What a script passed to `sender`, ready for the phone. */
export function toPayload(data: unknown, sender: string): Payload {
  if (data instanceof ArrayBuffer) return { content: toByteText(new Uint8Array(data)), binary: true };
  if (ArrayBuffer.isView(data)) {
    return { content: toByteText(new Uint8Array(data.buffer, data.byteOffset, data.byteLength)), binary: true };
  }
  if (['string', 'number', 'boolean'].includes(typeof data)) return { content: String(data), binary: false };
  throw new TypeError(
    `${sender} takes a string, an ArrayBuffer or a typed array. Use JSON.stringify for anything else.`,
  );
}

export function btoa(data: unknown): string {
  const text = String(data);
  if (/[\u0100-\uffff]/.test(text)) throw namedError('InvalidCharacterError', 'btoa() takes only Latin-1 text.');
  return text.replace(/.{1,3}/gs, (group) => {
    const bits = (group.charCodeAt(0) << 16) | (group.charCodeAt(1) << 8) | group.charCodeAt(2);
    return [18, 12, 6, 0].map((shift, at) => (at <= group.length ? BASE64[(bits >> shift) & 63] : '=')).join('');
  });
}

export function atob(data: unknown): string {
  const text = String(data).replace(/\s/g, '').replace(/==?$/, '');
  if (/[^A-Za-z\d+/]/.test(text) || text.length % 4 === 1) {
    throw namedError('InvalidCharacterError', 'atob() takes only base64.');
  }
  return text.replace(/.{2,4}/g, (group) => {
    const bits = [...group.padEnd(4, 'A')].reduce((sum, digit) => (sum << 6) | BASE64.indexOf(digit), 0);
    return String.fromCharCode(bits >> 16, (bits >> 8) & 255, bits & 255).slice(0, group.length - 1);
  });
}
