import { realpathSync, statSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { resolveSetting, SETTINGS } from '../config/settings.js';
import { PebbleError } from '../errors.js';
import { findProgram } from '../system/find-program.js';
import { compilerInstallHint } from './install-command.js';
import { activeSdk, installedSdks, type OfficialSdk, sdkProgram } from './official.js';

const TOOL_PREFIX = 'arm-none-eabi-';
const GCC = `${TOOL_PREFIX}gcc`;

export interface Compiler {
  /** The absolute path of arm-none-eabi-gcc. */
  path: string;
  foundBy: 'setting' | 'PATH' | 'official SDK';
  /** Changes when the compiler is replaced or upgraded: for cache keys. */
  identity: string;
}

function compilerAt(path: string, foundBy: Compiler['foundBy']): Compiler {
  const { size, mtimeMs } = statSync(path);
  return { path: resolve(path), foundBy, identity: `${realpathSync(path)} ${size} ${mtimeMs}` };
}

/** The setting may be the program's path, a folder or toolchain that holds it, or a name on PATH. */
function configuredCompiler(): Compiler | undefined {
  const configured = resolveSetting('compiler');
  if (!configured) return undefined;
  const { value, source } = configured;
  const path =
    findProgram(basename(value), basename(value) === value ? undefined : [dirname(value)]) ??
    findProgram(GCC, [value, join(value, 'bin')]);
  if (path) return compilerAt(path, 'setting');
  const { variable } = SETTINGS.compiler;
  const [origin, undo] =
    source === 'environment'
      ? [variable, 'unset it']
      : ['The compiler setting', 'run `pebble config compiler --unset`'];
  throw new PebbleError(`${origin} is "${value}", which is not a program that can be run.`, {
    hint: `Set it to the path of ${GCC}, or ${undo}.`,
  });
}

function programInSdks(name: string): string | undefined {
  return [activeSdk(), ...installedSdks()].map((sdk) => sdk && sdkProgram(sdk, name)).find(Boolean);
}

/**
 * Looks at the setting, then on PATH, then in the installed official SDKs. It starts no process.
 * A build with an official SDK's headers prefers that SDK's compiler to the one on PATH.
 */
export function findCompiler(officialSdk?: OfficialSdk): Compiler {
  const configured = configuredCompiler();
  if (configured) return configured;
  const matching = officialSdk && sdkProgram(officialSdk, GCC);
  const onPath = matching ? undefined : findProgram(GCC);
  if (onPath) return compilerAt(onPath, 'PATH');
  const inSdk = matching ?? programInSdks(GCC);
  if (inSdk) return compilerAt(inSdk, 'official SDK');
  throw new PebbleError(`The ARM compiler, ${GCC}, was not found.`, {
    hint: `${compilerInstallHint()}\nIf it is installed already, run: pebble config compiler PATH`,
  });
}

/** Another program of the toolchain, such as `ar` or `gdb`: beside the compiler, on PATH, or in an official SDK. */
export function findToolchainProgram(tool: string, compiler?: Compiler): string | undefined {
  const name = TOOL_PREFIX + tool;
  const beside = compiler ? [dirname(compiler.path), dirname(realpathSync(compiler.path))] : [];
  return findProgram(name, beside) ?? findProgram(name) ?? programInSdks(name);
}
