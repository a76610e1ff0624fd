import { readdirSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { basename, dirname, join, parse, resolve, sep } from 'node:path';
import type { OnResolveArgs, OnResolveResult, PluginBuild } from 'esbuild';
import type { UsedPackage } from '../packages/use.js';
import { statOrNothing } from '../state/stamps.js';
import { isFromNpm } from './script.js';

/** The namespace of modules that the tool supplies. */
export const SUPPLIED = 'pebble';
export const EXTENSIONS = ['.js', '.json', '.ts', '.mjs', '.cjs'];

const AGAIN = 'again';
const isRelative = (path: string): boolean => /^\.\.?(\/|$)/.test(path);

export interface Modules {
  root: string;
  /** The text of modules that the tool supplies, by name. */
  supplied: Readonly<Record<string, string>>;
  /** Files that go by another name. */
  aliases: Readonly<Record<string, string>>;
  packages: readonly UsedPackage[];
}

function inZip({ scripts }: UsedPackage, path: string): OnResolveResult | undefined {
  const candidates = [path, join(path, 'index')].flatMap((base) => ['', ...EXTENSIONS].map((ending) => base + ending));
  const found = candidates.find((candidate) => scripts.has(candidate));
  return found === undefined ? undefined : { path: found };
}

/** Finds what an import names where esbuild's own rules will not do. Undefined leaves it to them. */
export async function resolveImport(
  { path, importer, resolveDir, kind, pluginData }: OnResolveArgs,
  { root, supplied, aliases, packages }: Modules,
  build: PluginBuild,
): Promise<OnResolveResult | undefined> {
  if (pluginData === AGAIN) return undefined;
  if (Object.hasOwn(supplied, path)) return { path, namespace: SUPPLIED };
  if (Object.hasOwn(aliases, path)) return { path: aliases[path] };
  const onDisk = async (target: string, from: string) => {
    const found = await build.resolve(target, { kind, resolveDir: from, pluginData: AGAIN });
    // esbuild also complains of any package.json on the way that it cannot read, such as one in UTF-16.
    return found.path ? { path: found.path } : undefined;
  };

  const named = packages.find(({ name }) => `${path}/`.startsWith(`${name}/`));
  const inNamed = named && inZip(named, join(named.scriptFolder, path.slice(named.name.length)));
  if (inNamed) return inNamed;
  const owner = packages.find(({ scripts }) => scripts.has(importer));
  if (owner && isRelative(path)) {
    const target = resolve(dirname(importer), path);
    return inZip(owner, target) ?? onDisk(target, root);
  }
  if (isBuiltin(path)) return (await onDisk(path, resolveDir)) ? undefined : { external: true };
  // A file found this way is free of the project's "type": "module", which is meant for its Node tools.
  return isRelative(path) && !isFromNpm(importer) ? onDisk(path, resolveDir) : undefined;
}

/** The names that an import which leads nowhere could have been meant for. */
export function neighbours(path: string, importer: string, { supplied, aliases, packages }: Modules): string[] {
  if (!isRelative(path)) return [...Object.keys({ ...supplied, ...aliases }), ...packages.map(({ name }) => name)];
  const folder = dirname(resolve(dirname(importer), path));
  const names = statOrNothing(folder + sep)?.isDirectory() ? readdirSync(folder) : [];
  const prefix = path.slice(0, -basename(path).length);
  return names.map((name) => prefix + (parse(path).ext ? name : parse(name).name));
}
