import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { elfPath } from '../../build/paths.js';
import { connect } from '../../connection/open.js';
import { loadAddressOf, withDebugPort } from '../../emulator/debugging.js';
import type { Emulator } from '../../emulator/launcher.js';
import { PebbleError } from '../../errors.js';
import { loadedSections, readElf } from '../../formats/elf.js';
import { type AppBuild, type Pbw, readPbw } from '../../formats/pbw.js';
import { findProjectRoot } from '../../project/root.js';
import { findToolchainProgram } from '../../sdk/compiler.js';
import { fittingBuild, isRocky } from '../../services/app-fit.js';
import { installApp } from '../../services/install.js';
import { getRunningApp } from '../../services/run-state.js';
import { getWatchInfo } from '../../services/watch-info.js';
import { readBytes } from '../../system/files.js';
import { findProgram } from '../../system/find-program.js';
import { print } from '../../ui/output.js';
import type { ConnectionFlags } from '../connection-choice.js';
import { ensureBuilt } from '../ensure-built.js';
import { managedEmulator } from './link.js';

interface GdbFlags extends ConnectionFlags {
  debug?: boolean;
}

function findGdb(): string {
  const program = findToolchainProgram('gdb') ?? findProgram('gdb-multiarch');
  if (program) return program;
  throw new PebbleError('No gdb for ARM was found.', {
    hint: 'Install arm-none-eabi-gdb, or on Debian and Ubuntu gdb-multiarch.',
  });
}

/** Has this very build running, and leaves it alone if it is. */
async function startApp(emulator: Emulator, pbw: Pbw): Promise<AppBuild> {
  const connection = await connect({ phone: emulator.url, peer: `the ${emulator.platform} emulator` });
  try {
    const build = fittingBuild(pbw, await getWatchInfo(connection));
    if (isRocky(build)) throw new PebbleError('gdb debugs C, and this is a Rocky.js app.');
    const isInFront = (await getRunningApp(connection)) === pbw.uuid;
    if (!isInFront || (await loadAddressOf(emulator, build.binary)) === undefined) {
      print(`Installing ${pbw.name}...`);
      await installApp(connection, pbw);
    }
    return build;
  } finally {
    await connection.close();
  }
}

/** gdb's command that places an ELF file's symbols where the watch loaded its binary. */
async function symbolCommand(emulator: Emulator, elfFile: string, binary: Buffer | undefined): Promise<string[]> {
  const base = binary && (await loadAddressOf(emulator, binary));
  if (base === undefined) return [];
  const sections = loadedSections(readElf(readBytes(elfFile)));
  const place = (address = 0): string => `0x${(base + address).toString(16)}`;
  const text = place(sections.find(({ name }) => name === '.text')?.address);
  const others = sections
    .filter(({ name }) => name !== '.text')
    .map(({ name, address }) => `-s ${name} ${place(address)}`);
  return [`add-symbol-file ${JSON.stringify(elfFile)} ${text} ${others.join(' ')}`];
}

async function run(program: string, args: string[]): Promise<number> {
  // Ctrl-C is gdb's, to pause the watch.
  process.on('SIGINT', () => {});
  const [code] = await once(spawn(program, args, { stdio: 'inherit' }), 'exit');
  return code ?? 1;
}

export async function gdb(gdbArguments: string[], flags: GdbFlags): Promise<void> {
  const [program, root] = [findGdb(), findProjectRoot()];
  const pbw = readPbw(await ensureBuilt(root, { debug: flags.debug, verbose: flags.verbose }));
  const emulator = await managedEmulator(flags);
  const { plan } = emulator.record;
  if (plan.engine !== 'qemu') {
    throw new PebbleError('gdb needs QEMU, and this is the built-in watch.', {
      hint: 'Add --engine qemu. The built-in watch reports faults with their source lines in `pebble logs`.',
    });
  }
  const build = await startApp(emulator, pbw);
  const app = await symbolCommand(emulator, elfPath(root, build.platform), build.binary);
  if (app.length === 0)
    throw new PebbleError(`${pbw.name} is not in the watch's memory.`, {
      hint: 'It may have crashed at once: see `pebble install --logs`.',
    });
  const worker = await symbolCommand(emulator, elfPath(root, build.platform, 'worker'), build.worker);

  const firmware = join(plan.sdk.folder, 'sdk-core', 'pebble', plan.platform, 'qemu', `${plan.platform}_sdk_debug.elf`);
  const hasFirmwareSymbols = existsSync(firmware);
  process.exitCode = await withDebugPort(emulator, (port) => {
    const commands = [
      'set confirm off',
      ...(hasFirmwareSymbols ? ['break app_crashed'] : ['set architecture armv7e-m']),
      ...app,
      ...worker,
      'set confirm on',
      `target remote 127.0.0.1:${port}`,
    ];
    const options = commands.flatMap((command) => ['-ex', command]);
    return run(program, ['-q', ...(hasFirmwareSymbols ? [firmware] : []), ...options, ...gdbArguments]);
  });
}
