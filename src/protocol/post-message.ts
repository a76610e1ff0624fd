import type { Tuple } from './app-message.js';
import { type Decoded, struct } from './codec.js';
import { bytes, le, u8 } from './fields.js';

// Rocky.js's postMessage. Each AppMessage holds one tuple. docs/javascript.md describes the conversation.

/** By the names that the phone's script uses. */
export const POST_MESSAGE_KEYS = {
  ControlKeyResetRequest: 1,
  ControlKeyResetComplete: 2,
  ControlKeyChunk: 3,
  ControlKeyUnsupportedError: 4,
} as const;

const FIRST_CHUNK = 2 ** 31;

const terms = struct({ lowestVersion: u8, highestVersion: u8, largestSent: le.u16, largestReceived: le.u16 });
const chunk = struct({ position: le.u32, data: bytes });

export type PostMessageTerms = Decoded<typeof terms>;

/** What the firmware offers. */
export const POST_MESSAGE_TERMS: PostMessageTerms = {
  lowestVersion: 1,
  highestVersion: 1,
  largestSent: 1000,
  largestReceived: 1000,
};

export type PostMessagePacket =
  | { kind: 'resetRequest' }
  | { kind: 'resetComplete'; terms: PostMessageTerms }
  /** `size` is that of the whole message: JSON in UTF-8, and a NUL. */
  | { kind: 'firstChunk'; size: number; data: Buffer }
  | { kind: 'laterChunk'; offset: number; data: Buffer }
  | { kind: 'unsupported' };

export function postMessageTuple(packet: PostMessagePacket): Tuple {
  const tuple = (name: keyof typeof POST_MESSAGE_KEYS, data: Buffer): Tuple => ({
    key: POST_MESSAGE_KEYS[name],
    type: 'bytes',
    data,
  });
  switch (packet.kind) {
    case 'resetRequest':
      return tuple('ControlKeyResetRequest', Buffer.alloc(0));
    case 'resetComplete':
      return tuple('ControlKeyResetComplete', terms.encode(packet.terms));
    case 'firstChunk':
      return tuple('ControlKeyChunk', chunk.encode({ position: FIRST_CHUNK + packet.size, data: packet.data }));
    case 'laterChunk':
      return tuple('ControlKeyChunk', chunk.encode({ position: packet.offset, data: packet.data }));
    case 'unsupported':
      return tuple('ControlKeyUnsupportedError', Buffer.alloc(1));
  }
}

/** Undefined for a tuple that is malformed, or no part of postMessage. */
export function readPostMessageTuple({ key, type, data }: Tuple): PostMessagePacket | undefined {
  if (key === POST_MESSAGE_KEYS.ControlKeyResetRequest) return { kind: 'resetRequest' };
  if (key === POST_MESSAGE_KEYS.ControlKeyUnsupportedError) return { kind: 'unsupported' };
  if (type !== 'bytes') return undefined;
  const offered = key === POST_MESSAGE_KEYS.ControlKeyResetComplete && terms.tryDecode(data);
  if (offered) return { kind: 'resetComplete', terms: offered };
  const part = key === POST_MESSAGE_KEYS.ControlKeyChunk && chunk.tryDecode(data);
  if (!part || part.data.length === 0) return undefined;
  return part.position >= FIRST_CHUNK
    ? { kind: 'firstChunk', size: part.position - FIRST_CHUNK, data: part.data }
    : { kind: 'laterChunk', offset: part.position, data: part.data };
}
