import { realpathSync } from 'node:fs';
import { setting } from '../../config/settings.js';
import { PebbleError } from '../../errors.js';
import { packageFile } from '../../package-root.js';
import { findToolchainProgram } from '../../sdk/compiler.js';
import { activeSdk, findQemu, requireSdk, sdkPlatforms } from '../../sdk/official.js';
import { findProgram } from '../../system/find-program.js';
import { type Check, outputOf } from './check.js';

function checkChosenSdks(): undefined {
  for (const version of [setting('active-sdk'), setting('emulator-sdk')]) if (version) requireSdk(version);
}

function checkFirmware(): string {
  const sdk = activeSdk();
  const platforms = sdk ? sdkPlatforms(sdk, 'microFlash').map(({ name }) => name) : [];
  if (sdk && platforms.length > 0) return `${platforms.join(', ')}, from SDK ${sdk.version} in ${sdk.folder}`;
  const lack = sdk ? `SDK ${sdk.version} has none` : 'No official SDK';
  throw new PebbleError(`${lack}, so --emulator uses the built-in watch.`, {
    hint: 'To add it: pebble sdk install latest',
  });
}

async function checkQemu(): Promise<string | undefined> {
  const program = findQemu(activeSdk());
  if (!program) return undefined;
  const hint = "If it lacks a library, install that with this system's package manager. Or use --engine builtin.";
  const [version] = (await outputOf(program, ['--version'], hint)).split(/\r?\n|, Copyright/);
  return `${version}: ${program}`;
}

function found(path: string | undefined, hint: string): string {
  if (path) return path;
  throw new PebbleError('It is not on PATH.', { hint });
}

function checkGdb(): string {
  const path = findToolchainProgram('gdb') ?? findProgram('gdb-multiarch');
  return found(path, 'Install gdb-multiarch or arm-none-eabi-gdb.');
}

/** The official tool has the same name, and whichever comes first on PATH is the one that runs. */
function checkCommand(): string | undefined {
  const first = findProgram('pebble');
  // On Windows npm installs a script that starts the command, whose path says nothing.
  if (!first || process.platform === 'win32') return undefined;
  if (realpathSync(first) === realpathSync(packageFile('bin', 'pebble.js'))) return first;
  throw new PebbleError(`The first pebble on PATH is ${first}, which may be another tool.`, {
    hint: "If it is, put this one's folder ahead of it on PATH.",
  });
}

export const TOOL_CHECKS: Check[] = [
  { name: 'Chosen SDK', run: checkChosenSdks },
  { name: 'Real firmware', onlyFor: '--engine qemu', run: checkFirmware },
  { name: 'QEMU', run: checkQemu },
  { name: 'gdb', onlyFor: '`pebble gdb`', run: checkGdb },
  { name: 'adb', onlyFor: '--adb', run: () => found(findProgram('adb'), "It is in Android's platform tools.") },
  { name: 'Command', onlyFor: 'starting this tool as `pebble`', run: checkCommand },
];
