import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { isIPv6 } from 'node:net';
import * as util from 'node:util';
import { UsageError } from '../errors.js';
import { DEFAULT_LIMITS } from '../proxy/limits.js';
import { startProxy } from '../proxy/server.js';
import { type CheckToken, tokensFromFile, tokensFromService } from '../proxy/tokens.js';
import { LOOPBACK } from '../system/listen.js';
import { readText } from '../system/text.js';
import { print, printWarning } from '../ui/output.js';
import { interruption } from './interruption.js';

const ENV_FILE = '.env';
const DEFAULT_PORT = 9001;

export interface ProxyFlags {
  port?: number;
  host?: string;
  tokens?: string;
  authUrl?: string;
  pingInterval?: number;
}

type Variables = Record<string, string | undefined>;

function readVariables(): Variables {
  if (!existsSync(ENV_FILE)) return process.env;
  if (!util.parseEnv)
    throw new UsageError(`Reading ${ENV_FILE} needs Node 20.12.`, { hint: 'Use flags, or a newer Node.' });
  // Node's parser takes a line of spaces for the start of the next name.
  const text = readText(ENV_FILE).replace(/^[ \t]+/gm, '');
  return { ...util.parseEnv(text), ...process.env };
}

function wholeNumber(variables: Variables, name: string, lowest: number, highest: number): number | undefined {
  const text = variables[name]?.trim();
  if (!text) return undefined;
  if (/^\d+$/.test(text) && Number(text) >= lowest && Number(text) <= highest) return Number(text);
  throw new UsageError(`${name} is "${text}".`, { hint: `It must be a whole number from ${lowest} to ${highest}.` });
}

function tokenChecker(flags: ProxyFlags, variables: Variables): CheckToken {
  const fromVariables = { tokens: variables.PROXY_TOKENS, authUrl: variables.PROXY_AUTH_URL };
  const { tokens, authUrl } = flags.tokens || flags.authUrl ? flags : fromVariables;
  if (tokens && authUrl) throw new UsageError('Both PROXY_TOKENS and PROXY_AUTH_URL are set.', { hint: 'Keep one.' });
  if (tokens) return tokensFromFile(tokens, printWarning);
  if (authUrl) return tokensFromService(authUrl, printWarning);
  throw new UsageError('The proxy does not start without a way to check tokens.', {
    hint: 'Give --tokens FILE, a JSON object from token to account name, or --auth-url URL.',
  });
}

export async function proxy(flags: ProxyFlags): Promise<void> {
  const variables = readVariables();
  const host = flags.host || variables.PROXY_HOST || LOOPBACK;
  const pingSeconds = flags.pingInterval ?? wholeNumber(variables, 'PING_INTERVAL_SECONDS', 1, 3600);
  const running = await startProxy({
    port: flags.port ?? wholeNumber(variables, 'PORT', 0, 65535) ?? DEFAULT_PORT,
    host,
    checkToken: tokenChecker(flags, variables),
    limits: { pingSeconds: pingSeconds ?? DEFAULT_LIMITS.pingSeconds },
    warn: printWarning,
  });
  const interrupted = once(interruption(true), 'abort');
  print(`The proxy is listening on ws://${isIPv6(host) ? `[${host}]` : host}:${running.port}`);
  await interrupted;
  await running.stop();
}
