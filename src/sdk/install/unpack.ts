import { createReadStream, createWriteStream, linkSync, mkdirSync, symlinkSync } from 'node:fs';
import { open } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { PassThrough, Readable, type Writable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { createGunzip } from 'node:zlib';
import { extract, type Header } from 'tar-stream';
import { messageOf, PebbleError } from '../../errors.js';
import { bunzip2, isBzip2 } from '../../formats/bzip2.js';
import { explainFileError, readBytes } from '../../system/files.js';
import { entryPath, linkTarget } from './archive-paths.js';

const MB = 1024 * 1024;
const MAX_UNPACKED_MB = 4096;
/** Lower, since bzip2 is unpacked in memory. */
const MAX_BZIP2_MB = 512;
const MAX_ENTRIES = 200_000;
const GZIP_MAGIC = Buffer.of(0x1f, 0x8b);

export interface UnpackOptions {
  /** What to call the archive in an error. */
  name: string;
  /** Leaves out the one folder that holds everything. */
  stripTopFolder?: boolean;
  signal?: AbortSignal;
}

/** Writes a tar file's entries under a folder. Symbolic links are made last, so nothing is written through one. */
class Unpacker {
  private readonly links: { path: string; target: string }[] = [];
  private entries = 0;
  private bytes = 0;

  constructor(
    private readonly folder: string,
    private readonly skip: number,
  ) {}

  private count(size: number): void {
    this.bytes += size;
    if (this.bytes > MAX_UNPACKED_MB * MB) throw new Error(`it unpacks to more than ${MAX_UNPACKED_MB} MB`);
    if (++this.entries > MAX_ENTRIES) throw new Error(`it has more than ${MAX_ENTRIES} entries`);
  }

  async add({ name, type, size, mode, linkname }: Header, content: AsyncIterable<unknown>): Promise<void> {
    this.count(size);
    const parts = entryPath(name).slice(this.skip);
    const path = join(this.folder, ...parts);
    mkdirSync(type === 'directory' ? path : dirname(path), { recursive: true });
    if (parts.length > 0 && type === 'file') {
      await pipeline(content, createWriteStream(path, { mode: mode & 0o100 ? 0o755 : 0o644 }));
      return;
    }
    for await (const _ of content);
    if (parts.length === 0) return;
    if (type === 'symlink') this.links.push({ path, target: linkTarget(parts, linkname) });
    if (type === 'link') linkSync(join(this.folder, ...entryPath(linkname).slice(this.skip)), path);
  }

  finish(): void {
    for (const { path, target } of this.links) symlinkSync(target, path);
  }
}

async function decompressed(file: string): Promise<[Readable, PassThrough]> {
  const handle = await open(file);
  const { buffer: start } = await handle.read(Buffer.alloc(3)).finally(() => handle.close());
  if (isBzip2(start))
    return [Readable.from([bunzip2(readBytes(file, MAX_BZIP2_MB), MAX_BZIP2_MB * MB)]), new PassThrough()];
  return [createReadStream(file), start.subarray(0, 2).equals(GZIP_MAGIC) ? createGunzip() : new PassThrough()];
}

/** Unpacks a tar file, plain or compressed with gzip or bzip2. An entry that leads out of `folder` is an error. */
export async function unpack(file: string, folder: string, options: UnpackOptions): Promise<void> {
  const { name, stripTopFolder, signal } = options;
  const unpacker = new Unpacker(folder, stripTopFolder ? 1 : 0);
  try {
    const entries = extract();
    const [source, decompressor] = await decompressed(file);
    const write = async (): Promise<void> => {
      for await (const entry of entries) await unpacker.add(entry.header, entry);
    };
    const feeding = pipeline(source, decompressor, entries as unknown as Writable, { signal });
    // Both must have stopped before the caller clears the folder away.
    for (const outcome of await Promise.allSettled([write(), feeding])) {
      if (outcome.status === 'rejected') throw outcome.reason;
    }
    unpacker.finish();
  } catch (error) {
    signal?.throwIfAborted();
    const explained = explainFileError(error, 'unpack', name);
    if (explained !== error) throw explained;
    throw new PebbleError(`Cannot unpack ${name}: ${messageOf(error).replace(/\.$/, '')}.`, {
      hint: 'It must be a whole .tar.gz or .tar.bz2 file of a Pebble SDK. Nothing was installed.',
      cause: error,
    });
  }
}
