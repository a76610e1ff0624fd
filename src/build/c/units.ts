import { join } from 'node:path';
import { PebbleError } from '../../errors.js';
import type { Platform } from '../../platforms.js';
import type { CTarget } from '../../project/project.js';
import type { SdkHeaders } from '../../sdk/headers.js';
import type { Workspace } from '../state/workspace.js';
import type { CNumbers } from './generated-headers.js';
import { CPU_FLAGS } from './toolchain.js';

const BASE_FLAGS = [
  '-std=c99',
  ...CPU_FLAGS,
  ...['-ffunction-sections', '-fdata-sections', '-fPIE', '-g', '-Os'],
  // Old apps define variables in headers, which gcc allowed by default until version 10.
  '-fcommon',
  ...['-Wall', '-Wextra', '-Wno-unused-parameter'],
];

/** From this version on, gcc makes errors of what old apps got away with, such as implicit declarations. */
const FIRST_STRICT_GCC = 14;

/** How the sources of one binary are compiled for one platform. */
export interface CompileSettings {
  platform: Platform;
  /** `-D` and `-U` flags, in order. */
  macros: readonly string[];
  includeFolders: readonly string[];
  /** All the other flags. */
  flags: readonly string[];
  /** The generated header of resource ids, with the macros that it defines. */
  resourceHeader?: { path: string; numbers: CNumbers };
}

export interface SettingsSources {
  root: string;
  platform: Platform;
  target: CTarget;
  sdk: SdkHeaders;
  generatedFolders: readonly string[];
  packageFolders: readonly string[];
  gccVersion: number;
  debug: boolean;
  werror: boolean;
}

/** Splits a variable such as CFLAGS as a shell would, without running one. */
export function splitFlags(text: string): string[] {
  const words = text.match(/(?:[^\s"'\\]|\\[\s\S]|"(?:[^"\\]|\\[\s\S])*"|'[^']*')+|\S/g) ?? [];
  if (words.some((word) => /^["'\\]$/.test(word))) {
    throw new PebbleError(`CFLAGS has a quote that is never closed: ${text}`, { hint: 'Correct it, or unset it.' });
  }
  // On Windows a backslash is part of a path, unless it hides a quote.
  const escaped = process.platform === 'win32' ? /\\(["'])/g : /\\([\s\S])/g;
  return words.map((word) =>
    word.replace(/"((?:[^"\\]|\\[\s\S])*)"|'([^']*)'|\\[\s\S]/g, (whole, double?: string, single?: string) => {
      return single ?? double?.replace(/\\(["\\])/g, '$1') ?? whole.replace(escaped, '$1');
    }),
  );
}

function sortFlags(given: readonly string[], workspace: Workspace) {
  const sorted = { macros: [] as string[], includeFolders: [] as string[], flags: [] as string[] };
  for (let index = 0; index < given.length; index++) {
    let flag = given[index] as string;
    if (/^-[DUI]$/.test(flag) && index + 1 < given.length) flag += given[++index];
    if (/^-[DU]./.test(flag)) sorted.macros.push(flag);
    else if (/^-I[^-=]/.test(flag)) sorted.includeFolders.push(workspace.resolve(flag.slice(2)));
    else sorted.flags.push(flag);
  }
  return sorted;
}

export function compileSettings(sources: SettingsSources, workspace: Workspace): CompileSettings {
  const { root, platform, target, sdk, debug } = sources;
  const own = sortFlags([...splitFlags(process.env.CFLAGS ?? ''), ...target.compileFlags], workspace);
  const defines = [...sdk.defines, 'RELEASE', ...(debug ? ['PBL_DEBUG'] : []), ...target.defines];
  const usualFolders = ['', 'include', 'src', platform.name].flatMap((name) => [
    join(workspace.folder, name),
    join(root, name),
  ]);
  const includeFolders = [
    ...own.includeFolders,
    ...sdk.includeFolders,
    ...sources.generatedFolders,
    ...usualFolders,
    ...sources.packageFolders,
    ...target.includeFolders,
  ];
  return {
    platform,
    macros: [...defines.map((define) => `-D${define}`), ...own.macros],
    includeFolders: [...new Set(includeFolders)],
    flags: [
      ...BASE_FLAGS,
      ...(sources.gccVersion >= FIRST_STRICT_GCC ? ['-fpermissive'] : []),
      ...(sources.werror ? ['-Werror'] : []),
      ...own.flags,
      ...(debug ? ['-O0'] : []),
    ],
  };
}

/** gcc's arguments, up to the names of its outputs. */
export function compileArguments(source: string, settings: CompileSettings, workspace: Workspace): string[] {
  const includes = settings.includeFolders.map((folder) => `-I${workspace.argument(folder)}`);
  return [...settings.flags, ...settings.macros, ...includes, '-c', workspace.argument(source)];
}
