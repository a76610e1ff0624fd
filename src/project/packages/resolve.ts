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

/** Finds a project's Pebble packages, after having npm install whatever is missing. No file of the user's changes. */
export async function resolvePackages(manifest: Manifest, options: ResolveOptions): Promise<Installed> {
  const { root, dependencies, devDependencies } = manifest;
  const listed = options.development ? { ...devDependencies, ...dependencies } : dependencies;
  const warnings: Parameters<Warn>[0][] = [];
  const look = () => {
    warnings.length = 0;
    return findInstalled(root, listed, (warning) => warnings.push(warning));
  };
  const install = async (missing: readonly Dependency[], extra: readonly string[]) => {
    const { runNpm, QUIET_AND_SCRIPTLESS } = await import('./npm.js');
    options.onInstall?.(namesOf(missing));
    const args = ['install', '--no-save', '--include=dev', ...QUIET_AND_SCRIPTLESS, '--', ...extra];
    await runNpm({ args, cwd: root, purpose: `install ${namesOf(missing).join(', ')}` });
    return look();
  };

  let found = look();
  if (found.missing.length > 0) found = await install(found.missing, []);
  // npm leaves out what a linked folder depends on, so that is asked for by name.
  const extra = new Set<string>();
  while (found.missing.some((each) => each.by !== root && !extra.has(specifier(each)))) {
    for (const each of found.missing) if (each.by !== root) extra.add(specifier(each));
    found = await install(found.missing, [...extra]);
  }
  const [missing] = found.missing;
  if (missing) {
    throw new PebbleError(`The package ${missing.name} (${missing.wanted}) is still missing after \`npm install\`.`, {
      where: { file: join(missing.by, 'package.json') },
      hint: 'Check its name and version. If it is a path, check that a package.json is there.',
    });
  }
  for (const warning of warnings) options.warn(warning);
  return found;
}
