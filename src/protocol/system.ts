import { after, type Decoded, named, optional, sized, struct, union } from './codec.js';
import { bothWays, endpoint } from './endpoint.js';
import { be, bool, bytes, fixedBytes, fixedText, text, u8 } from './fields.js';

/** The watch's answer to a packet that it cannot take. Phones do not pass it on. */
export const META = endpoint(
  0,
  'meta',
  bothWays(
    union(u8, { corrupt: [0xd0], unhandled: [0xdc, { endpoint: be.u16 }], disallowed: [0xdd, { endpoint: be.u16 }] }),
  ),
);

/** Times are Unix seconds. Setting the time has no reply. */
export const TIME = endpoint(11, 'time', {
  toWatch: union(u8, {
    get: [0],
    setLocal: [2, { time: be.u32 }],
    set: [3, { time: be.u32, offsetMinutes: be.i16, zone: sized(u8, text) }],
  }),
  fromWatch: union(u8, { time: [1, { time: be.u32 }] }),
});

/** Bits of `capabilities`, which the watch and the phone each announce. */
export const CAPABILITIES = {
  runState: 1n << 0n,
  infiniteLogDump: 1n << 1n,
  extendedNotifications: 1n << 3n,
  appMessage8k: 1n << 5n,
  voice: 1n << 7n,
} as const;

const capabilities = fixedBytes(8).as(
  (field) => field.readBigUInt64LE(),
  (bits) => {
    const field = Buffer.alloc(8);
    field.writeBigUInt64LE(bits);
    return field;
  },
);

export const FIRMWARE_FLAGS = { recovery: 1, bluetoothLe: 2, dualSlot: 4, slotZero: 8 } as const;

const firmware = struct({
  timestamp: be.u32,
  tag: fixedText(32),
  commit: fixedText(8),
  flags: u8,
  hardware: u8,
  metadataVersion: u8,
});

export const WATCH_VERSION = endpoint(16, 'watch version', {
  toWatch: union(u8, { get: [0] }),
  fromWatch: after(
    1,
    struct({
      running: firmware,
      recovery: firmware,
      bootloaderTimestamp: be.u32,
      board: fixedText(9),
      serial: fixedText(12),
      bluetoothAddress: fixedBytes(6),
      resourceCrc: be.u32,
      resourceTimestamp: be.u32,
      // Firmware 2 ends here.
      language: optional(fixedText(6)),
      languageVersion: optional(be.u16),
      capabilities: optional(capabilities),
      unfaithful: optional(bool),
      insightsVersion: optional(be.u16),
      bytecodeVersion: optional(be.u16),
    }),
  ),
});

export type WatchVersion = Decoded<typeof WATCH_VERSION.fromWatch>;

/** The watch asks this when it connects. */
export const PHONE_VERSION = endpoint(17, 'phone version', {
  toWatch: after(
    1,
    struct({
      protocolVersion: be.u32,
      sessionCapabilities: be.u32,
      platformFlags: be.u32,
      responseVersion: u8,
      major: u8,
      minor: u8,
      patch: u8,
      capabilities,
    }),
  ),
  fromWatch: union(u8, { get: [0] }),
});

/** Steps of a firmware update. */
export const SYSTEM_MESSAGE = endpoint(18, 'system message', bothWays(after(0, struct({ type: u8, data: bytes }))));

export const PING = endpoint(
  2001,
  'ping',
  bothWays(union(u8, { ping: [0, { cookie: be.u32, idle: optional(bool) }], pong: [1, { cookie: be.u32 }] })),
);

export const RESET = endpoint(2003, 'reset', bothWays(union(u8, { restart: [0], dumpCore: [1], recovery: [0xff] })));

/** The only key that firmware answers is "mfg_color", with the model's number as a big-endian u32. */
export const FACTORY_REGISTRY = endpoint(5001, 'factory registry', {
  toWatch: union(u8, { read: [0, { key: sized(u8, text) }] }),
  fromWatch: union(u8, { value: [1, { value: sized(u8, bytes) }], failed: [0xff] }),
});

export const GET_BYTES = endpoint(9000, 'get bytes', {
  toWatch: union(u8, { coreDump: [0, { transaction: u8 }] }),
  fromWatch: union(u8, {
    info: [1, { transaction: u8, error: u8, size: be.u32 }],
    data: [2, { transaction: u8, offset: be.u32, data: bytes }],
  }),
});

/** Buttons and swipes, on newer firmware. Phones do not pass the reply on. */
export const REMOTE_INPUT = endpoint(0xf00d, 'remote input', {
  toWatch: union(u8, {
    press: [
      0,
      { button: named(u8, { back: 0, up: 1, select: 2, down: 3 }), presses: u8, holdMs: be.u16, gapMs: be.u16 },
    ],
    swipe: [1, { direction: named(u8, { up: 0, down: 1, left: 2, right: 3 }), durationMs: be.u16 }],
    hold: [2, { mask: u8 }],
  }),
  fromWatch: struct({ command: u8, status: named(u8, { ok: 0, busy: 1, invalid: 2 }) }),
});

/** The byte stream of Moddable's debugger. */
export const XSBUG = endpoint(0xcaff, 'xsbug', bothWays(bytes));
