import { randomInt } from 'node:crypto';
import type { Connection, Unsubscribe } from '../connection/connection.js';
import { PebbleError } from '../errors.js';
import { APP_MESSAGE, dictionary, type Tuple } from '../protocol/app-message.js';

/** The largest inbox that an app can open. */
const MAX_APP_MESSAGE_BYTES = 8200;
const MAX_TUPLES = 255;

export interface AppMessage {
  /** The app's UUID. */
  app: string;
  tuples: Tuple[];
}

/** The watch answered with a NACK. */
export class AppMessageRefused extends PebbleError {
  override name = 'AppMessageRefused';
}

// Starts anywhere, to keep clear of the numbers that the phone is using.
let lastTransaction = randomInt(256);

function checkedSize(tuples: Tuple[]): number {
  const hint = 'Send it in several messages.';
  if (tuples.length > MAX_TUPLES) throw new PebbleError(`A message holds at most ${MAX_TUPLES} keys.`, { hint });
  const empty = tuples.map((tuple) => ({ ...tuple, data: Buffer.alloc(0) }));
  const size = tuples.reduce((sum, { data }) => sum + data.length, dictionary.encode(empty).length);
  if (size <= MAX_APP_MESSAGE_BYTES) return size;
  throw new PebbleError(`The message is ${size} bytes, and no app can take more than ${MAX_APP_MESSAGE_BYTES}.`, {
    hint,
  });
}

/** Resolves when the app has acknowledged the message. */
export async function sendAppMessage(connection: Connection, { app, tuples }: AppMessage): Promise<void> {
  const size = checkedSize(tuples);
  lastTransaction = (lastTransaction + 1) % 256;
  const transaction = lastTransaction;
  const reply = await connection.request(
    APP_MESSAGE,
    { kind: 'push', transaction, app, tuples },
    { waitingFor: 'the app to acknowledge the message', seconds: 10, hint: 'Check that it is running and not stuck.' },
    (candidate) => candidate.kind !== 'push' && candidate.transaction === transaction,
  );
  if (reply.kind === 'ack') return;
  throw new AppMessageRefused('The watch refused the message.', {
    hint: `The app ${app} must be in front, and have called app_message_open() with an inbox of at least ${size} bytes.`,
  });
}

/**
 * Passes on each message from the watch. With no phone in between it is also answered:
 * refused if `handler` returns false, and otherwise acknowledged.
 */
export function onAppMessage(connection: Connection, handler: (message: AppMessage) => unknown): Unsubscribe {
  return connection.onPacket(APP_MESSAGE, (packet) => {
    if (packet.kind !== 'push') return;
    const kind = handler({ app: packet.app, tuples: packet.tuples }) === false ? 'nack' : 'ack';
    if (!connection.hasPhone) connection.send(APP_MESSAGE, { kind, transaction: packet.transaction });
  });
}
