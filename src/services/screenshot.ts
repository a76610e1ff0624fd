import type { Connection } from '../connection/connection.js';
import { PebbleError } from '../errors.js';
import { BLACK, type WatchImage, WHITE } from '../formats/image.js';
import type { Decoded } from '../protocol/codec.js';
import { SCREENSHOT, SCREENSHOT_HEADER_SIZE, screenshotHeader } from '../protocol/screenshot.js';

type Header = Decoded<typeof screenshotHeader>;

const MAX_SIDE = 1024;
const SECONDS = 15;
const REFUSALS = {
  malformed: ['it did not understand the request', 'Its firmware may be too old.'],
  noMemory: ['it is out of memory', 'Close the app, or try again.'],
  busy: ['it is busy with another one', 'Try again in a few seconds.'],
} as const;

/** A refusal is a bare header that describes no picture. */
function refusalIn(data: Buffer): keyof typeof REFUSALS | undefined {
  const header = data.length === SCREENSHOT_HEADER_SIZE ? screenshotHeader.decode(data) : undefined;
  if (!header || header.status === 'ok' || typeof header.status === 'number') return undefined;
  return header.width <= MAX_SIDE && header.height <= MAX_SIDE ? header.status : undefined;
}

function refused(status: keyof typeof REFUSALS): PebbleError {
  const [reason, hint] = REFUSALS[status];
  return new PebbleError(`The watch cannot take a screenshot: ${reason}.`, { hint });
}

/** False for the tail of a screenshot that another client asked for. */
function startsPicture(data: Buffer): boolean {
  const header = screenshotHeader.tryDecode(data);
  if (header?.status !== 'ok' || typeof header.format === 'number') return false;
  return [header.width, header.height].every((side) => side > 0 && side <= MAX_SIDE);
}

function rowSize({ format, width }: Header): number {
  return format === 'color' ? width : Math.ceil(width / 8);
}

function toImage(header: Header, data: Buffer): WatchImage {
  const { width, height } = header;
  if (header.format === 'color') return { width, height, pixels: data };
  const pixels = Uint8Array.from({ length: width * height }, (_, index) => {
    const [x, y] = [index % width, Math.floor(index / width)];
    return (data.readUInt8(y * rowSize(header) + (x >> 3)) >> (x & 7)) & 1 ? WHITE : BLACK;
  });
  return { width, height, pixels };
}

export function takeScreenshot(
  connection: Connection,
  onProgress?: (receivedBytes: number, totalBytes: number) => void,
): Promise<WatchImage> {
  return connection.inbox(SCREENSHOT).during(async (replies) => {
    connection.send(SCREENSHOT, { kind: 'take' });
    const start = { waitingFor: 'the watch to start the screenshot', seconds: SECONDS };
    const first = await replies.next(start, (data) => startsPicture(data) || refusalIn(data) !== undefined);
    const refusal = refusalIn(first);
    if (refusal) throw refused(refusal);

    const header = screenshotHeader.decode(first);
    const data = Buffer.alloc(rowSize(header) * header.height);
    let received = first.copy(data, 0, SCREENSHOT_HEADER_SIZE);
    while (received < data.length) {
      onProgress?.(received, data.length);
      const step = { waitingFor: `the screenshot, at byte ${received} of ${data.length}`, seconds: SECONDS };
      // "Busy" in mid-stream answers someone else's request.
      const chunk = await replies.next(step, (next) => next.length > 0 && refusalIn(next) !== 'busy');
      if (refusalIn(chunk) === 'noMemory') throw refused('noMemory');
      received += chunk.copy(data, received);
    }
    return toImage(header, data);
  });
}
