import type { Connection } from '../connection/connection.js';
import type { Inbox } from '../connection/inbox.js';
import { PebbleError } from '../errors.js';
import { stm32Crc } from '../formats/crc.js';
import { MAX_PUT_BYTES_CHUNK, PUT_BYTES, type PutBytesObject } from '../protocol/apps.js';
import type { Decoded } from '../protocol/codec.js';

type Request = Decoded<typeof PUT_BYTES.toWatch>;
type Replies = Inbox<Decoded<typeof PUT_BYTES.fromWatch>>;

const REPLY_SECONDS = 15;
/** Before it answers `init`, the watch erases flash and may have to make room. */
const INIT_SECONDS = 30;
const BUSY_ATTEMPTS = 4;
const BUSY_PAUSE_SECONDS = 0.2;
const STALL_HINT = 'Try again in 30 s, when the watch has given up on this transfer. Restart it if that does not help.';
const REFUSAL_HINTS: Partial<Record<Request['kind'], string>> = {
  init: 'It may be busy with another transfer, or full. Try again.',
  put: 'Its storage may be full. Remove some apps.',
  commit: 'The data was damaged on the way. Try again.',
};

export interface TransferOptions {
  /** Called with the size of each chunk that the watch has taken. */
  onChunk?: (bytes: number) => void;
  /** A pause after each chunk. */
  throttleSeconds?: number;
  signal?: AbortSignal;
}

export interface AppObject {
  object: PutBytesObject;
  appId: number;
  data: Buffer;
}

/** Gives the token of the acknowledgement. `action` completes "The watch refused to ...". */
async function exchange(connection: Connection, replies: Replies, request: Request, action: string): Promise<number> {
  const seconds = request.kind === 'init' ? INIT_SECONDS : REPLY_SECONDS;
  const step = { waitingFor: `the watch to ${action}`, seconds, hint: STALL_HINT };
  for (let attempt = 1; ; attempt++) {
    replies.clear();
    connection.send(PUT_BYTES, request);
    const { kind, token } = await replies.next(step);
    if (kind === 'ack') return token;
    // The firmware acknowledges before it is ready for more. What comes too soon is dropped, and refused with no token.
    if (token !== 0 || attempt === BUSY_ATTEMPTS) {
      const hint = REFUSAL_HINTS[request.kind] ?? 'Restart the watch and try again.';
      throw new PebbleError(`The watch refused to ${action}.`, { hint });
    }
    await replies.rest({ ...step, seconds: BUSY_PAUSE_SECONDS });
  }
}

/** Sends one of an app's files, with never more than one chunk unacknowledged. */
export function putBytes(connection: Connection, file: AppObject, options: TransferOptions = {}): Promise<void> {
  const { object, appId, data } = file;
  const name = `the app's ${object}`;
  return connection.inbox(PUT_BYTES, options.signal).during(async (replies) => {
    const ask = (request: Request, action: string) => exchange(connection, replies, request, action);
    const token = await ask({ kind: 'init', size: data.length, object, appId }, `start receiving ${name}`);
    try {
      for (let at = 0; at < data.length; at += MAX_PUT_BYTES_CHUNK) {
        const chunk = data.subarray(at, at + MAX_PUT_BYTES_CHUNK);
        await ask({ kind: 'put', token, data: chunk }, `take ${name} at byte ${at} of ${data.length}`);
        options.onChunk?.(chunk.length);
        const seconds = options.throttleSeconds;
        if (seconds) await replies.rest({ waitingFor: `the watch to take ${name}`, seconds });
      }
    } catch (error) {
      // Otherwise the watch waits 30 s for the rest.
      connection.send(PUT_BYTES, { kind: 'abort', token });
      throw error;
    }
    await ask({ kind: 'commit', token, crc: stm32Crc(data) }, `confirm the checksum of ${name}`);
    await ask({ kind: 'install', token }, `install ${name}`);
  });
}
