import { connect, type Socket } from 'node:net';
import type { Address } from './address.js';
import { ConnectionError, networkFault, TimeoutError } from './errors.js';

export const CONNECT_SECONDS = 10;

export interface DialOptions {
  peer: string;
  /** What to try when it cannot be reached. */
  hint: string;
  timeoutSeconds?: number;
}

export function cannotConnect({ peer, hint }: DialOptions, error: unknown): ConnectionError {
  return new ConnectionError(`Cannot connect to ${peer}: ${networkFault(error)}.`, { hint, cause: error });
}

export function connectTimeout({ peer, hint, timeoutSeconds = CONNECT_SECONDS }: DialOptions): TimeoutError {
  return new TimeoutError({ waitingFor: `${peer} to accept the connection`, seconds: timeoutSeconds, hint }, 'it');
}

export function dialTcp(address: Address, options: DialOptions): Promise<Socket> {
  return new Promise((resolve, reject) => {
    // "localhost" may mean either family, and QEMU listens on one.
    const socket = connect({ ...address, noDelay: true, keepAlive: true, autoSelectFamily: true });
    const timer = setTimeout(
      () => {
        reject(connectTimeout(options));
        socket.destroy();
      },
      (options.timeoutSeconds ?? CONNECT_SECONDS) * 1000,
    );
    socket.on('error', (error) => reject(cannotConnect(options, error)));
    socket.once('close', () => clearTimeout(timer));
    socket.once('connect', () => {
      clearTimeout(timer);
      resolve(socket);
    });
  });
}
