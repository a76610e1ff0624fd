import { DEVELOPER_PORT } from '../protocol/developer.js';
import { QEMU_PORT } from '../protocol/qemu.js';
import { formatAddress, parseAddress } from './address.js';
import { Connection, type ConnectionOptions } from './connection.js';
import { dialWebSocket } from './message-socket.js';
import { phoneTransport } from './phone-transport.js';
import { dialProxy } from './proxy-client.js';
import { qemuTransport } from './stream-transport.js';
import type { Target } from './target.js';
import { dialTcp } from './tcp.js';
import type { Transport } from './transport.js';

const PHONE_HINT =
  'In the phone\'s Pebble app, turn on the developer connection and "Use LAN developer connection", and check the address that it shows.';
const QEMU_HINT = "Give the port of QEMU's second serial line, or use --emulator to have one started.";

async function transportTo(target: Target, { timeoutSeconds }: ConnectionOptions): Promise<Transport> {
  if ('phone' in target) {
    const isUrl = /^wss?:\/\//.test(target.phone);
    const place = isUrl ? target.phone : formatAddress(parseAddress(target.phone, DEVELOPER_PORT));
    const peer = target.peer ?? `the phone at ${place}`;
    const hint = target.peer ? 'Check that it is still running.' : PHONE_HINT;
    return phoneTransport(await dialWebSocket(isUrl ? place : `ws://${place}/`, { peer, hint, timeoutSeconds }), peer);
  }
  if ('qemu' in target) {
    const address = parseAddress(target.qemu, QEMU_PORT);
    const peer = `QEMU at ${formatAddress(address)}`;
    return qemuTransport(await dialTcp(address, { peer, hint: QEMU_HINT, timeoutSeconds }), peer);
  }
  if ('proxy' in target) {
    return phoneTransport(await dialProxy('tool', { ...target.proxy, timeoutSeconds }), 'the phone behind the proxy');
  }
  if ('serial' in target) return (await import('./serial.js')).serialTransport(target.serial, timeoutSeconds);
  return (await import('./adb.js')).adbTransport(target.adb === true ? undefined : target.adb, timeoutSeconds);
}

export async function connect(target: Target, options: ConnectionOptions = {}): Promise<Connection> {
  return new Connection(await transportTo(target, options), options);
}
