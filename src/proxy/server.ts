import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { Duplex } from 'node:stream';
import { type WebSocket, WebSocketServer } from 'ws';
import { messageOf } from '../errors.js';
import { LOOPBACK, listen } from '../system/listen.js';
import { Account, type Role } from './account.js';
import { admit, type Gate } from './admission.js';
import { Client } from './client.js';
import { CLOSE_CODES, DEFAULT_LIMITS, type ProxyLimits } from './limits.js';

const GOODBYE_MS = 1000;

export interface ProxyOptions extends Omit<Gate, 'limits'> {
  port: number;
  host?: string;
  limits?: Partial<ProxyLimits>;
}

export interface RunningProxy {
  port: number;
  stop(): Promise<void>;
}

const pathOf = ({ url = '' }: IncomingMessage): string => url.split('?')[0] ?? '';

function roleOf(request: IncomingMessage): Role | undefined {
  return /^\/(tool|device)(-v2)?\/?$/.exec(pathOf(request))?.[1] as Role | undefined;
}

/** Every account that has a client. */
class Relay {
  readonly accounts = new Map<string, Account>();

  constructor(private readonly limits: ProxyLimits) {}

  get clients(): Client[] {
    return [...this.accounts.values()].flatMap((account) => account.clients);
  }

  add(socket: WebSocket, role: Role, name: string): void {
    const account = this.accounts.get(name) ?? new Account(this.limits.devicesPerAccount);
    this.accounts.set(name, account);
    const client = new Client(socket, this.limits);
    socket.on('message', (data: Buffer, binary) => account.relay(client, data, binary));
    socket.on('close', () => {
      account.leave(client);
      // A client that was replaced may close long after its account has been emptied and made anew.
      if (account.clients.length === 0 && this.accounts.get(name) === account) this.accounts.delete(name);
    });
    account.join(client, role);
  }
}

function answerHttp(request: IncomingMessage, response: ServerResponse, relay: Relay): void {
  const reply = (status: number, body: object) => {
    response.writeHead(status, { 'content-type': 'application/json', connection: 'close' });
    response.end(`${JSON.stringify(body)}\n`);
  };
  if (pathOf(request) === '/health') reply(200, { status: 'ok', accounts: relay.accounts.size });
  else if (roleOf(request)) reply(426, { error: 'This route takes WebSocket connections.' });
  else reply(404, { error: 'The routes are /tool, /device, /tool-v2, /device-v2 and /health.' });
}

/** Relays between each account's tool and its phone. */
export async function startProxy({
  port,
  host = LOOPBACK,
  checkToken,
  warn,
  ...options
}: ProxyOptions): Promise<RunningProxy> {
  const limits = { ...DEFAULT_LIMITS, ...options.limits };
  const relay = new Relay(limits);
  // One message a turn, so that a flood from one client cannot hold up the rest. Pongs are queued like any message.
  const sockets = new WebSocketServer({
    noServer: true,
    maxPayload: limits.messageBytes,
    allowSynchronousEvents: false,
    autoPong: false,
  });
  const patience = limits.authenticationSeconds * 1000;
  const timeouts = { headersTimeout: patience, requestTimeout: patience, connectionsCheckingInterval: 1000 };
  const server = createServer(timeouts, (request, response) => answerHttp(request, response, relay));
  server.setTimeout(patience);
  server.on('upgrade', (request: IncomingMessage, raw: Duplex, head: Buffer) => {
    raw.on('error', () => raw.destroy());
    const role = roleOf(request);
    if (!role) return void raw.end('HTTP/1.1 404 Not Found\r\nConnection: close\r\n\r\n', () => raw.destroy());
    sockets.handleUpgrade(request, raw, head, (socket) => {
      // A client's fault closes its own socket, with the code that names it.
      socket.on('error', () => {});
      admit(socket, raw, { checkToken, limits, warn }, (account) => relay.add(socket, role, account));
    });
  });

  const boundPort = await listen(server, port, host);
  server.on('error', (error) => warn({ message: `A connection could not be accepted: ${messageOf(error)}.` }));
  const pings = setInterval(() => {
    for (const client of relay.clients) client.ping();
  }, limits.pingSeconds * 1000);
  const stop = async () => {
    clearInterval(pings);
    const closed = new Promise((resolve) => server.close(resolve));
    server.closeAllConnections();
    for (const socket of sockets.clients) socket.close(CLOSE_CODES.goingAway, 'The proxy is stopping');
    const impatience = setTimeout(() => {
      for (const socket of sockets.clients) socket.terminate();
    }, GOODBYE_MS);
    await closed;
    clearTimeout(impatience);
  };
  return { port: boundPort, stop };
}
