import assert from 'node:assert/strict';
import { readdirSync } from 'node:fs';
import { test } from 'node:test';
import { describeFrame, ENDPOINTS } from '../../src/protocol/describe.js';
import * as wire from '../../src/protocol/index.js';
import { fixture } from '../support/files.js';
import { fuzz } from '../support/fuzz.js';
import { seededRandom } from '../support/random.js';
import { transcript } from '../support/transcripts.js';

const recorded = readdirSync(fixture('transcripts'))
  .filter((name) => name.endsWith('.jsonl'))
  .flatMap((name) => transcript(name.replace('.jsonl', '')));
const frames = recorded.filter((line) => ENDPOINTS.some(({ id }) => id === line.endpoint) && !line.data_len);
const codecOf = ({ endpoint, from }) =>
  ENDPOINTS.find(({ id }) => id === endpoint)[from === 'host' ? 'toWatch' : 'fromWatch'];
const blobValues = frames
  .filter((line) => line.endpoint === wire.BLOB_DB.id && line.from === 'host')
  .map((line) => codecOf(line).decode(line.payload));
const VALUE_CODECS = {
  apps: wire.appEntry,
  pins: wire.timelineItem,
  notifications: wire.timelineItem,
  glances: wire.appGlance,
};

test('every recorded packet decodes, and encodes to the same bytes', () => {
  assert.ok(frames.length > 500);
  for (const line of frames) {
    const packet = codecOf(line).decode(line.payload);
    // The firmware counts a NUL in the length of a log line that it has cut.
    if (packet.record?.text.length === 87) continue;
    assert.equal(codecOf(line).encode(packet).toString('hex'), line.hex);
  }
});

test('recorded apps, pins, notifications and glances encode to the same bytes', () => {
  const inserts = blobValues.filter(({ value }) => value);
  assert.deepEqual(new Set(inserts.map(({ database }) => database)), new Set(Object.keys(VALUE_CODECS)));
  for (const { database, value } of inserts) {
    assert.deepEqual(VALUE_CODECS[database].encode(VALUE_CODECS[database].decode(value)), value);
  }
});

test("recorded messages of QEMU's channel encode to the same bytes", () => {
  const lines = transcript('basalt-qemu-control').filter((line) => line.qemu_protocol);
  const messages = lines.map(({ from, qemu_protocol: protocol, payload: body }) => {
    const direction = from === 'host' ? wire.toQemu : wire.fromQemu;
    const message = wire.fromQemuPacket(direction, { protocol, body });
    assert.deepEqual(wire.toQemuPacket(direction, message), { protocol, body });
    return message;
  });
  assert.deepEqual(messages[0], { kind: 'tap', axis: 'y', direction: -1 });
  assert.deepEqual(messages.find(({ kind }) => kind === 'accelerometer').samples[0], { x: 100, y: -200, z: -1000 });
});

test('the recorded socket reads give the recorded frames, however they are split', () => {
  const reads = transcript('basalt-framing.raw-socket').filter(({ from }) => from === 'watch');
  const expected = transcript('basalt-framing-decoded').filter((line) => line.from === 'watch' && 'endpoint' in line);
  const stream = Buffer.concat(reads.map(({ payload }) => payload));
  const random = seededRandom(1);
  const resplit = (most) => {
    const pieces = [];
    for (let at = 0; at < stream.length; at += pieces.at(-1).length)
      pieces.push(stream.subarray(at, at + random.between(1, most)));
    return pieces;
  };
  for (const pieces of [reads.map(({ payload }) => payload), [stream], resplit(1), resplit(50)]) {
    const [packets, splitter] = [new wire.QemuSplitter(), new wire.FrameSplitter()];
    const found = pieces
      .flatMap((piece) => packets.push(piece))
      .flatMap(({ protocol, body }) => (protocol === 1 ? splitter.push(body) : []));
    assert.deepEqual(
      found,
      expected.map(({ endpoint, payload }) => ({ endpoint, payload })),
    );
    assert.equal(packets.skippedBytes, 0);
  }
});

test("QEMU's channel recovers after garbage, and never carries more than 2048 bytes in a packet", () => {
  const body = Buffer.alloc(5000, 9);
  const garbage = Buffer.from('00feed0001fffffeed00010002aabb0000fe', 'hex');
  const packets = new wire.QemuSplitter().push(Buffer.concat([garbage, wire.encodeQemuPacket({ protocol: 1, body })]));
  assert.deepEqual(
    packets.map((packet) => packet.body.length),
    [2048, 2048, 904],
  );
});

test("the developer connection's messages have their documented bytes", () => {
  const hex = (codec, message) => codec.encode(message).toString('hex');
  assert.equal(hex(wire.toPhone, { kind: 'authenticate', token: 'ab' }), '09026162');
  assert.equal(hex(wire.toPhone, { kind: 'authenticateV2', token: 'ab' }), '1900026162');
  assert.equal(hex(wire.toPhone, { kind: 'pin', change: { kind: 'insert', json: '{}' } }), '0c017b7d');
  assert.equal(hex(wire.toPhone, { kind: 'config', step: { kind: 'result', text: 'é' } }), '0a0200000002c3a9');
  assert.equal(hex(wire.fromPhone, { kind: 'peer', present: true }), '08ff');
  assert.equal(hex(wire.fromPhone, { kind: 'authenticated', succeeded: false }), '0901');
  assert.equal(hex(wire.fromPhone, { kind: 'installStatus', status: 1 }), '0500000001');
});

test('a value that does not fit its field is refused, not wrapped', () => {
  assert.throws(() => wire.u8.encode(256), /256 does not fit/);
  assert.throws(() => wire.encodeFrame({ endpoint: 1, payload: Buffer.alloc(65536) }), /does not fit/);
  assert.throws(() => wire.uuid.encode('nope'), /not a UUID/);
  assert.equal(wire.fixedText(3).decode(wire.fixedText(3).encode('aaé')), 'aa');
});

test('fuzz: packets', async () => {
  const samples = [
    ...new Map(frames.map((line) => [`${line.endpoint} ${line.from} ${line.hex.slice(0, 2)}`, line])).values(),
  ];
  const codecs = [wire.toPhone, wire.fromPhone, wire.toQemu, wire.fromQemu, ...Object.values(VALUE_CODECS)];
  const inputs = [...samples.map(({ payload }) => payload), ...blobValues.flatMap(({ value }) => value ?? [])];
  await fuzz(
    inputs,
    (payload) => {
      for (const codec of codecs) codec.tryDecode(payload);
      for (const { id } of ENDPOINTS)
        for (const way of ['toWatch', 'fromWatch']) describeFrame({ endpoint: id, payload }, way);
    },
    200,
  );
});

test('fuzz: frames', async () => {
  const stream = Buffer.concat(
    transcript('basalt-framing.raw-socket')
      .slice(0, 30)
      .map(({ payload }) => payload),
  );
  await fuzz([stream], (input) => {
    const splitter = new wire.FrameSplitter();
    for (const { body } of new wire.QemuSplitter().push(input)) splitter.push(body);
    new wire.FrameSplitter().push(input);
  });
});
