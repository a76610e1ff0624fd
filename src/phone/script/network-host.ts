import { createRequire } from 'node:module';
import type { WebSocket } from 'ws';
import { messageOf } from '../../errors.js';
import type { HttpOutcome, HttpRequest, PhoneHost, SocketEvent, TaskId } from '../guest/contract.js';
import { type NetworkPolicy, reachableUrl, withoutQuery } from '../network.js';
import { performBlockingRequest, performRequest } from './http.js';
import { contentOf, MAX_RESPONSE_BYTES } from './payload.js';
import type { Task, Tasks } from './tasks.js';

const HANDSHAKE_LIMIT_MS = 30_000;
const ABNORMAL_CLOSURE = 1006;
/** What a phone's web view sends. It also keeps a script out of our own phone's socket. */
const SCRIPT_ORIGIN = 'file://';

export interface NetworkContext {
  tasks: Tasks;
  policy: NetworkPolicy;
  log(line: string): void;
  /** The phone's own answer, for a request that it does not send on. */
  intercept(request: HttpRequest): HttpOutcome | undefined;
}

type NetworkHost = Pick<
  PhoneHost,
  'request' | 'requestAndWait' | 'decodeUtf8' | 'openSocket' | 'sendOnSocket' | 'closeSocket'
>;

function connect(task: Task, address: string, protocols: string[], context: NetworkContext): WebSocket | undefined {
  const report: (event: SocketEvent) => void = task.report;
  const close = (code: number, reason: unknown): void => task.finish({ type: 'close', code, reason: String(reason) });
  const fail = (error: unknown): void => {
    if (!task.signal.aborted) context.log(`WebSocket ${withoutQuery(address)} failed: ${messageOf(error)}.`);
    report({ type: 'error' });
  };
  try {
    const options = { origin: SCRIPT_ORIGIN, maxPayload: MAX_RESPONSE_BYTES, handshakeTimeout: HANDSHAKE_LIMIT_MS };
    const Client: typeof WebSocket = createRequire(import.meta.url)('ws');
    const socket = new Client(reachableUrl(address, 'ws', context.policy), protocols, options);
    task.signal.addEventListener('abort', () => socket.terminate());
    return socket
      .on('open', () => report({ type: 'open', protocol: socket.protocol }))
      .on('message', (data: Buffer, binary) => {
        report({ type: 'message', payload: { binary, content: data.toString(binary ? 'latin1' : 'utf8') } });
      })
      .on('error', fail)
      .on('close', close);
  } catch (error) {
    fail(error);
    close(ABNORMAL_CLOSURE, '');
    return undefined;
  }
}

/** The phone's half of XMLHttpRequest, fetch and WebSocket. A script learns only that one failed, so the log says why. */
export function networkHost(context: NetworkContext): NetworkHost {
  const { tasks, policy } = context;
  const sockets = new Map<TaskId, WebSocket>();
  const explained = ({ method, url }: HttpRequest, outcome: HttpOutcome): HttpOutcome => {
    if ('failure' in outcome) context.log(`${method} ${withoutQuery(`${url}`)} failed: ${outcome.failure}.`);
    return outcome;
  };
  return {
    request(id, request) {
      const task = tasks.start(id, 'requests');
      void Promise.resolve(context.intercept(request) ?? performRequest(request, policy, task.signal)).then(
        (outcome) => task.signal.aborted || task.finish(explained(request, outcome)),
      );
    },
    requestAndWait: (request) =>
      explained(request, context.intercept(request) ?? performBlockingRequest(request, policy)),
    decodeUtf8: (bytes) => new TextDecoder().decode(Buffer.from(bytes, 'latin1')),
    openSocket(id, url, protocols) {
      const socket = connect(tasks.start(id, 'sockets'), String(url), protocols, context);
      if (socket)
        sockets.set(
          id,
          socket.on('close', () => sockets.delete(id)),
        );
    },
    sendOnSocket(id, payload) {
      const socket = sockets.get(id);
      if (socket && socket.bufferedAmount > MAX_RESPONSE_BYTES) throw new Error("The WebSocket's buffer is full.");
      socket?.send(contentOf(payload));
    },
    closeSocket: (id, code, reason) => sockets.get(id)?.close(code, reason),
  };
}
