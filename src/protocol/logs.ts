import { cString } from '../system/text.js';
import { Codec, type Decoded, struct, union } from './codec.js';
import { endpoint } from './endpoint.js';
import { be, bool, fixedText, u8, uuid } from './fields.js';

export const LOG_LEVELS = { always: 0, error: 1, warning: 50, info: 100, debug: 200, verbose: 255 } as const;

export interface LogRecord {
  /** Unix seconds on the watch's clock. */
  time: number;
  level: number;
  /** Wraps at 16 bits. */
  line: number;
  /** The last 15 characters of the name. */
  file: string;
  /** Firmware cuts it at 87 bytes, perhaps in mid-character. */
  text: string;
}

const head = struct({ time: be.u32, level: u8, length: u8, line: be.u16, file: fixedText(16) });

const record = new Codec<LogRecord>(
  (reader) => {
    const { time, level, length, line, file } = head.read(reader);
    return { time, level, line, file, text: cString(reader.take(Math.min(length, reader.remaining))) };
  },
  (value) => {
    const text = Buffer.from(value.text);
    return Buffer.concat([head.encode({ ...value, length: text.length }), text]);
  },
);

/** The switch is the watch's own: one client turning it off silences the others. */
export const APP_LOGS = endpoint(2006, 'app logs', {
  toWatch: struct({ enable: bool }),
  fromWatch: struct({ app: uuid, record }),
});

export type AppLog = Decoded<typeof APP_LOGS.fromWatch>;

/** The firmware's own log, kept in flash. Generation 0 is since the last boot, 1 the boot before, and so on. */
export const FLASH_LOGS = endpoint(2002, 'flash logs', {
  toWatch: union(u8, { dump: [0x10, { generation: u8, cookie: be.u32 }] }),
  fromWatch: union(u8, {
    line: [0x80, { cookie: be.u32, record }],
    done: [0x81, { cookie: be.u32 }],
    none: [0x82, { cookie: be.u32 }],
  }),
});
