import { PebbleError, UsageError } from '../errors.js';
import { type FromPhone, fromPhone, toPhone } from '../protocol/developer.js';
import type { Step } from './errors.js';
import { Inbox } from './inbox.js';
import { dialWebSocket, type MessageSocket } from './message-socket.js';
import type { ProxyOptions, ProxyVersion } from './target.js';

export const DEFAULT_PROXY_URL = 'wss://cloudpebble-proxy.repebble.com';

const MAX_TOKEN_BYTES = { 1: 0xff, 2: 0xffff };
const TOKEN_STEP: Step = { waitingFor: 'the proxy to check the token', seconds: 15, hint: "Check the proxy's URL." };
const PHONE_STEP: Step = {
  waitingFor: 'the phone to join the proxy',
  seconds: 120,
  hint: "In the phone's Pebble app, sign in to the same account and turn on the developer connection.",
};

function routeOf({ url: text, version: asked }: ProxyOptions, role: string): { url: URL; version: ProxyVersion } {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  if (!url || !/^(ws|http)s?:$/.test(url.protocol)) {
    throw new UsageError("The proxy's address is not a WebSocket URL.", { hint: 'It starts with wss:// or ws://.' });
  }
  const version = asked ?? (/\/(tool|device)$/.test(url.pathname) ? 1 : 2);
  // One setting serves both roles, so the role in it gives way.
  const base = url.pathname.replace(/\/(tool|device)(-v2)?$/, '/');
  if (base.endsWith('/')) url.pathname = `${base}${role}${version === 2 ? '-v2' : ''}`;
  return { url, version };
}

/** Takes one of the proxy's own messages. What follows it stays in the socket, for the next listener. */
function expect(socket: MessageSocket, inbox: Inbox<FromPhone>, step: Step, wanted: (message: FromPhone) => boolean) {
  socket.listen({
    message(data) {
      const message = fromPhone.tryDecode(data);
      if (!message || !wanted(message)) return;
      socket.listen(undefined);
      inbox.push(message);
    },
    closed: (reason) => inbox.lose(reason),
  });
  return inbox.next(step);
}

/** Signs in to the proxy. A tool also waits there for its account's phone. */
export async function dialProxy(role: 'tool' | 'device', options: ProxyOptions): Promise<MessageSocket> {
  const { url, version } = routeOf(options, role);
  const { token, timeoutSeconds } = options;
  if (Buffer.byteLength(token) > MAX_TOKEN_BYTES[version]) {
    throw new PebbleError(
      `Version ${version} of the proxy takes a token of at most ${MAX_TOKEN_BYTES[version]} bytes.`,
      {
        hint: version === 1 ? 'Use version 2, whose URL ends in -v2.' : 'Check that this is the right token.',
      },
    );
  }
  const peer = `the proxy at ${url.host}`;
  const socket = await dialWebSocket(url.href, {
    peer,
    timeoutSeconds,
    hint: "Check the network and the proxy's URL.",
  });
  const inbox = new Inbox<FromPhone>({ peer, timeoutSeconds, garbageCount: 0 });
  try {
    socket.send(toPhone.encode({ kind: version === 1 ? 'authenticate' : 'authenticateV2', token }));
    const answer = await expect(socket, inbox, TOKEN_STEP, ({ kind }) => kind === 'authenticated');
    if (answer.kind === 'authenticated' && !answer.succeeded) {
      throw new PebbleError(`The token was refused by ${peer}.`, {
        hint: 'It may have expired. Store a fresh one with `pebble login --id-token`.',
      });
    }
    if (role === 'tool') {
      options.onWaiting?.();
      await expect(socket, inbox, PHONE_STEP, (message) => message.kind === 'peer' && message.present);
    }
    return socket;
  } catch (error) {
    await socket.close();
    throw error;
  }
}
