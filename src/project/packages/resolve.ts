import { join, resolve } from 'node:path';
import { PebbleError, type Warn } from '../../errors.js';
import type { Manifest } from '../project.js';
import { type Dependency, findInstalled, type Installed } from './installed.js';

export interface ResolveOptions {
  warn: Warn;
  /** Also wants the `devDependencies`, which a build script's commands may need. */
  development?: boolean;
  /** Told just before npm runs. */
  onInstall?(names: readonly string[]): void;
}

/** As npm's command line takes it, from any folder. */
function specifier({ name, wanted, by }: Dependency): string {
  const path = /^(?:file:|(?=\.\.?[/\\]))(.*)/.exec(wanted)?.[1];
  return `${name}@${path === undefined ? wanted : `file:${resolve(by, path)}`}`;
}

const namesOf = (dependencies: readonly Dependency[]): string[] => [...new Set(dependencies.map(({ name }) => name))];

type Look = () => Installed;

async function installMissing(
  first: Installed,
  look: Look,
  root: string,
  { onInstall }: ResolveOptions,
): Promise<Installed> {
  const { runNpm, QUIET_AND_SCRIPTLESS } = await import('./npm.js');
  const install = async ({ missing }: Installed, extra: Iterable<string>) => {
    onInstall?.(namesOf(missing));
    const args = ['install', '--no-save', '--include=dev', ...QUIET_AND_SCRIPTLESS, '--', ...extra];
    await runNpm({ args, cwd: root, purpose: `install ${namesOf(missing).join(', ')}` });
    return look();
  };
  let found = await install(first, []);
  // npm leaves out what a linked folder depends on, so that is asked for by name.
  const extra = new Set<string>();
  while (found.missing.some((each) => each.by !== root && !extra.has(specifier(each)))) {
    for (const each of found.missing) if (each.by !== root) extra.add(specifier(each));
    found = await install(found, extra);
  }
  return found;
}

/** Finds a project's Pebble packages, after having npm install whatever is missing. No file of the user's changes. */
export async function resolvePackages(manifest: Manifest, options: ResolveOptions): Promise<Installed> {
  const { root, dependencies, devDependencies } = manifest;
  const look = () => findInstalled(root, options.development ? { ...devDependencies, ...dependencies } : dependencies);
  let found = look();
  if (found.missing.length > 0) {
    found = await installMissing(found, look, root, options).catch((error) => {
      // Without a network, or for a version that is gone from npm, another version is better than no build.
      const left = look();
      if (error instanceof PebbleError && left.missing.every(({ present }) => present)) return left;
      throw error;
    });
  }
  for (const { name, wanted, by, present } of found.missing) {
    const where = { file: join(by, 'package.json') };
    if (!present) {
      const hint = 'Check its name and version. If it is a path, check that a package.json is there.';
      throw new PebbleError(`The package ${name} (${wanted}) is still missing after \`npm install\`.`, { where, hint });
    }
    const message = `npm could not install ${name} ${wanted}, so the installed ${present} is used.`;
    options.warn({ message, where, hint: '`pebble package install` tries again, and shows why.' });
  }
  for (const warning of found.warnings) options.warn(warning);
  return found;
}
