import { readFile, rm } from 'node:fs/promises';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { PebbleError } from '../../errors.js';
import { APP_HEADER_SIZE, readAppBinary } from '../../formats/app-binary.js';
import { listen } from '../../system/listen.js';
import type { Debugger } from '../engine.js';
import type { Monitor } from './monitor.js';

const DUMP_FILE = 'memory.bin';
/** The main RAM of every board, and the core-coupled RAM that some have beside it. */
const RAM_BANKS = [
  { start: 0x2000_0000, size: 1024 * 1024 },
  { start: 0x1000_0000, size: 64 * 1024 },
];

async function freePort(): Promise<number> {
  const server = createServer();
  const port = await listen(server, 0);
  await new Promise((closed) => server.close(closed));
  return port;
}

/**
 * The offset of a running binary in a dump of RAM, or -1. Its header may also lie in the firmware's buffers, but only
 * the running copy has its code and, unlike the file, the jump table's address.
 */
export function findLoaded(ram: Buffer, binary: Buffer): number {
  const { entryPoint, jumpTableOffset } = readAppBinary(binary).header;
  const header = binary.subarray(0, APP_HEADER_SIZE);
  for (let at = ram.indexOf(header); at >= 0; at = ram.indexOf(header, at + 1)) {
    const isAsInFile = (offset: number): boolean =>
      ram.subarray(at + offset, at + offset + 4).equals(binary.subarray(offset, offset + 4));
    if (isAsInFile(entryPoint) && !isAsInFile(jumpTableOffset)) return at;
  }
  return -1;
}

export function qemuDebugger(monitor: Monitor, dataFolder: string): Debugger {
  return {
    async open() {
      const port = await freePort();
      const answer = await monitor.type(`gdbserver tcp:127.0.0.1:${port}`);
      if (/could not/i.test(answer)) throw new PebbleError(`QEMU did not open a port for gdb: ${answer.trim()}`);
      return port;
    },
    async close() {
      await monitor.type('gdbserver none');
      // gdb may have left the watch stopped.
      await monitor.execute('cont');
    },
    async locate(binary) {
      for (const { start, size } of RAM_BANKS) {
        await monitor.execute('pmemsave', { val: start, size, filename: DUMP_FILE });
        const offset = findLoaded(await readFile(join(dataFolder, DUMP_FILE)), binary);
        await rm(join(dataFolder, DUMP_FILE));
        if (offset >= 0) return start + offset;
      }
      return undefined;
    },
  };
}
