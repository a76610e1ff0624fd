import type { Connection } from '../connection/connection.js';
import { PebbleError } from '../errors.js';
import { stm32Crc } from '../formats/crc.js';
import { MAX_PUT_BYTES_CHUNK, PUT_BYTES, type PutBytesObject } from '../protocol/apps.js';
import type { Decoded } from '../protocol/codec.js';

const REPLY_SECONDS = 15;
/** Before it answers `init`, the watch erases flash and may have to make room. */
const INIT_SECONDS = 30;
const STALL_HINT = 'Try again in 30 s, when the watch has given up on this transfer. Restart it if that does not help.';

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

/** Sends one of an app's files, with never more than one chunk unacknowledged. */
export function putBytes(connection: Connection, file: AppObject, options: TransferOptions = {}): Promise<void> {
  const { object, appId, data } = file;
  const name = `the app's ${object}`;
  return connection.inbox(PUT_BYTES, options.signal).during(async (replies) => {
    const exchange = async (packet: Decoded<typeof PUT_BYTES.toWatch>, action: string, refusalHint: string) => {
      const seconds = packet.kind === 'init' ? INIT_SECONDS : REPLY_SECONDS;
      replies.clear();
      connection.send(PUT_BYTES, packet);
      const reply = await replies.next({ waitingFor: `the watch to ${action}`, seconds, hint: STALL_HINT });
      if (reply.kind === 'nack') throw new PebbleError(`The watch refused to ${action}.`, { hint: refusalHint });
      return reply.token;
    };

    const init = { kind: 'init', size: data.length, object, appId } as const;
    const token = await exchange(
      init,
      `start receiving ${name}`,
      'It may be busy with another transfer, or full. Try again.',
    );
    try {
      for (let at = 0; at < data.length; at += MAX_PUT_BYTES_CHUNK) {
        const chunk = data.subarray(at, at + MAX_PUT_BYTES_CHUNK);
        const action = `take ${name} at byte ${at} of ${data.length}`;
        await exchange({ kind: 'put', token, data: chunk }, action, 'Its storage may be full. Remove some apps.');
        options.onChunk?.(chunk.length);
        const seconds = options.throttleSeconds;
        if (seconds) await replies.poll({ waitingFor: `the watch to ${action}`, seconds }, () => false);
      }
      const crc = stm32Crc(data);
      await exchange(
        { kind: 'commit', token, crc },
        `confirm the checksum of ${name}`,
        'It was damaged on the way. Try again.',
      );
      await exchange({ kind: 'install', token }, `install ${name}`, 'Restart the watch and try again.');
    } catch (error) {
      // Otherwise the watch waits 30 s for the rest, and refuses the next install meanwhile.
      connection.send(PUT_BYTES, { kind: 'abort', token });
      throw error;
    }
  });
}
