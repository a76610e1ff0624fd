import { setTimeout as sleep } from 'node:timers/promises';
import { ConnectionError } from '../connection/errors.js';
import type { MessageSocket } from '../connection/message-socket.js';
import { dialProxy } from '../connection/proxy-client.js';
import type { ProxyOptions } from '../connection/target.js';
import { fromPhone } from '../protocol/developer.js';
import { DeveloperSession } from './developer-session.js';
import type { Phone } from './phone.js';

/** As the phone app waits. */
const FIRST_DELAY_SECONDS = 1;
const LONGEST_DELAY_SECONDS = 60;

/** Gives the reason why the socket closed. */
function serveUntilClosed(phone: Phone, socket: MessageSocket): Promise<string> {
  const newSession = (): DeveloperSession => new DeveloperSession(phone, (message) => socket.send(message));
  let session = newSession();
  return new Promise((resolve) => {
    socket.listen({
      message(data) {
        if (fromPhone.tryDecode(data)?.kind !== 'peer') return void session.receive(data);
        // One tool left or another came, and must not inherit half a frame or an answer.
        session.close();
        session = newSession();
      },
      closed(reason) {
        session.close();
        resolve(reason);
      },
    });
  });
}

/**
 * Is the account's phone at a proxy until `signal` aborts, and dials again whenever the line drops.
 * It gives up if the first dialling fails, or the token is refused.
 */
export async function joinProxy(
  phone: Phone,
  proxy: ProxyOptions,
  tell: (line: string) => void,
  signal: AbortSignal,
): Promise<void> {
  let socket: MessageSocket | undefined = await dialProxy('device', proxy);
  let delay = FIRST_DELAY_SECONDS;
  signal.addEventListener('abort', () => socket?.close());
  while (!signal.aborted) {
    if (socket) {
      tell(`Connected to the proxy at ${new URL(proxy.url).host}.`);
      const reason = await serveUntilClosed(phone, socket);
      if (!signal.aborted) tell(`Lost the proxy: ${reason}. Dialling again.`);
      delay = FIRST_DELAY_SECONDS;
    }
    if (!(await sleep(delay * 1000, true, { signal }).catch(() => false))) return;
    delay = Math.min(2 * delay, LONGEST_DELAY_SECONDS);
    socket = await dialProxy('device', proxy).catch((error) => {
      if (error instanceof ConnectionError) return undefined;
      throw error;
    });
  }
  await socket?.close();
}
