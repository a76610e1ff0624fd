import { randomInt } from 'node:crypto';
import type { Connection } from '../connection/connection.js';
import { PING } from '../protocol/system.js';

/** Gives the round trip in milliseconds. The watch shows a dialog, which stays until Back is pressed. */
export async function ping(connection: Connection): Promise<number> {
  const cookie = randomInt(2 ** 32);
  const started = performance.now();
  await connection.request(
    PING,
    { kind: 'ping', cookie, idle: false },
    { waitingFor: 'the watch to answer the ping', seconds: 10 },
    (reply) => reply.kind === 'pong' && reply.cookie === cookie,
  );
  return performance.now() - started;
}
