import type { IncomingMessage, Server } from 'node:http';
import { createRequire } from 'node:module';
import { isIP } from 'node:net';
import { setImmediate } from 'node:timers/promises';
import type * as Ws from 'ws';
import { MAX_PBW_BYTES } from '../formats/pbw.js';
import { DeveloperSession } from './developer-session.js';
import type { Phone } from './phone.js';

/** A tool that has this much unread is dropped, so that it cannot hold up the others or fill the memory. */
const MAX_UNREAD_BYTES = 32 * 1024 * 1024;
const GOING_AWAY = 1001;
const CLOSE_LIMIT_MS = 500;

/**
 * Browsers name the page that opens a socket, and tools name none or, as libpebble2 does, the phone's own address.
 * That address must be a number or localhost, since a website can make its own name lead here.
 */
function comesFromWebsite({ headers: { origin, host } }: IncomingMessage): boolean {
  if (origin === undefined) return false;
  if (!URL.canParse(origin) || origin.replace(/^\w+:\/\//, '') !== host) return true;
  const { hostname } = new URL(origin);
  return hostname !== 'localhost' && !isIP(hostname.replace(/^\[|\]$/g, ''));
}

function serveTool(phone: Phone, socket: Ws.WebSocket): void {
  const session = new DeveloperSession(phone, (message) => {
    if (socket.bufferedAmount > MAX_UNREAD_BYTES) socket.terminate();
    else socket.send(message, () => {});
  });
  socket.on('message', (data: Buffer, isBinary) => isBinary && session.receive(data));
  socket.on('error', () => socket.terminate());
  socket.on('close', () => session.close());
}

/** Serves the developer connection on an HTTP server's port. The returned function says goodbye to every tool. */
export function serveDeveloperConnection(server: Server, phone: Phone): () => Promise<void> {
  // As CommonJS it loads in half the time.
  const { WebSocketServer }: typeof Ws = createRequire(import.meta.url)('ws');
  const sockets = new WebSocketServer({ noServer: true, maxPayload: MAX_PBW_BYTES + 1 });
  server.on('upgrade', (request, stream, head) => {
    if (comesFromWebsite(request)) stream.on('error', () => {}).end('HTTP/1.1 403 Forbidden\r\n\r\n');
    else sockets.handleUpgrade(request, stream, head, (socket) => serveTool(phone, socket));
  });
  return async () => {
    // Requests that have just failed with the watch get their answers first.
    await setImmediate();
    for (const socket of sockets.clients) socket.close(GOING_AWAY);
    const impatience = setTimeout(() => {
      for (const socket of sockets.clients) socket.terminate();
    }, CLOSE_LIMIT_MS);
    await new Promise((closed) => sockets.close(closed));
    clearTimeout(impatience);
  };
}
