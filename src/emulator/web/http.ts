// What the control page's server and the config page's server share.
import { randomBytes } from 'node:crypto';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import { PebbleError } from '../../errors.js';
import { inOneLine } from '../../phone/context.js';
import { LOOPBACK, listen } from '../../system/listen.js';

/** Room for a config page's whole answer, which may come in the address. */
const MAX_REQUEST_BYTES = 1024 * 1024;

export interface Visit {
  request: IncomingMessage;
  response: ServerResponse;
  /** What follows the secret in the address, as it was sent. */
  path: string;
  query: string;
}

export interface PrivateSite {
  /** Ends with a slash. Whoever does not know it gets nothing. */
  url: string;
  close(): void;
}

export function reply(response: ServerResponse, status: number, type: string, body: string | Buffer): void {
  response.writeHead(status, {
    'content-type': type,
    'cache-control': 'no-store',
    'x-content-type-options': 'nosniff',
  });
  response.end(body);
}

export async function bodyOf(request: IncomingMessage): Promise<string> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of request) {
    size += chunk.length;
    if (size > MAX_REQUEST_BYTES) throw new PebbleError('The request is over 1 MB.');
    chunks.push(chunk);
  }
  return Buffer.concat(chunks).toString();
}

/** Serves on loopback, under a random path: another website can reach the port, but cannot guess the path. */
export async function servePrivately(
  port: number,
  answer: (visit: Visit) => void | Promise<void>,
): Promise<PrivateSite> {
  const root = `/${randomBytes(12).toString('base64url')}/`;
  const server = createServer({ maxHeaderSize: MAX_REQUEST_BYTES }, async (request, response) => {
    const [, path = '', query = ''] = /^([^?]*)\??(.*)$/s.exec(request.url ?? '') ?? [];
    response.setHeader('referrer-policy', 'no-referrer');
    try {
      if (path.startsWith(root)) await answer({ request, response, path: path.slice(root.length), query });
      if (!response.headersSent)
        reply(response, 404, 'text/plain', 'There is nothing here. Use the address that pebble printed.');
    } catch (error) {
      if (!response.headersSent) reply(response, 400, 'text/plain; charset=utf-8', inOneLine(error));
    }
  });
  const url = `http://${LOOPBACK}:${await listen(server, port)}${root}`;
  return { url, close: () => server.close().closeAllConnections() };
}
