import { readFile, rm } from 'node:fs/promises';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { PebbleError } from '../../errors.js';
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
    async locate(bytes) {
      for (const { start, size } of RAM_BANKS) {
        await monitor.execute('pmemsave', { val: start, size, filename: DUMP_FILE });
        const offset = (await readFile(join(dataFolder, DUMP_FILE))).indexOf(bytes);
        await rm(join(dataFolder, DUMP_FILE));
        if (offset >= 0) return start + offset;
      }
      return undefined;
    },
  };
}
