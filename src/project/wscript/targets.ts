import { isAbsolute, resolve } from 'node:path';
import { findPlatform } from '../../platforms.js';
import type { CTarget } from '../project.js';
import { ScriptStop, unsupported } from '../script/limits.js';
import { compiledSources, strayCHint } from '../script/sources.js';
import type { Context } from './context.js';
import { SDK_COMPILE_FLAGS, SDK_LINK_FLAGS, sdkDefines } from './sdk-tool.js';
import type { TaskGenerator } from './task-generator.js';

const ARGUMENTS = `source target bin_type defines includes cflags cppflags linkflags ldflags lib libpath stlib stlibpath use
  export_includes export_defines install_path name cxxflags`;

/** Flags of which the last one wins, with what gcc does when there is none. */
const CHOICES: [RegExp, string][] = [
  [/^-std=/, '-std=gnu17'],
  [/^-O/, '-O0'],
];

/** What the script has made of the SDK's flags, as flags to add after them. */
function ownFlags(flags: string[], sdkFlags: readonly string[], undoes: boolean): string[] {
  let own = flags.filter((flag) => !sdkFlags.includes(flag));
  for (const [pattern, fallback] of undoes ? CHOICES : []) {
    const chosen = flags.findLast((flag) => pattern.test(flag)) ?? fallback;
    own = [...own.filter((flag) => !pattern.test(flag)), ...(sdkFlags.includes(chosen) ? [] : [chosen])];
  }
  return own;
}

/** A setting from the env, from the generator's own argument, and from each name that it `use`s. */
function setting(generator: TaskGenerator, name: string): string[] {
  const variables = [name, ...generator.words('use').map((used) => `${name}_${used}`)];
  return [...variables.flatMap((variable) => generator.env.words(variable)), ...generator.words(name.toLowerCase())];
}

/** As in waf, a relative folder is looked for under build/ and then in the project. */
function includeFolders(generator: TaskGenerator, names: string[], { tree }: Context): string[] {
  return names.flatMap((name) => {
    const folder = name.startsWith('#')
      ? resolve(tree.host.session.root, name.slice(1))
      : resolve(generator.folder.path, name);
    return isAbsolute(name) ? [folder] : [tree.inBuild(folder), folder];
  });
}

function compileSettings(generator: TaskGenerator, context: Context): Omit<CTarget, 'sources' | 'linkFlags'> {
  const standard = sdkDefines(findPlatform(generator.env.words('PLATFORM_NAME').join()));
  const defines = setting(generator, 'DEFINES');
  const undone = standard.filter((define) => !defines.includes(define)).map((define) => `-U${define.split('=')[0]}`);
  const flags = [...setting(generator, 'CFLAGS'), ...setting(generator, 'CPPFLAGS')];
  const includes = [...generator.words('includes'), ...setting(generator, 'INCLUDES')];
  return {
    defines: defines.filter((define) => !standard.includes(define)),
    includeFolders: [...new Set(includeFolders(generator, includes, context))],
    compileFlags: [...undone, ...ownFlags(flags, SDK_COMPILE_FLAGS, true)],
  };
}

function linkFlags(generator: TaskGenerator): string[] {
  const both = (name: string) => [...setting(generator, `ST${name}`), ...setting(generator, name)];
  return [
    ...ownFlags([...setting(generator, 'LINKFLAGS'), ...setting(generator, 'LDFLAGS')], SDK_LINK_FLAGS, false),
    ...both('LIBPATH').map((folder) => `-L${folder}`),
    ...both('LIB').map((name) => `-l${name}`),
  ];
}

/** The libraries of the script's own that a binary links. Their sources join the binary's. */
function usedLibraries(generator: TaskGenerator, context: Context): TaskGenerator[] {
  const platform = generator.env.lookUp('PLATFORM_NAME');
  const libraries = generator.words('use').flatMap((name) => {
    const named = context.generators.filter(
      (other) => other.kind === 'library' && other.words(other.get('name') ? 'name' : 'target').includes(name),
    );
    return named.find(({ env }) => env.lookUp('PLATFORM_NAME') === platform) ?? named.slice(-1);
  });
  const flagsOf = (one: TaskGenerator) => JSON.stringify(['DEFINES', 'CFLAGS'].map((name) => setting(one, name)));
  if (libraries.some((library) => library.get('use') || flagsOf(library) !== flagsOf(generator))) {
    throw unsupported('a library that has flags or libraries of its own');
  }
  return libraries;
}

export function targetOf(generator: TaskGenerator, context: Context): CTarget {
  const { session } = context.python;
  generator.focus();
  generator.expectOnly(ARGUMENTS);
  if (generator.env.words('CC').join() !== 'arm-none-eabi-gcc') throw unsupported('a change of compiler');
  const libraries = usedLibraries(generator, context);
  const sources = compiledSources(
    session,
    [generator, ...libraries].flatMap((one) => one.files('source')),
    generator.where,
  );
  if (sources.length === 0 && generator.kind !== 'lib') {
    throw new ScriptStop(
      `The ${generator.kind} has no C files: its sources match nothing.`,
      strayCHint(session) ?? 'Check the folder in the pattern.',
    );
  }
  const settings = compileSettings(generator, context);
  const shared = libraries.flatMap((library) =>
    includeFolders(library, [...library.words('export_includes'), ...library.words('includes')], context),
  );
  return {
    ...settings,
    sources,
    defines: [...settings.defines, ...libraries.flatMap((library) => library.words('export_defines'))],
    includeFolders: [...settings.includeFolders, ...shared],
    linkFlags: linkFlags(generator),
  };
}
