import { isIPv6 } from 'node:net';
import { UsageError } from '../errors.js';

export interface Address {
  host: string;
  port: number;
}

/** Reads HOST, HOST:PORT, :PORT, a bare IPv6 address, or [IPv6]:PORT. */
export function parseAddress(text: string, defaultPort: number): Address {
  if (isIPv6(text)) return { host: text, port: defaultPort };
  const match = /^(?:\[([^\]]+)\]|([^\s:/?#@[\]\\]*))(?::(\d{1,5}))?$/.exec(text.trim());
  const port = Number(match?.[3] ?? defaultPort);
  if (!match || port < 1 || port > 65535 || (match[1] && !isIPv6(match[1]))) {
    throw new UsageError(`"${text}" is not an address.`, {
      hint: 'Give HOST or HOST:PORT, with a port from 1 to 65535. With a port, an IPv6 address goes in brackets: [::1]:9000.',
    });
  }
  return { host: match[1] ?? (match[2] || 'localhost'), port };
}

export function formatAddress({ host, port }: Address): string {
  return `${isIPv6(host) ? `[${host}]` : host}:${port}`;
}
