import { after, type Decoded, named, sized, struct, union } from './codec.js';
import { endpoint } from './endpoint.js';
import { be, bytes, fixedText, le, u8, uuid } from './fields.js';

export const RUN_STATE = endpoint(52, 'run state', {
  toWatch: union(u8, { start: [1, { app: uuid }], stop: [2, { app: uuid }], get: [3] }),
  fromWatch: union(u8, { started: [1, { app: uuid }], stopped: [2, { app: uuid }] }),
});

/** The watch asks for an app that it has been told to start and has no binary of. */
export const APP_FETCH = endpoint(6001, 'app fetch', {
  toWatch: after(1, struct({ status: named(u8, { starting: 1, busy: 2, wrongUuid: 3, noData: 4 }) })),
  fromWatch: after(1, struct({ app: uuid, appId: le.i32 })),
});

export const MAX_PUT_BYTES_CHUNK = 2044;

// Bit 7 says that an app's id follows, rather than a file name.
const OBJECT_TYPES = { resources: 0x84, binary: 0x85, worker: 0x87 } as const;

export type PutBytesObject = keyof typeof OBJECT_TYPES;

/** The reply to `install` carries token 0, and so do some refusals. */
export const PUT_BYTES = endpoint(0xbeef, 'put bytes', {
  toWatch: union(u8, {
    init: [1, { size: be.u32, object: named(u8, OBJECT_TYPES), appId: be.u32 }],
    put: [2, { token: be.u32, data: sized(be.u32, bytes) }],
    commit: [3, { token: be.u32, crc: be.u32 }],
    abort: [4, { token: be.u32 }],
    install: [5, { token: be.u32 }],
  }),
  fromWatch: union(u8, { ack: [1, { token: be.u32 }], nack: [2, { token: be.u32 }] }),
});

const version = struct({ major: u8, minor: u8 });

/** A value of BlobDB's `apps` database. */
export const appEntry = struct({
  uuid,
  flags: le.u32,
  iconResourceId: le.u32,
  appVersion: version,
  sdkVersion: version,
  backgroundColor: u8,
  templateId: u8,
  name: fixedText(96),
});

export type AppEntry = Decoded<typeof appEntry>;
