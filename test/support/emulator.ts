import { chmodSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { buildSync } from 'esbuild';
import { isOurs, killIfOurs } from '../../src/emulator/own-process.js';
import { pebble, startPebble } from './cli.js';
import { scratchFolder, writeTree } from './files.js';

/** "fresh flash", compressed with bzip2. */
const FLASH = '425a68393141592653596c49fdcd0000021180400023441800200021a1a69ea10c08d9cd8841e2ee48a70a120d893fb9a0';
const FIRMWARE = 'SDKs/4.3/sdk-core/pebble/basalt/qemu';

let fakeQemu: string;

function fakeQemuProgram() {
  if (fakeQemu) return fakeQemu;
  fakeQemu = join(scratchFolder(), 'qemu.cjs');
  const entryPoints = [fileURLToPath(new URL('./fake-qemu.ts', import.meta.url))];
  buildSync({
    entryPoints,
    outfile: fakeQemu,
    bundle: true,
    platform: 'node',
    banner: { js: `#!${process.execPath}` },
    logLevel: 'error',
  });
  chmodSync(fakeQemu, 0o755);
  return fakeQemu;
}

/** A state folder of one test's own, with an awkward name. `qemu` gives it an SDK, whose QEMU behaves that way. */
export function emulatorHome(t, qemu?: string) {
  const home = join(scratchFolder(), 'é, home');
  const env = { PEBBLE_HOME: home, PEBBLE_PHONE_NETWORK: 'loopback' };
  if (qemu) {
    Object.assign(env, { PEBBLE_QEMU_PATH: fakeQemuProgram(), FAKE_QEMU: qemu });
    writeTree(home, {
      'SDKs/4.3/sdk-core/manifest.json': { version: '4.3' },
      [`${FIRMWARE}/qemu_micro_flash.bin`]: 'firmware',
      [`${FIRMWARE}/qemu_spi_flash.bin.bz2`]: Buffer.from(FLASH, 'hex'),
    });
  }
  const json = (...parts) => JSON.parse(readFileSync(join(home, 'emulators', ...parts), 'utf8'));
  const seen = [];
  const record = (platform = 'basalt') => seen[seen.push(json(`${platform}.json`)) - 1];
  const run = (args, options = {}) => pebble(args, { ...options, env: { ...env, ...options.env } });
  t.after(async () => {
    await run(['kill', '--force']);
    for (const { pid, qemuPid, marker } of seen) for (const own of [pid, qemuPid]) await killIfOurs(own, marker);
  });
  return {
    home,
    run,
    record,
    start: (args, options = {}) => startPebble(args, { ...options, env: { ...env, ...options.env } }),
    /** What the fake QEMU was started with, and what its watch has heard. */
    qemu: () => json('basalt-qemu-4.3', 'watch', 'fake-qemu.json'),
    heard: () => json('basalt-qemu-4.3', 'watch', 'heard.json'),
  };
}

export async function eventually(holds: () => unknown) {
  const attempt = async () => holds();
  for (let tries = 0; tries < 1200; tries++) {
    if (await attempt().catch(() => false)) return;
    await sleep(50);
  }
  throw new Error(`Never true: ${holds}`);
}

export function processEnds(pid: number, marker = 'qemu') {
  return eventually(() => !isOurs(pid, marker));
}
