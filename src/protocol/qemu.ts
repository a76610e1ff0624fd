// The emulator's control channel: the watch's packets and its sensors, on one serial port.
import { type Codec, type Decoded, list, named, struct, union } from './codec.js';
import { be, bool, bytes, i8, u8 } from './fields.js';

export const QEMU_PORT = 12344;
export const MAX_QEMU_BODY = 2048;
export const BUTTON_MASKS = { back: 1, up: 2, select: 4, down: 8 } as const;
export const COMPASS_FULL_TURN = 0x10000;

const HEADER = Buffer.of(0xfe, 0xed);
const FOOTER = Buffer.of(0xbe, 0xef);
const BODY_OFFSET = 6;

const HEALTH_METRICS = {
  steps: 0,
  activeSeconds: 1,
  restingCalories: 2,
  activeCalories: 3,
  distanceMeters: 4,
  sleepSeconds: 5,
  restfulSleepSeconds: 6,
} as const;

export const toQemu = union(be.u16, {
  /** A piece of the Pebble Protocol's byte stream. */
  watchData: [1, { data: bytes }],
  tap: [2, { axis: named(u8, { x: 0, y: 1, z: 2 }), direction: i8 }],
  bluetooth: [3, { connected: bool }],
  compass: [4, { heading: be.u32, calibration: named(u8, { uncalibrated: 0, calibrating: 1, calibrated: 2 }) }],
  battery: [5, { percent: u8, charging: bool }],
  accelerometer: [6, { samples: list(u8, struct({ x: be.i16, y: be.i16, z: be.i16 })) }],
  /** The buttons that are down, as BUTTON_MASKS. */
  buttons: [8, { held: u8 }],
  timeFormat: [9, { is24Hour: bool }],
  quickView: [10, { shown: bool }],
  contentSize: [11, { size: named(u8, { small: 0, medium: 1, large: 2, 'x-large': 3 }) }],
  health: [12, { metric: named(u8, HEALTH_METRICS), value: be.i32 }],
  heartRate: [
    13,
    { bpm: u8, quality: named(i8, { 'off-wrist': -1, worst: 0, poor: 1, acceptable: 2, good: 3, excellent: 4 }) },
  ],
});

export const fromQemu = union(be.u16, {
  watchData: [1, { data: bytes }],
  accelerometerSpace: [6, { freeSamples: be.u16 }],
  vibration: [7, { on: bool }],
});

export type ToQemu = Decoded<typeof toQemu>;
export type FromQemu = Decoded<typeof fromQemu>;

/** A message of the channel, not yet decoded. */
export interface QemuPacket {
  protocol: number;
  body: Buffer;
}

export function toQemuPacket<T>(direction: Codec<T>, message: T): QemuPacket {
  const encoded = direction.encode(message);
  return { protocol: encoded.readUInt16BE(), body: encoded.subarray(2) };
}

/** Undefined for a protocol that we do not know, or a body cut short. */
export function fromQemuPacket<T>(direction: Codec<T>, { protocol, body }: QemuPacket): T | undefined {
  return direction.tryDecode(Buffer.concat([be.u16.encode(protocol), body]));
}

/** The bytes for the serial port. A long body goes as several packets, which suits only `watchData`. */
export function encodeQemuPacket({ protocol, body }: QemuPacket): Buffer {
  const parts: Buffer[] = [];
  let at = 0;
  do {
    const piece = body.subarray(at, at + MAX_QEMU_BODY);
    parts.push(HEADER, be.u16.encode(protocol), be.u16.encode(piece.length), piece, FOOTER);
    at += MAX_QEMU_BODY;
  } while (at < body.length);
  return Buffer.concat(parts);
}

/** Finds packets in the serial port's stream. After garbage it starts again at the next sound packet. */
export class QemuSplitter {
  skippedBytes = 0;
  private pending: Buffer = Buffer.alloc(0);

  push(chunk: Buffer): QemuPacket[] {
    let rest = this.pending.length > 0 ? Buffer.concat([this.pending, chunk]) : chunk;
    const packets: QemuPacket[] = [];
    for (;;) {
      const start = rest.indexOf(HEADER);
      const endsInHalfAHeader = rest.at(-1) === HEADER[0];
      const skipped = start >= 0 ? start : rest.length - Number(endsInHalfAHeader);
      this.skippedBytes += skipped;
      rest = rest.subarray(skipped);
      if (rest.length < BODY_OFFSET) break;
      const length = rest.readUInt16BE(4);
      const end = BODY_OFFSET + length;
      if (length <= MAX_QEMU_BODY && rest.length < end + FOOTER.length) break;
      const isSound = length <= MAX_QEMU_BODY && FOOTER.equals(rest.subarray(end, end + FOOTER.length));
      if (isSound) packets.push({ protocol: rest.readUInt16BE(2), body: rest.subarray(BODY_OFFSET, end) });
      rest = rest.subarray(isSound ? end + FOOTER.length : HEADER.length);
    }
    this.pending = rest;
    return packets;
  }
}
