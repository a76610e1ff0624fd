// Which way to the watch the user means: by flag, else by variable, else by setting.
import { resolveSetting, SETTINGS } from '../config/settings.js';
import { requireToken } from '../config/token.js';
import { DEFAULT_PROXY_URL } from '../connection/proxy-client.js';
import type { ProxyOptions, Target } from '../connection/target.js';
import { UsageError } from '../errors.js';
import { printNote } from '../ui/output.js';

export interface ConnectionFlags {
  phone?: string | true;
  cloudpebble?: true;
  adb?: string | true;
  serial?: string;
  qemu?: string | true;
  emulator?: string;
  engine?: string;
  sdk?: string;
  vnc?: boolean;
  pypkjs?: boolean;
  proxyUrl?: string;
  timeout?: number;
  verbose?: number;
}

/** An emulator with no platform is the one that is running. */
export type ConnectionChoice = Target | { emulator: string | undefined };

const WAYS = ['phone', 'cloudpebble', 'adb', 'serial', 'qemu', 'emulator'] as const;
const YES = /^(1|true|yes)$/i;
const NO = /^(0|false|no)$/i;

type Way = (typeof WAYS)[number];

function chosenWay(flags: ConnectionFlags): [Way, string | true] | undefined {
  for (const way of WAYS) {
    const value = flags[way];
    if (value !== undefined) return [way, value];
  }
  if (flags.proxyUrl) return ['cloudpebble', true];
  // These flags speak of the emulator, and a flag beats a variable that names a phone.
  const ways = flags.engine || flags.vnc ? (['emulator'] as const) : WAYS;
  const found = ways.flatMap((way) => {
    const setting = resolveSetting(way);
    return setting && !NO.test(setting.value) ? [{ way, ...setting }] : [];
  });
  const variables = found.filter(({ source }) => source === 'environment');
  const [first, second] = variables.length > 0 ? variables : found;
  if (first && second) {
    const [used, unused] = [first, second].map(({ way }) => (variables.length > 0 ? SETTINGS[way].variable : way));
    printNote(`Both ${used} and ${unused} are set. Using ${used}.`);
  }
  return first && [first.way, YES.test(first.value) || first.value];
}

/** The proxy's URL and the user's token. */
export function proxyLogin(urlFlag?: string): Pick<ProxyOptions, 'url' | 'token' | 'version'> {
  const token = requireToken();
  const [second, first] = [resolveSetting('proxy-url', urlFlag), resolveSetting('proxy-url-v1')];
  const prefersFirst = first && (!second || (second.source === 'settings' && first.source === 'environment'));
  return prefersFirst ? { url: first.value, token, version: 1 } : { url: second?.value ?? DEFAULT_PROXY_URL, token };
}

export function chooseConnection(flags: ConnectionFlags): ConnectionChoice {
  const [way, value] = chosenWay(flags) ?? ['emulator', true];
  const text = value === true ? undefined : value;
  if (way !== 'serial' && text && /\.(pbw|png|json)$/i.test(text)) {
    throw new UsageError(`"${text}" was taken as the value of --${way}.`, { hint: `Put the file before --${way}.` });
  }
  if (flags.pypkjs && way !== 'qemu')
    throw new UsageError('--pypkjs goes with --qemu.', { hint: '--emulator always has a phone.' });
  if (way === 'emulator') return { emulator: text };
  if (way === 'qemu') return { qemu: text ?? 'localhost' };
  if (way === 'serial') return { serial: String(value) };
  if (way === 'adb') return { adb: text && !YES.test(text) ? text : true };
  if (way === 'phone' && text !== undefined) return { phone: text };
  const onWaiting = () => printNote('Signed in to the proxy. Waiting for the phone...');
  return { proxy: { ...proxyLogin(flags.proxyUrl), onWaiting } };
}
