import type { Bus } from '../cpu/core.js';
import { RAM_END, RAM_START } from './layout.js';

const SIZE = RAM_END - RAM_START;
const [UNUSABLE, DATA, CODE] = [0, 1, 2];

export type Access = 'read' | 'write';

export interface MemoryWatcher {
  /** Must throw unless the whole range is inside RAM. If it returns, the access goes ahead. */
  badAccess(access: Access, address: number, size: number): void;
  codeChanged(address: number, size: number): void;
}

/** A process's RAM, with a note for each byte of whether the process may use it. */
export class Memory implements Bus {
  private readonly bytes = Buffer.alloc(SIZE);
  private readonly view = new DataView(this.bytes.buffer);
  private readonly uses = new Uint8Array(SIZE);

  constructor(private readonly watcher: MemoryWatcher) {}

  permit(address: number, size: number): void {
    this.uses.fill(DATA, address - RAM_START, address - RAM_START + size);
  }

  forbid(address: number, size: number): void {
    this.uses.fill(UNUSABLE, address - RAM_START, address - RAM_START + size);
  }

  load8(address: number): number {
    const at = address - RAM_START;
    if (!this.uses[at]) this.check('read', address, 1);
    return this.bytes[at] as number;
  }

  load16(address: number): number {
    const at = address - RAM_START;
    if (!this.uses[at] || !this.uses[at + 1]) this.check('read', address, 2);
    return this.view.getUint16(at, true);
  }

  load32(address: number): number {
    const at = address - RAM_START;
    // String functions read whole aligned words that reach past the string's end, which is no error.
    if (!this.uses[at] || (at & 3 && !this.uses[at + 3])) this.check('read', address, 4);
    return this.view.getInt32(at, true);
  }

  store8(address: number, value: number): void {
    const at = address - RAM_START;
    if (this.uses[at] !== DATA) this.check('write', address, 1);
    this.bytes[at] = value;
  }

  store16(address: number, value: number): void {
    const at = address - RAM_START;
    if (this.uses[at] !== DATA || this.uses[at + 1] !== DATA) this.check('write', address, 2);
    this.view.setUint16(at, value, true);
  }

  store32(address: number, value: number): void {
    const at = address - RAM_START;
    if (this.uses[at] !== DATA || this.uses[at + 3] !== DATA) this.check('write', address, 4);
    this.view.setInt32(at, value, true);
  }

  holdsCode(address: number): boolean {
    return Boolean(this.uses[address - RAM_START]);
  }

  fetch16(address: number): number {
    const value = this.load16(address);
    this.uses.fill(CODE, address - RAM_START, address - RAM_START + 2);
    return value;
  }

  /** A live view of bytes that the process must be allowed to read. */
  readable(address: number, size: number): Buffer {
    return this.checked('read', address, size);
  }

  /** A live view of bytes that the process must be allowed to write. */
  writable(address: number, size: number): Buffer {
    return this.checked('write', address, size);
  }

  write(address: number, data: Uint8Array): void {
    this.writable(address, data.length).set(data);
  }

  /** A live view of the bytes before the first NUL, or of the first `limit` bytes. */
  stringBytes(address: number, limit = SIZE): Buffer {
    let length = 0;
    while (length < limit && this.load8(address + length) !== 0) length++;
    return this.bytes.subarray(address - RAM_START, address - RAM_START + length);
  }

  string(address: number): string {
    return this.stringBytes(address).toString();
  }

  /** Writes as much of `text` as fits in `capacity` bytes with its NUL. */
  writeString(address: number, text: string | Uint8Array, capacity: number): void {
    if (capacity > 0) this.write(address, Buffer.concat([Buffer.from(text).subarray(0, capacity - 1), Buffer.of(0)]));
  }

  private checked(access: Access, address: number, size: number): Buffer {
    if (size <= 0) return Buffer.alloc(0);
    this.check(access, address, size);
    return this.bytes.subarray(address - RAM_START, address - RAM_START + size);
  }

  private check(access: Access, address: number, size: number): void {
    const at = address - RAM_START;
    if (at < 0 || at + size > SIZE) this.watcher.badAccess(access, address >>> 0, size);
    const uses = this.uses.subarray(at, at + size);
    const firstBad = uses.indexOf(UNUSABLE);
    if (firstBad >= 0) this.watcher.badAccess(access, address + firstBad, size - firstBad);
    if (access === 'write' && uses.includes(CODE)) this.watcher.codeChanged(address, size);
  }
}
