import { inflateRawSync } from 'node:zlib';
import { PebbleError } from '../errors.js';
import { zlibCrc } from './crc.js';

const MB = 1024 * 1024;
const ZIP_LIMITS = { entries: 20_000, fileBytes: 64 * MB, totalBytes: 256 * MB } as const;

const END_SIGNATURE = Buffer.from('PK\x05\x06', 'latin1');
const DIRECTORY_SIGNATURE = 0x02014b50;
const LOCAL_SIGNATURE = 0x04034b50;
const SIZES = { end: 22, directoryEntry: 46, localHeader: 30 };
const METHODS = { stored: 0, deflated: 8 };
const ENCRYPTED = 1;

interface Entry {
  flags: number;
  method: number;
  crc: number;
  packedSize: number;
  size: number;
  headerOffset: number;
}

/** A zip file in memory. A file is unpacked, and its checksum checked, only when it is read. */
export class Zip {
  private readonly entries = new Map<string, Entry>();
  readonly comment: string;

  /** `label` names the archive in errors. */
  constructor(
    private readonly bytes: Buffer,
    private readonly label: string,
  ) {
    const end = bytes.length < SIZES.end ? -1 : bytes.lastIndexOf(END_SIGNATURE, bytes.length - SIZES.end);
    if (end < 0) {
      if (bytes.toString('latin1', 0, 2) === 'PK') throw this.damaged('it is cut short');
      throw new PebbleError(`${label} is ${bytes.length === 0 ? 'empty' : 'not a zip archive'}.`, {
        hint: 'Check that this is the right file, or download it again.',
      });
    }
    this.comment = bytes.toString('utf8', end + SIZES.end);
    this.readDirectory(bytes.readUInt32LE(end + 16), bytes.readUInt16LE(end + 10));
  }

  /** The files, with `/` between folders. They are as the archive spells them: check one before using it as a path. */
  get names(): string[] {
    return [...this.entries.keys()];
  }

  has(name: string): boolean {
    return this.entries.has(name);
  }

  read(name: string): Buffer {
    const entry = this.entries.get(name);
    if (!entry) throw this.damaged(`it has no ${name}`);
    const data = this.unpack(name, entry);
    if (data.length !== entry.size || zlibCrc(data) !== entry.crc) throw this.damaged(`${name} fails its checksum`);
    return data;
  }

  private readDirectory(start: number, count: number): void {
    if (count > ZIP_LIMITS.entries) throw this.tooBig(`more than ${ZIP_LIMITS.entries} files`);
    let total = 0;
    for (let at = start, left = count; left > 0; left--) {
      const head = this.slice(at, SIZES.directoryEntry);
      if (head.readUInt32LE() !== DIRECTORY_SIGNATURE) throw this.damaged('its list of files is unreadable');
      const nameBytes = this.slice(at + head.length, head.readUInt16LE(28));
      // Some Windows tools write their own separator.
      const name = nameBytes.toString().replaceAll('\\', '/');
      const size = head.readUInt32LE(24);
      total += size;
      if (size > ZIP_LIMITS.fileBytes) throw this.tooBig(`a file of over ${ZIP_LIMITS.fileBytes / MB} MB`);
      if (total > ZIP_LIMITS.totalBytes) throw this.tooBig(`over ${ZIP_LIMITS.totalBytes / MB} MB`);
      if (!name.endsWith('/')) {
        this.entries.set(name, {
          flags: head.readUInt16LE(8),
          method: head.readUInt16LE(10),
          crc: head.readUInt32LE(16),
          packedSize: head.readUInt32LE(20),
          size,
          headerOffset: head.readUInt32LE(42),
        });
      }
      at += head.length + nameBytes.length + head.readUInt16LE(30) + head.readUInt16LE(32);
    }
  }

  private unpack(name: string, entry: Entry): Buffer {
    const head = this.slice(entry.headerOffset, SIZES.localHeader);
    if (head.readUInt32LE() !== LOCAL_SIGNATURE) throw this.damaged(`${name} is not where its list of files says`);
    if (entry.flags & ENCRYPTED) throw this.unsupported(`${name} is encrypted`);
    const start = entry.headerOffset + head.length + head.readUInt16LE(26) + head.readUInt16LE(28);
    const packed = this.slice(start, entry.packedSize);
    if (entry.method === METHODS.stored) return packed;
    if (entry.method !== METHODS.deflated) throw this.unsupported(`${name} uses compression method ${entry.method}`);
    try {
      return inflateRawSync(packed, { maxOutputLength: Math.max(1, entry.size) });
    } catch {
      throw this.damaged(`${name} cannot be unpacked`);
    }
  }

  private slice(start: number, length: number): Buffer {
    if (start + length > this.bytes.length) throw this.damaged('it is cut short');
    return this.bytes.subarray(start, start + length);
  }

  private damaged(reason: string): PebbleError {
    return new PebbleError(`${this.label} is damaged: ${reason}.`, { hint: 'Build or download it again.' });
  }

  private unsupported(reason: string): PebbleError {
    return new PebbleError(`Cannot read ${this.label}: ${reason}.`, { hint: 'Pack it again as a plain zip archive.' });
  }

  private tooBig(what: string): PebbleError {
    return new PebbleError(`${this.label} holds ${what}, which is beyond the limit for an archive.`, {
      hint: 'Check that this is the right file.',
    });
  }
}
