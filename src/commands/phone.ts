import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { createServer } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setting } from '../config/settings.js';
import { formatAddress } from '../connection/address.js';
import type { Connection } from '../connection/connection.js';
import { TimeoutError } from '../connection/errors.js';
import { connect } from '../connection/open.js';
import { FOREGROUND_PHONE, openDataFolder } from '../emulator/data-folders.js';
import { bootSeconds, type EngineFlags, engineWishes, planEngine, platformToEmulate } from '../emulator/plan.js';
import { startWatchAndPhone, type WatchAndPhone } from '../emulator/watch-and-phone.js';
import { PebbleError, UsageError } from '../errors.js';
import { serveDeveloperConnection } from '../phone/developer-server.js';
import { chosenNetwork, isLoopback } from '../phone/network.js';
import { Phone, type PhoneOptions } from '../phone/phone.js';
import { joinProxy } from '../phone/proxy-device.js';
import { DEVELOPER_PORT } from '../protocol/developer.js';
import { LOOPBACK, listen } from '../system/listen.js';
import { print, printable, printNote, printWarning } from '../ui/output.js';
import { proxyLogin } from './connection-choice.js';
import { interruption } from './interruption.js';

export interface PhoneFlags extends EngineFlags {
  qemu?: string | true;
  serial?: string;
  platform?: string;
  host?: string;
  port?: number;
  proxy?: string | true;
  network?: string;
}

type Served = Omit<WatchAndPhone, 'engine'>;

/** The watch may have been started only a moment before this command. */
async function attachOnceBooted(connection: Connection, options: PhoneOptions): Promise<Phone> {
  const deadline = performance.now() + bootSeconds() * 1000;
  for (;;) {
    try {
      return await Phone.attach(connection, options);
    } catch (error) {
      if (!(error instanceof TimeoutError) || performance.now() > deadline) throw error;
      printNote(`No answer yet from ${connection.peer}. It may be booting, or serving another program.`);
    }
  }
}

async function attachTo(target: { qemu: string } | { serial: string }, options: PhoneOptions): Promise<Served> {
  const connection = await connect(target);
  const hint = 'Start it again, then this command.';
  return {
    phone: await attachOnceBooted(connection, options),
    lost: connection.closed.then((reason) => new PebbleError(`Lost ${connection.peer}: ${reason}.`, { hint })),
    stop: () => connection.close(),
  };
}

/** The watch is new each time, so that a run in CI does not depend on the last. */
function startOwnWatch(platform: string, flags: EngineFlags, options: PhoneOptions): Promise<Served> {
  const plan = planEngine(platformToEmulate(platform), engineWishes(flags), printNote);
  const dataFolder = mkdtempSync(join(tmpdir(), 'pebble-watch-'));
  process.on('exit', () => rmSync(dataFolder, { recursive: true, force: true, maxRetries: 3 }));
  return startWatchAndPhone(plan, { dataFolder, marker: randomBytes(8).toString('hex') }, options);
}

function reachWatch(flags: PhoneFlags): Promise<Served> {
  const options = (): PhoneOptions => ({
    network: chosenNetwork(flags.network),
    dataFolder: openDataFolder(FOREGROUND_PHONE),
  });
  if (flags.platform) return startOwnWatch(flags.platform, flags, options());
  const qemu = flags.serial ? undefined : setting('qemu', flags.qemu === true ? 'localhost' : flags.qemu);
  const serial = setting('serial', flags.serial);
  const target = qemu ? { qemu } : serial && { serial };
  if (target && !flags.engine) return attachTo(target, options());
  throw new UsageError('The phone needs a watch.', {
    hint: 'Give --platform basalt to start one, or --qemu HOST:PORT or --serial PATH for one that is running.',
  });
}

/** Gives the function that stops it. */
async function serveTools(
  phone: Phone,
  { host = LOOPBACK, port = DEVELOPER_PORT }: PhoneFlags,
): Promise<() => Promise<void>> {
  const server = createServer((_, response) => response.writeHead(426).end('This is a WebSocket.\n'));
  const dismissTools = serveDeveloperConnection(server, phone);
  const address = formatAddress({ host, port: await listen(server, port, host) });
  if (!isLoopback(new URL(`ws://${address}`))) {
    printWarning({
      message: 'The developer connection has no password: whoever reaches this address can install apps.',
    });
  }
  print(`Listening on ws://${address}/. To use it: pebble install --phone ${address}`);
  return () => {
    server.close().closeAllConnections();
    return dismissTools();
  };
}

export async function phone(flags: PhoneFlags): Promise<void> {
  const proxy = flags.proxy && proxyLogin(flags.proxy === true ? undefined : flags.proxy);
  const stopping = new AbortController();
  const interrupted = once(interruption(true), 'abort').then(() => undefined);
  const served = await reachWatch(flags);
  const { platform, firmware } = served.phone.watch;
  print(printable(`Connected to the watch: ${platform?.name ?? 'unknown hardware'}, firmware ${firmware}.`));
  served.phone.events.on('log', (text) => print(`pkjs> ${printable(text)}`));

  let dismissTools: (() => Promise<void>) | undefined;
  try {
    if (!proxy || flags.host !== undefined || flags.port !== undefined)
      dismissTools = await serveTools(served.phone, flags);
    const joined = proxy ? [joinProxy(served.phone, proxy, print, stopping.signal)] : [];
    const failure = await Promise.race([interrupted, served.lost, ...joined]);
    if (failure) throw failure;
  } finally {
    stopping.abort();
    await served.stop();
    await dismissTools?.();
  }
}
