import { NETWORK_POLICIES } from '../config/choices.js';
import { setting } from '../config/settings.js';
import { UsageError } from '../errors.js';
import { choiceHint } from '../system/suggest.js';

/** How far an app's JavaScript may reach. */
export type NetworkPolicy = (typeof NETWORK_POLICIES)[number];

/** Undefined when the user has not chosen. */
export function chosenNetwork(flag?: string): NetworkPolicy | undefined {
  const typed = setting('phone-network', flag);
  const policy = NETWORK_POLICIES.find((known) => known === typed);
  if (policy || typed === undefined) return policy;
  throw new UsageError(`The phone's network cannot be "${typed}".`, { hint: choiceHint(typed, NETWORK_POLICIES) });
}

/** Judged by the name alone, so that a refused address is not even looked up. URL has normalised it. */
export function isLoopback(url: URL): boolean {
  return /^(localhost|127\.\d+\.\d+\.\d+|\[::1\])$/.test(url.hostname);
}

/** Parses an address that a script wants to reach, and throws the reason if it may not. */
export function reachableUrl(address: string, scheme: 'http' | 'ws', policy: NetworkPolicy, base?: URL): URL {
  if (!URL.canParse(address, base?.href)) throw new Error('this is not a whole address');
  const url = new URL(address, base);
  if (![`${scheme}:`, `${scheme}s:`].includes(url.protocol)) throw new Error(`it must start with ${scheme}(s)://`);
  if (policy === 'all' || (policy === 'loopback' && isLoopback(url))) return url;
  throw new Error(`the setting phone-network is "${policy}"`);
}

/** An address for the log. Its query is left out, since that often holds a key. */
export function withoutQuery(address: string): string {
  return address.replace(/[?#].*/s, '').slice(0, 200);
}
