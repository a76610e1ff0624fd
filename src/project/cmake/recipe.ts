import { join, relative, resolve } from 'node:path';
import type { PlatformName } from '../../platforms.js';
import { plainTarget, usualRockyEntry } from '../layout.js';
import type { CTarget, PlatformTargets, Recipe } from '../project.js';
import { planJs } from '../script/js-plan.js';
import { ScriptStop, unsupported } from '../script/limits.js';
import { compiledSources, requireFile, strayCHint } from '../script/sources.js';
import type { Entry, Setting } from './description.js';
import { resolveGeneratorExpressions } from './generator-expressions.js';
import { plainText } from './path-values.js';
import { runCustomSteps } from './process-commands.js';
import { chosenPlatforms } from './sdk-commands.js';
import { type State, splitList } from './state.js';
import { shellWords } from './variable-commands.js';

function valuesOf({ value, from }: Entry, state: State): string[] {
  state.current = from;
  return splitList(resolveGeneratorExpressions(value, state)).filter(Boolean).map(plainText);
}

/** A relative name means a generated file, if a step makes one of that name, and else a source. */
function locate(path: string, { description, session: { workspace, root } }: State): string {
  const built = join(workspace.buildFolder, relative(root, path));
  const isGenerated = description.steps.some(({ outputs }) => outputs.some(([made]) => made === built));
  return (isGenerated || workspace.drafts.has(built)) && !workspace.isFile(path) ? built : path;
}

/** A target's entries, followed by those that it gets from the targets that it links. */
function entriesOf(name: string, state: State, seen = new Set<string>()): Entry[] {
  const target = state.description.targets.get(name);
  if (!target || seen.has(name)) return [];
  const isLinked = seen.size > 0;
  seen.add(name);
  const isPrivateFlag = ({ setting, isShared }: Entry) =>
    !isShared && (setting === 'definitions' || setting === 'options');
  // A library's sources are compiled along with the app's, so they cannot have flags of their own.
  const ownFlags = target.kind === 'library' && target.entries.find(isPrivateFlag);
  if (ownFlags) {
    state.current = ownFlags.from;
    throw unsupported("a library's PRIVATE flags");
  }
  const entries = isLinked
    ? target.entries
    : [...state.description.everywhere, ...target.entries.filter(({ isOwn }) => isOwn)];
  const linked = entries.filter(({ setting }) => setting === 'libraries').flatMap((entry) => valuesOf(entry, state));
  return [...entries, ...linked.flatMap((library) => entriesOf(library, state, seen))];
}

function flagsOf(option: string): string[] {
  const [, prefix, rest = ''] = /^(SHELL|LINKER:SHELL|LINKER):(.*)$/s.exec(option) ?? [];
  if (!prefix) return [option];
  return prefix === 'SHELL' ? shellWords(rest) : [`-Wl,${prefix === 'LINKER' ? rest : shellWords(rest).join(',')}`];
}

function libraryFlags(name: string, state: State): string[] {
  if (state.description.targets.has(name) || /^pebble_[a-z]+$/.test(name)) return [];
  return [/^-|\//.test(name) ? name : `-l${name}`];
}

/** The flags of the CMAKE_C_FLAGS variables. Those of the build type come last, so they choose the optimisation. */
function variableFlags(state: State): string[] {
  const type = state.read('CMAKE_BUILD_TYPE').toUpperCase();
  const general = shellWords(state.read('CMAKE_C_FLAGS')).filter((flag) => !flag.startsWith('-O'));
  const forType = shellWords(state.read(`CMAKE_C_FLAGS_${type}`)).filter((flag) => flag !== '-Os');
  return [...general, ...forType, ...(type === 'DEBUG' ? ['-URELEASE', '-DPBL_DEBUG'] : [])];
}

function targetOf(name: string, state: State): CTarget {
  const entries = entriesOf(name, state);
  const gather = (wanted: Setting, convert: (value: string, entry: Entry) => string[]) =>
    entries.flatMap((entry) =>
      entry.setting === wanted ? valuesOf(entry, state).flatMap((value) => convert(value, entry)) : [],
    );
  const compiled = (file: string, { folder }: Entry) =>
    compiledSources(state.session, [locate(resolve(folder, file), state)], state.where);
  const sources = [...new Set(gather('sources', compiled))];
  if (sources.length === 0 && !name.startsWith('package')) {
    state.current = entries.find(({ setting }) => setting === 'sources')?.from;
    throw new ScriptStop(
      `The ${name.split('_')[0]} has no C files.`,
      strayCHint(state.session) ?? 'List them after SOURCES, or check the pattern that finds them.',
    );
  }
  return {
    sources,
    defines: [...new Set(gather('definitions', (define) => [define.replace(/^-D/, '')]))],
    includeFolders: [...new Set(gather('includes', (path, { folder }) => [resolve(folder, path)]))],
    compileFlags: [...variableFlags(state), ...gather('options', flagsOf)],
    linkFlags: [
      ...shellWords(state.read('CMAKE_EXE_LINKER_FLAGS')),
      ...gather('linkOptions', flagsOf),
      ...gather('libraries', (library) => libraryFlags(library, state)),
    ],
  };
}

/** Every file that the build is known to read, so that the steps which make them are run. */
function usedFiles(state: State): Set<string> {
  const { targets, js, headers } = state.description;
  const { folder, media } = state.session.manifest.resources;
  const sources = [...targets.values()].flatMap(({ entries }) =>
    entries.filter(({ setting }) => setting === 'sources'),
  );
  const named = sources.flatMap((entry) => valuesOf(entry, state).map((file) => resolve(entry.folder, file)));
  return new Set([...named, ...js.files, ...headers, ...media.map(({ file }) => resolve(folder, file))]);
}

function platformTargets(state: State): Map<PlatformName, PlatformTargets> {
  const { kind, platforms } = state.session.manifest;
  const { targets } = state.description;
  const main = kind === 'package' ? 'package' : 'app';
  state.current = undefined;
  if (kind !== 'rocky' && !targets.has(main)) {
    throw new ScriptStop(`This CMakeLists.txt never calls pebble_${main}().`, `Add pebble_${main}(SOURCES files...).`);
  }
  const chosen = chosenPlatforms(state);
  const forPlatform = (name: string): PlatformTargets => ({
    main: kind === 'rocky' ? plainTarget([]) : targetOf(`${main}_${name}`, state),
    worker: targets.has('worker') ? targetOf(`worker_${name}`, state) : undefined,
  });
  return new Map(platforms.filter(({ name }) => chosen.includes(name)).map(({ name }) => [name, forPlatform(name)]));
}

function timestampOf(state: State): number | undefined {
  const given = state.get('PEBBLE_TIMESTAMP');
  if (!given || /^\d{1,10}$/.test(given)) return given ? Number(given) : undefined;
  state.current = undefined;
  throw new ScriptStop(`PEBBLE_TIMESTAMP is "${given}".`, 'It must be a whole number of seconds since 1970.');
}

export function recipeOf(state: State): Recipe {
  const { session, description } = state;
  const { manifest } = session;
  runCustomSteps(state, usedFiles(state));
  const recipe = {
    targets: platformTargets(state),
    warningsAsErrors: state.isOn('PEBBLE_WARNINGS_AS_ERRORS'),
    timestamp: timestampOf(state),
  };
  state.current = description.js.from;
  const existing = (paths: string[]) => {
    const files = [...new Set(paths)].map((path) => locate(path, state));
    for (const file of files) requireFile(session, file, state.where);
    return files;
  };
  const files = existing(description.js.files);
  if (manifest.kind === 'package') return { ...recipe, exports: { headers: existing(description.headers), js: files } };
  const [entry] = files.length > 0 && description.js.entry ? existing([description.js.entry]) : [];
  const js = planJs(session, { files, entry, where: state.where });
  return { ...recipe, js, rockyEntry: manifest.kind === 'rocky' ? usualRockyEntry(manifest) : undefined };
}
