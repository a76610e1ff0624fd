import type { AddressInfo, Server } from 'node:net';
import { errorCode, PebbleError } from '../errors.js';

export const LOOPBACK = '127.0.0.1';

const REASONS: Record<string, string> = {
  EADDRINUSE: 'another program is using that port',
  EACCES: 'permission was denied',
  EADDRNOTAVAIL: 'this computer has no such address',
  ENOTFOUND: 'there is no such host',
};

/** Starts a server and gives its port. Port 0 takes any free one. */
export function listen(server: Server, port: number, host: string = LOOPBACK): Promise<number> {
  return new Promise((resolve, reject) => {
    const fail = (error: Error): void => {
      const reason = REASONS[errorCode(error) ?? ''] ?? error.message;
      const hint = 'Choose another with --port. Port 0 takes any free one.';
      reject(new PebbleError(`Cannot listen on ${host}, port ${port}: ${reason}.`, { hint, cause: error }));
    };
    server.once('error', fail).listen(port, host, () => {
      server.off('error', fail);
      resolve((server.address() as AddressInfo).port);
    });
  });
}
