import { cString } from '../../system/text.js';

// Firmware 4 wraps each console line in a frame: byte-stuffed (COBS), and set between two "U"s.
const FRAME_MARK = 0x55;
const LOG_FRAME_START = Buffer.from('50210003', 'hex');
const LOG_FIELDS = { file: 7, level: 23, line: 33, text: 35 };
const CHECKSUM_BYTES = 4;
/** How every stuffed log frame begins, after its mark. */
const STUFFED_START = Buffer.from('035021', 'hex');
const NEWLINE = 0x0a;
const MAX_LINE_BYTES = 4096;

function unstuff(stuffed: Buffer): Buffer {
  const bytes = stuffed.map((byte) => byte || FRAME_MARK);
  const pieces: Uint8Array[] = [];
  for (let at = 0; at < bytes.length; ) {
    const length = bytes[at] as number;
    pieces.push(bytes.subarray(at + 1, at + length));
    at += length;
    if (length < 0xff && at < bytes.length) pieces.push(Buffer.of(0));
  }
  return Buffer.concat(pieces);
}

function frameText(stuffed: Buffer): string {
  const frame = unstuff(stuffed);
  if (frame.length < LOG_FIELDS.text + CHECKSUM_BYTES || frame.indexOf(LOG_FRAME_START) !== 0) return '';
  const file = cString(frame.subarray(LOG_FIELDS.file, LOG_FIELDS.level));
  const text = frame.toString('utf8', LOG_FIELDS.text, frame.length - CHECKSUM_BYTES);
  return file ? `${file}:${frame.readUInt16LE(LOG_FIELDS.line)}> ${text}` : text;
}

/** Turns the bytes of the firmware's console, framed or plain, into lines. */
export class ConsoleDecoder {
  private pending: Buffer = Buffer.alloc(0);

  push(bytes: Buffer): string[] {
    this.pending = Buffer.concat([this.pending, bytes]);
    const lines: string[] = [];
    for (let line = this.next(); line !== undefined; line = this.next()) lines.push(line);
    if (this.pending.length > MAX_LINE_BYTES) lines.push(this.take(this.pending.length).toString());
    return lines.map((line) => line.trimEnd()).filter(Boolean);
  }

  private take(length: number): Buffer {
    const taken = this.pending.subarray(0, length);
    this.pending = this.pending.subarray(length);
    return taken;
  }

  private next(): string | undefined {
    const frameAt = this.pending.indexOf(Buffer.concat([Buffer.of(FRAME_MARK), STUFFED_START]));
    const lineEnd = this.pending.indexOf(NEWLINE);
    if (lineEnd >= 0 && (frameAt < 0 || lineEnd < frameAt)) return this.take(lineEnd + 1).toString();
    const frameEnd = frameAt < 0 ? -1 : this.pending.indexOf(FRAME_MARK, frameAt + 1);
    if (frameEnd < 0) return undefined;
    // Its closing mark stays, since the next frame may share it.
    return frameText(this.take(frameEnd).subarray(frameAt + 1));
  }
}
