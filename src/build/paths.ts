import { basename, join } from 'node:path';
import type { PlatformName } from '../platforms.js';
import type { BuildChoices } from './types.js';

export type BinaryKind = 'app' | 'worker';

export function buildFolder(root: string): string {
  return join(root, 'build');
}

/** The build's own records, lock and scratch files. */
export function stateFolder(root: string): string {
  return join(buildFolder(root), '.pebble');
}

/** What sets a bundle's name apart, so that a debug or one-platform build never replaces the full one. */
export function variantSuffix({ platforms = [], debug }: BuildChoices): string {
  return [...[...new Set(platforms)].sort(), ...(debug ? ['debug'] : [])].map((part) => `_${part}`).join('');
}

export function bundlePath(root: string, choices: BuildChoices = {}): string {
  return join(buildFolder(root), `${basename(root)}${variantSuffix(choices)}.pbw`);
}

export function elfPath(root: string, platform: PlatformName, kind: BinaryKind = 'app'): string {
  return join(buildFolder(root), platform, `pebble-${kind}.elf`);
}

/** The linker's map lies beside its ELF file. */
export function linkMapPath(elf: string): string {
  return `${elf.replace(/\.elf$/, '')}.map`;
}

/** Where npm expects what a package publishes. */
export function packageZipPath(root: string): string {
  return join(root, 'dist.zip');
}
