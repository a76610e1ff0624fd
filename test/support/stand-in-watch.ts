import { EventEmitter } from 'node:events';
import { APP_MESSAGE } from '../../src/protocol/app-message.js';
import { APP_FETCH, PUT_BYTES, RUN_STATE } from '../../src/protocol/apps.js';
import { BLOB_DB } from '../../src/protocol/blob-db.js';
import { NIL_UUID } from '../../src/protocol/fields.js';
import { encodeFrame, FrameSplitter } from '../../src/protocol/frames.js';
import { encodeQemuPacket, fromQemuPacket, QemuSplitter, toQemu } from '../../src/protocol/qemu.js';
import { TIME, WATCH_VERSION } from '../../src/protocol/system.js';

const firmware = { timestamp: 0, tag: 'v4.3', commit: '', flags: 0, hardware: 252, metadataVersion: 1 };
const VERSION = {
  running: firmware,
  recovery: firmware,
  bootloaderTimestamp: 0,
  board: '',
  serial: 'Q1',
  bluetoothAddress: Buffer.alloc(6),
  resourceCrc: 0,
  resourceTimestamp: 0,
  language: 'de_DE',
};

/** A basalt that takes apps and runs none, on QEMU's control channel. Tests make it say and fail as they need. */
export class StandInWatch extends EventEmitter {
  /** Every packet that it got, and every message for its sensors. */
  heard = [];
  app = NIL_UUID;
  time = 0;
  takesTime = true;
  messageAnswer = 'ack';
  /** Replaced to delay or withhold the answers of a transfer. */
  answerTransfer = (_packet, answer) => answer();
  private fetching = NIL_UUID;

  constructor(private readonly stream) {
    super();
    const [packets, frames] = [new QemuSplitter(), new FrameSplitter()];
    stream.on('data', (chunk) => {
      for (const message of packets.push(chunk).map((packet) => fromQemuPacket(toQemu, packet))) {
        if (message.kind === 'watchData') for (const frame of frames.push(message.data)) this.answer(frame);
        else this.heard.push({ endpoint: 'sensor', ...message });
      }
      this.emit('heard');
    });
  }

  say(endpoint, packet) {
    const body = encodeFrame({ endpoint: endpoint.id, payload: endpoint.fromWatch.encode(packet) });
    this.stream.write(encodeQemuPacket({ protocol: 1, body }));
  }

  open(app: string) {
    this.say(RUN_STATE, { kind: 'stopped', app: this.app });
    this.app = app;
    this.say(RUN_STATE, { kind: 'started', app });
  }

  private answer({ endpoint: id, payload }) {
    const endpoint = [WATCH_VERSION, TIME, BLOB_DB, RUN_STATE, APP_FETCH, PUT_BYTES, APP_MESSAGE].find(
      (known) => known.id === id,
    );
    const packet = endpoint?.toWatch.tryDecode(payload) ?? { payload };
    this.heard.push({ endpoint: id, ...packet });
    const is = (wanted, kind) => endpoint === wanted && packet.kind === kind;
    if (is(WATCH_VERSION, 'get')) this.say(WATCH_VERSION, VERSION);
    if (is(TIME, 'set') && this.takesTime) this.time = packet.time;
    if (is(TIME, 'get')) this.say(TIME, { kind: 'time', time: this.time });
    if (endpoint === BLOB_DB) this.say(BLOB_DB, { token: packet.token, status: 'success' });
    if (is(RUN_STATE, 'get')) this.say(RUN_STATE, { kind: 'started', app: this.app });
    if (is(RUN_STATE, 'start')) {
      this.fetching = packet.app;
      this.open(NIL_UUID);
      this.say(APP_FETCH, { app: packet.app, appId: 1 });
    }
    if (is(APP_MESSAGE, 'push')) this.say(APP_MESSAGE, { kind: this.messageAnswer, transaction: packet.transaction });
    if (endpoint === PUT_BYTES) this.answerTransfer(packet, () => this.acknowledge(packet));
  }

  private acknowledge({ kind }) {
    this.say(PUT_BYTES, { kind: 'ack', token: kind === 'install' ? 0 : 7 });
    // The resources come last.
    if (kind === 'install' && this.heard.findLast((packet) => packet.kind === 'init').object === 'resources') {
      this.open(this.fetching);
    }
  }
}
