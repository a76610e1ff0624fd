import { named, optional, repeated, union } from './codec.js';
import { endpoint } from './endpoint.js';
import { bool, bytes, le, u8, uuid } from './fields.js';

/** The watch deletes data once it is acknowledged. */
export const DATA_LOGGING = endpoint(6778, 'data logging', {
  toWatch: union(u8, {
    /** Has the watch announce all its sessions, and close those of `known` that it lacks. */
    report: [0x84, { known: repeated(u8) }],
    ack: [0x85, { session: u8 }],
    nack: [0x86, { session: u8 }],
    flush: [0x88, { session: u8 }],
    getSending: [0x89],
    setSending: [0x8b, { enabled: bool }],
  }),
  fromWatch: union(u8, {
    open: [
      0x01,
      {
        session: u8,
        app: uuid,
        time: le.u32,
        tag: le.u32,
        itemType: named(u8, { bytes: 0, uint: 2, int: 3 }),
        itemSize: le.u16,
      },
    ],
    /** Firmware always says that 0xffff items are left. */
    data: [0x02, { session: u8, itemsLeft: le.u32, crc: le.u32, data: bytes }],
    close: [0x03, { session: u8 }],
    timeout: [0x07, { session: optional(u8) }],
    sending: [0x0a, { enabled: bool }],
  }),
});
