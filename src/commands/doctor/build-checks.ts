import { accessSync, constants, existsSync, mkdtempSync, rmSync, statSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { homePath } from '../../config/home.js';
import { messageOf, PebbleError, type Problem } from '../../errors.js';
import { platformNamed } from '../../platforms.js';
import { readManifest } from '../../project/manifest.js';
import { enclosingProject } from '../../project/root.js';
import { findCompiler } from '../../sdk/compiler.js';
import { sdkHeaders } from '../../sdk/headers.js';
import { compilerInstallHint } from '../../sdk/install-command.js';
import { explainFileError, writeAtomically } from '../../system/files.js';
import { findProgram } from '../../system/find-program.js';
import { type Check, outputOf } from './check.js';

const OLDEST_NODE = 20;

/** Needs the C library's headers, a function from newlib, and floating point from libgcc. */
const TRIAL_PROGRAM = '#include <pebble_worker.h>\nfloat trial(int n) { return div(n, 3).rem * 0.3f; }\n';

function checkNode(): string {
  const { node } = process.versions;
  if (Number.parseInt(node, 10) >= OLDEST_NODE) return `${node}, ${process.platform} ${process.arch}`;
  throw new PebbleError(`Version ${node} is too old.`, { hint: `Install Node.js ${OLDEST_NODE} or later.` });
}

async function tryToBuild(compiler: string): Promise<void> {
  const { includeFolders, defines } = sdkHeaders(platformNamed('basalt'));
  const folder = mkdtempSync(join(tmpdir(), 'pebble-doctor-'));
  const args = [
    ...['-std=c99', '-mcpu=cortex-m3', '-mthumb', '-nostartfiles', '-Wl,-etrial', 'trial.c', '-o', 'trial.elf'],
    ...includeFolders.map((path) => `-I${path}`),
    ...defines.map((define) => `-D${define}`),
  ];
  try {
    writeAtomically(join(folder, 'trial.c'), TRIAL_PROGRAM);
    await outputOf(compiler, args, `Its C library, newlib, may be missing. ${compilerInstallHint()}`, folder);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

async function checkCompiler(): Promise<string> {
  const { path, foundBy } = findCompiler();
  const version = await outputOf(path, ['-dumpversion'], compilerInstallHint());
  await tryToBuild(path);
  return `gcc ${version} compiles and links with newlib: ${path} (${foundBy})`;
}

function checkHome(): string {
  let existing = homePath();
  while (!existsSync(existing) && dirname(existing) !== existing) existing = dirname(existing);
  if (!statSync(existing).isDirectory()) {
    throw new PebbleError(`${existing} is not a folder.`, { hint: 'Move it, or set PEBBLE_HOME to another place.' });
  }
  try {
    accessSync(existing, constants.W_OK);
  } catch (error) {
    throw explainFileError(error, 'write in', existing);
  }
  return homePath();
}

/** These packages hold machine code, which can be missing or made for another kind of computer. */
function checkPackage<Exports>(name: string, exercise?: (loaded: Exports) => unknown): string {
  try {
    const loaded: Exports = createRequire(import.meta.url)(name);
    exercise?.(loaded);
    return `${name} loads`;
  } catch (error) {
    throw new PebbleError(`${name} does not load: ${messageOf(error).trim().split('\n')[0]}`, {
      hint: "Install pebble again on this computer, with npm's optional dependencies.",
    });
  }
}

function checkEsbuild(): string {
  return checkPackage<typeof import('esbuild')>('esbuild', (esbuild) => esbuild.transformSync(''));
}

function checkNpm(): string {
  const path = findProgram('npm');
  if (path) return path;
  throw new PebbleError('It is not on PATH.', { hint: 'It comes with Node.js, or as the package "npm".' });
}

function checkProject(): string | undefined {
  const root = enclosingProject(process.cwd());
  if (!root) return undefined;
  const warnings: Problem[] = [];
  const { platforms } = readManifest(root, (warning) => warnings.push(warning));
  const remark = warnings.length > 0 ? '; `pebble build` shows its warnings' : '';
  return `${root}, for ${platforms.map(({ name }) => name).join(', ')}${remark}`;
}

export const BUILD_CHECKS: Check[] = [
  { name: 'State folder', run: checkHome },
  { name: 'Node.js', run: checkNode },
  { name: 'Compiler', run: checkCompiler },
  { name: 'JavaScript', run: checkEsbuild },
  { name: 'Fonts', run: () => checkPackage('@julusian/freetype2') },
  { name: 'Serial ports', onlyFor: '--serial', run: () => checkPackage('serialport') },
  { name: 'npm', onlyFor: 'projects that use packages', run: checkNpm },
  { name: 'Project', run: checkProject },
];
