// A scripted watch, for tests of what a tool does when the other end behaves in a given way.
import { once } from 'node:events';
import { createServer } from 'node:net';
import { zipSync } from 'fflate';
import { WebSocketServer } from 'ws';
import { Connection } from '../../src/connection/connection.js';
import type { TransportListener } from '../../src/connection/transport.js';
import { writeAppBinary } from '../../src/formats/app-binary.js';
import { stm32Crc } from '../../src/formats/crc.js';
import * as wire from '../../src/protocol/index.js';

export const APP = '1ab00000-0000-4000-8000-000000000001';
export const TOKEN = 0x1234;

export function appBinary({ size = 3352, ...header } = {}) {
  const numbers = {
    entryPoint: 132,
    iconResourceId: 0,
    jumpTableOffset: 140,
    flags: 0x80,
    resourceCrc: 0,
    timestamp: 0,
  };
  const versions = { sdkVersion: { major: 5, minor: 86 }, appVersion: { major: 1, minor: 0 } };
  return writeAppBinary({
    header: { ...numbers, ...versions, name: 'Probe', company: 'Maker', uuid: APP, virtualSize: size, ...header },
    image: Buffer.alloc(size, 0x5a),
    relocations: [],
  });
}

export function bundle({
  platforms = ['basalt'],
  header = {},
  resources = Buffer.alloc(4108, 7),
  worker = false,
  files = {},
} = {}) {
  const manifest = {
    application: { name: 'pebble-app.bin' },
    resources: { name: 'app_resources.pbpack', crc: stm32Crc(resources) },
    ...(worker && { worker: { name: 'pebble-worker.bin' } }),
  };
  const entries = platforms.flatMap((platform) =>
    Object.entries({
      'manifest.json': JSON.stringify(manifest),
      'pebble-app.bin': appBinary(header),
      'app_resources.pbpack': resources,
      ...(worker && { 'pebble-worker.bin': appBinary({ size: 200 }) }),
    }).map(([name, data]) => [platform ? `${platform}/${name}` : name, data]),
  );
  const all = [...entries, ['appinfo.json', '{}'], ...Object.entries(files)];
  return Buffer.from(zipSync(Object.fromEntries(all.map(([name, data]) => [name, Buffer.from(data)])), { level: 0 }));
}

export function logPacket(text, record = {}) {
  return { app: APP, record: { time: 0, level: 100, line: 12, file: 'main.c', text, ...record } };
}

export class MockWatch {
  /** Every packet that it was sent, as `{endpoint, ...packet}`. */
  heard = [];
  files = {};
  logsOn = false;
  sending = true;
  /** Data logging sessions by id: `{chunks, state}`. */
  sessions = new Map();
  /** Return true to keep the watch from answering a packet. */
  intercept = (_endpoint, _packet) => false;
  output = (_frame) => {};
  private transfer;

  constructor({ hardware = 252, firmware = 'v4.3', flags = 0 } = {}) {
    const running = { timestamp: 0, tag: firmware, commit: '', flags, hardware, metadataVersion: 1 };
    const rest = { bootloaderTimestamp: 0, board: '', serial: 'Q1', resourceCrc: 0, resourceTimestamp: 0 };
    this.version = { running, recovery: running, bluetoothAddress: Buffer.alloc(6), ...rest };
  }

  say(endpoint, packet) {
    this.output({ endpoint: endpoint.id, payload: endpoint.fromWatch.encode(packet) });
  }

  packetsOn(endpoint) {
    return this.heard.filter((packet) => packet.endpoint === endpoint);
  }

  receive({ endpoint: id, payload }) {
    const endpoint = Object.values(wire).find((known) => known?.id === id && known.toWatch);
    const packet = endpoint.toWatch.decode(payload);
    this.heard.push({ endpoint, ...packet });
    if (!this.intercept(endpoint, packet)) this.answer(endpoint, packet);
  }

  answer(endpoint, packet) {
    const reply = (answer) => this.say(endpoint, answer);
    if (endpoint === wire.WATCH_VERSION) reply(this.version);
    if (endpoint === wire.PING) reply({ kind: 'pong', cookie: packet.cookie });
    if (endpoint === wire.TIME && packet.kind === 'get') reply({ kind: 'time', time: 1_900_000_000 });
    if (endpoint === wire.FACTORY_REGISTRY) reply({ kind: 'value', value: Buffer.of(0, 0, 0, 16) });
    if (endpoint === wire.BLOB_DB) reply({ token: packet.token, status: 'success' });
    if (endpoint === wire.APP_MESSAGE && packet.kind === 'push')
      reply({ kind: 'ack', transaction: packet.transaction });
    if (endpoint === wire.APP_LOGS) this.logsOn = packet.enable;
    if (endpoint === wire.RUN_STATE && packet.kind === 'start') this.say(wire.APP_FETCH, { app: packet.app, appId: 3 });
    if (endpoint === wire.PUT_BYTES) this.putBytes(packet);
    if (endpoint === wire.DATA_LOGGING) this.dataLogging(packet);
    if (endpoint === wire.SCREENSHOT) {
      const header = wire.screenshotHeader.encode({ status: 'ok', format: 'color', width: 4, height: 2 });
      for (const part of [header, Buffer.alloc(4, 0xf0), Buffer.alloc(4, 0xff)]) reply(part);
    }
  }

  launch(app = APP) {
    if (this.logsOn) this.say(wire.APP_LOGS, logPacket('first line of init'));
    this.say(wire.RUN_STATE, { kind: 'started', app });
  }

  private putBytes(packet) {
    if (packet.kind === 'init') this.transfer = { object: packet.object, chunks: [] };
    if (packet.kind === 'put') this.transfer.chunks.push(packet.data);
    const data = packet.kind === 'commit' && Buffer.concat(this.transfer.chunks);
    if (data) this.files[this.transfer.object] = data;
    const kind = data && stm32Crc(data) !== packet.crc ? 'nack' : 'ack';
    this.say(wire.PUT_BYTES, { kind, token: packet.kind === 'install' ? 0 : TOKEN });
    if (packet.kind === 'install' && this.transfer.object === 'resources') this.launch();
  }

  /** As in the firmware, one acknowledgement serves for an announcement and for data, and deletes the data. */
  private dataLogging({ kind, session: id, enabled }) {
    const reply = (answer) => this.say(wire.DATA_LOGGING, answer);
    const announce = (number) => {
      this.sessions.get(number).state = 'opening';
      reply({ kind: 'open', session: number, app: APP, time: 0, tag: 42, itemType: 'int', itemSize: 4 });
    };
    const session = this.sessions.get(id);
    if (kind === 'getSending') reply({ kind: 'sending', enabled: this.sending });
    if (kind === 'setSending') this.sending = enabled;
    if (kind === 'report') [...this.sessions.keys()].forEach(announce);
    if (kind === 'nack') announce(id);
    if (kind === 'ack' && session.state === 'sending') session.chunks.shift();
    if (kind === 'ack') session.state = 'idle';
    const [data] = session?.chunks ?? [];
    if (session?.state !== 'idle' || !data || !this.sending) return;
    session.state = 'sending';
    reply({ kind: 'data', session: id, itemsLeft: 0xffff, crc: stm32Crc(data), data });
  }

  /** Logs the numbers from -5 upwards, and gives them. */
  logNumbers(id, chunkCount, perChunk = 10) {
    const numbers = Array.from({ length: chunkCount * perChunk }, (_, index) => index - 5);
    const chunks = Array.from({ length: chunkCount }, (_, index) =>
      Buffer.from(Int32Array.from(numbers.slice(index * perChunk, (index + 1) * perChunk)).buffer),
    );
    this.sessions.set(id, { chunks, state: 'idle' });
    return numbers;
  }
}

/**
 * A connection with no socket. Replies come as microtasks, before any timer can fire, so a short
 * time limit is safe on a busy machine. With `onPhoneMessage` there is a phone in between.
 */
export function connectTo(watch, { timeoutSeconds = 0.02, onPhoneMessage = undefined } = {}) {
  let listener: TransportListener;
  const splitter = new wire.FrameSplitter();
  const transport = {
    peer: 'the mock',
    listen(given) {
      listener = given;
    },
    sendToWatch: (bytes) => queueMicrotask(() => splitter.push(bytes).map((frame) => watch.receive(frame))),
    sendToPhone: onPhoneMessage && ((message) => queueMicrotask(() => onPhoneMessage(message, listener))),
    pause() {},
    resume() {},
    async close() {},
  };
  const connection = new Connection(transport, { timeoutSeconds });
  watch.output = (frame) => listener.watchData(wire.encodeFrame(frame));
  return Object.assign(connection, { farEnd: listener });
}

/** Puts the watch behind QEMU's channel on a loopback port, until the test ends. */
export async function serveQemu(t, watch) {
  const sockets = [];
  const server = createServer({ noDelay: true }, (socket) => {
    sockets.push(socket.on('error', () => {}));
    const [packets, frames] = [new wire.QemuSplitter(), new wire.FrameSplitter()];
    socket.on('data', (chunk) => {
      watch.output = (frame) => socket.write(wire.encodeQemuPacket({ protocol: 1, body: wire.encodeFrame(frame) }));
      for (const { body } of packets.push(chunk)) for (const frame of frames.push(body)) watch.receive(frame);
    });
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  t.after(() => {
    for (const socket of sockets) socket.destroy();
    server.close();
  });
  return { sockets, flags: ['--qemu', `127.0.0.1:${server.address().port}`] };
}

/** Puts the watch behind a phone's developer connection. `onMessage` may return true to replace the usual answer. */
export async function servePhone(
  t,
  watch,
  { onMessage = (_message, _reply, _socket) => false, host = '127.0.0.1', announces = true } = {},
) {
  const server = new WebSocketServer({ host, port: 0 });
  const [sockets, paths] = [[], []];
  server.on('connection', (socket, request) => {
    sockets.push(socket);
    paths.push(request.url);
    const reply = (message) => socket.send(wire.fromPhone.encode(message));
    watch.output = (frame) => reply({ kind: 'fromWatch', data: wire.encodeFrame(frame) });
    if (announces) reply({ kind: 'watchConnected', present: true });
    socket.on('message', (bytes) => {
      const message = wire.toPhone.decode(bytes);
      if (onMessage(message, reply, socket)) return;
      if (message.kind === 'toWatch') return void watch.receive(new wire.FrameSplitter().push(message.data)[0]);
      if (message.kind !== 'install') return socket.close(1011);
      watch.launch();
      reply({ kind: 'installStatus', status: 0 });
    });
  });
  await once(server, 'listening');
  t.after(() => {
    for (const socket of sockets) socket.terminate();
    server.close();
  });
  const { port } = server.address();
  return { port, sockets, paths, flags: ['--phone', `${host.includes(':') ? `[${host}]` : host}:${port}`] };
}
