import { spawnSync } from 'node:child_process';
import { setTimeout as sleep } from 'node:timers/promises';
import { errorCode, PebbleError } from '../errors.js';
import { findProgram } from '../system/find-program.js';
import { ConnectionError, TimeoutError } from './errors.js';
import { dialWebSocket, type MessageSocket } from './message-socket.js';
import { phoneTransport } from './phone-transport.js';
import type { Transport } from './transport.js';

const ACTION = 'coredevices.coreapp.DEV_CONNECTION';
const RECEIVER = 'coredevices.coreapp/coredevices.coreapp.debug.DevConnectionReceiver';
const ADB_SECONDS = 20;
const DIAL_ATTEMPTS = 20;
const DIAL_PAUSE_MS = 250;

type Adb = (doing: string, ...args: string[]) => string;

// Synchronous, because the forward must also be removed from the process's exit handler.
function adbFor(serial: string | undefined, seconds: number): Adb {
  const program = findProgram('adb');
  if (!program) {
    throw new PebbleError('adb is not installed, or not on PATH.', {
      hint: "Install Android's platform tools, or connect over Wi-Fi with --phone ADDRESS.",
    });
  }
  return (doing, ...args) => {
    const { status, stdout, stderr, error } = spawnSync(program, [...(serial ? ['-s', serial] : []), ...args], {
      encoding: 'utf8',
      timeout: seconds * 1000,
      killSignal: 'SIGKILL',
    });
    if (errorCode(error) === 'ETIMEDOUT') throw new TimeoutError({ waitingFor: `adb to ${doing}`, seconds }, 'it');
    if (status === 0) return stdout;
    throw new ConnectionError(`adb could not ${doing}: ${error?.message ?? (stderr || stdout).trim()}`, {
      hint: '`adb devices` must list the phone. With several, name one: --adb SERIAL.',
    });
  };
}

/** Has the Pebble app start its server, and gives the port on the phone. */
function startServer(adb: Adb): string {
  const output = adb('start the developer connection', 'shell', 'am', 'broadcast', '-a', ACTION, '-n', RECEIVER);
  const [, result, data] = /result=(-?\d+)(?:, data="([^"]*)")?/.exec(output) ?? [];
  if (result === '0' && data && /^\d+$/.test(data)) return data;
  if (data) {
    throw new ConnectionError(`The Pebble app would not start the developer connection: ${data}`, {
      hint: 'Open the app, and check that it is connected to the watch.',
    });
  }
  // A broadcast that nothing receives also reports result 0.
  throw new PebbleError('No Pebble app on the phone answered the request to start the developer connection.', {
    hint: 'Install or update the Pebble app, and open it once.',
  });
}

/** The app may answer the broadcast before its port is listening. */
async function dialWhenListening(port: string, peer: string, timeoutSeconds?: number): Promise<MessageSocket> {
  for (let attempt = 1; ; attempt++) {
    try {
      const hint = 'Open the Pebble app on the phone, and try again.';
      return await dialWebSocket(`ws://127.0.0.1:${port}/`, { peer, hint, timeoutSeconds });
    } catch (error) {
      if (attempt === DIAL_ATTEMPTS || error instanceof TimeoutError) throw error;
      await sleep(DIAL_PAUSE_MS);
    }
  }
}

async function throughForward(adb: Adb, phonePort: string, peer: string, timeoutSeconds?: number): Promise<Transport> {
  const output = adb('forward a port', 'forward', 'tcp:0', `tcp:${phonePort}`);
  const port = /^\s*(\d+)\s*$/m.exec(output)?.[1];
  if (!port) {
    throw new PebbleError('adb did not say which port it forwarded.', { hint: "Update Android's platform tools." });
  }
  const removeForward = () => {
    if (!process.listeners('exit').includes(removeForward)) return;
    process.off('exit', removeForward);
    try {
      adb('remove its port forward', 'forward', '--remove', `tcp:${port}`);
    } catch {
      // An unplugged phone takes its forwards with it.
    }
  };
  process.on('exit', removeForward);
  try {
    const transport = phoneTransport(await dialWhenListening(port, peer, timeoutSeconds), peer);
    return { ...transport, close: () => transport.close().finally(removeForward) };
  } catch (error) {
    removeForward();
    throw error;
  }
}

const knownPorts = new Map<string | undefined, string>();

/** The developer connection of an Android phone on USB. `serial` picks one of several phones. */
export async function adbTransport(serial: string | undefined, timeoutSeconds?: number): Promise<Transport> {
  const adb = adbFor(serial, timeoutSeconds ?? ADB_SECONDS);
  const peer = `the phone ${serial ? `${serial} ` : ''}on adb`;
  // Each broadcast restarts the server. When another command's broadcast is what cut us off, ours would cut it off.
  const known = knownPorts.get(serial);
  const rejoined = known && (await throughForward(adb, known, peer, timeoutSeconds).catch(() => undefined));
  if (rejoined) return rejoined;
  const phonePort = startServer(adb);
  knownPorts.set(serial, phonePort);
  return throughForward(adb, phonePort, peer, timeoutSeconds);
}
