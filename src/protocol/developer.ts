// The developer connection: binary WebSocket messages between a tool and a phone, directly or through the proxy.
import { type Decoded, sized, union } from './codec.js';
import { be, bytes, text, u8 } from './fields.js';

export const DEVELOPER_PORT = 9000;

const present = u8.as<boolean>(Boolean, (isThere) => (isThere ? 0xff : 0));
const succeeded = u8.as<boolean>(
  (status) => status === 0,
  (ok) => (ok ? 0 : 1),
);

/** What a tool sends. Today's phone app closes the connection on anything but `toWatch` and `install`. */
export const toPhone = union(u8, {
  toWatch: [0x01, { data: bytes }],
  install: [0x04, { bundle: bytes }],
  getPhoneInfo: [0x06, { version: u8 }],
  authenticate: [0x09, { token: sized(u8, text) }],
  authenticateV2: [0x19, { token: sized(be.u16, text) }],
  config: [0x0a, { step: union(u8, { open: [1], result: [2, { text: sized(be.u32, text) }], cancel: [3] }) }],
  /** `protocol` and `body` are those of a QEMU packet. */
  qemu: [0x0b, { protocol: u8, body: bytes }],
  /** `id` is the pin's UUID, as text. */
  pin: [0x0c, { change: union(u8, { insert: [1, { json: text }], delete: [2, { id: text }] }) }],
  /** `{"latitude": …, "longitude": …}`, for a phone simulator's geolocation. */
  location: [0x0e, { json: text }],
});

/** What a phone sends, and the proxy on its own account (`peer`, `authenticated`) to both sides. */
export const fromPhone = union(u8, {
  fromWatch: [0x00, { data: bytes }],
  /** A copy of what the phone sent to the watch. */
  sentToWatch: [0x01, { data: bytes }],
  appLog: [0x02, { text }],
  serverLog: [0x03, { text }],
  /** 0 is success. An old phone sends its 1 with the bytes swapped. */
  installStatus: [0x05, { status: be.u32 }],
  phoneInfo: [0x06, { text }],
  watchConnected: [0x07, { present }],
  peer: [0x08, { present }],
  authenticated: [0x09, { succeeded }],
  config: [0x0a, { step: union(u8, { url: [1, { url: sized(be.u32, text) }] }) }],
  pinResult: [0x0c, { succeeded }],
  locationResult: [0x0e, { succeeded }],
});

export type ToPhone = Decoded<typeof toPhone>;
export type FromPhone = Decoded<typeof fromPhone>;
