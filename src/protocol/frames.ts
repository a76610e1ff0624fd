import { be } from './fields.js';

const HEADER_SIZE = 4;

/** One packet of the Pebble Protocol, not yet decoded. */
export interface Frame {
  endpoint: number;
  payload: Buffer;
}

export function encodeFrame({ endpoint, payload }: Frame): Buffer {
  return Buffer.concat([be.u16.encode(payload.length), be.u16.encode(endpoint), payload]);
}

/** Finds frames in a byte stream, however it was split or batched. It never holds more than one frame's 64 KB. */
export class FrameSplitter {
  private pending: Buffer = Buffer.alloc(0);

  push(chunk: Buffer): Frame[] {
    let rest = this.pending.length > 0 ? Buffer.concat([this.pending, chunk]) : chunk;
    const frames: Frame[] = [];
    while (rest.length >= HEADER_SIZE) {
      const end = HEADER_SIZE + rest.readUInt16BE(0);
      if (rest.length < end) break;
      frames.push({ endpoint: rest.readUInt16BE(2), payload: rest.subarray(HEADER_SIZE, end) });
      rest = rest.subarray(end);
    }
    this.pending = rest;
    return frames;
  }

  /** Forgets half a frame, once its sender is gone. */
  reset(): void {
    this.pending = Buffer.alloc(0);
  }
}
