import type { Connection, Unsubscribe } from '../connection/connection.js';
import { DISPLACED } from '../connection/message-socket.js';
import { PebbleError } from '../errors.js';
import { printNote } from '../ui/output.js';
import type { WatchSession } from './connect.js';

function untilClosed(connection: Connection, signal: AbortSignal): Promise<string | undefined> {
  return new Promise((resolve) => {
    const onAbort = () => resolve(undefined);
    if (signal.aborted) return onAbort();
    signal.addEventListener('abort', onAbort);
    connection.closed.then(resolve).finally(() => signal.removeEventListener('abort', onAbort));
  });
}

/** Calls `attach` at once, and again on each new connection after a loss, until `signal` aborts. */
export async function stayConnected(
  session: WatchSession,
  signal: AbortSignal,
  attach: (connection: Connection) => Unsubscribe,
): Promise<void> {
  for (;;) {
    const { connection } = session;
    const detach = attach(connection);
    const reason = await untilClosed(connection, signal);
    detach();
    if (reason === undefined) return;
    const loss = `Lost ${connection.peer}: ${reason}.`;
    // Coming back would throw the other tool out in turn.
    if (reason === DISPLACED) throw new PebbleError(loss, { hint: 'The proxy serves one tool for each account.' });
    printNote(`${loss} Reconnecting...`);
    try {
      await session.reconnect(signal);
    } catch (error) {
      if (signal.aborted) return;
      throw error;
    }
    printNote('Reconnected.');
  }
}
