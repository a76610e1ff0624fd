import { named, struct, union } from './codec.js';
import { endpoint } from './endpoint.js';
import { be, bytes, u8 } from './fields.js';

export const SCREENSHOT_HEADER_SIZE = 13;

/** Starts the first reply. `blackAndWhite` is a bit a pixel, lowest bit leftmost; `color` is a byte, AARRGGBB. */
export const screenshotHeader = struct({
  status: named(u8, { ok: 0, malformed: 1, noMemory: 2, busy: 3 }),
  format: named(be.u32, { blackAndWhite: 1, color: 2 }),
  width: be.u32,
  height: be.u32,
});

/** The replies are one stream, a header and then pixels, with no marker at its end. */
export const SCREENSHOT = endpoint(8000, 'screenshot', { toWatch: union(u8, { take: [0] }), fromWatch: bytes });
