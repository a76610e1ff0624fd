import { type Decoded, named, sized, struct, union } from './codec.js';
import { endpoint } from './endpoint.js';
import { bytes, le, u8 } from './fields.js';

const DATABASES = { pins: 1, apps: 2, reminders: 3, notifications: 4, glances: 0x0b } as const;

export type Database = keyof typeof DATABASES;

const target = { token: le.u16, database: named(u8, DATABASES) };
const key = sized(u8, bytes);
const value = sized(le.u16, bytes);

const status = named(u8, {
  success: 1,
  failure: 2,
  badOperation: 3,
  badDatabase: 4,
  badData: 5,
  noSuchKey: 6,
  full: 7,
  stale: 8,
  unsupported: 9,
  locked: 0x0a,
  tryLater: 0x0b,
});

export type BlobStatus = Decoded<typeof status>;

export const BLOB_DB = endpoint(0xb1db, 'blob database', {
  toWatch: union(u8, {
    insert: [0x01, { ...target, key, value }],
    delete: [0x04, { ...target, key }],
    clear: [0x05, target],
    insertWithTime: [0x0d, { ...target, time: le.u32, key, value }],
  }),
  fromWatch: struct({ token: le.u16, status }),
});
