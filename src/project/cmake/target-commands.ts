import { findPlatform } from '../../platforms.js';
import { choiceHint } from '../../system/suggest.js';
import { ScriptStop, unsupported } from '../script/limits.js';
import type { Entry, Setting, Target } from './description.js';
import { byKeyword, type Command, type State } from './state.js';

const VISIBILITIES = /^(INTERFACE|PUBLIC|PRIVATE)$/;

function entry(setting: Setting, values: string[], state: State, visibility = 'PUBLIC'): Entry {
  const sides = { isOwn: visibility !== 'INTERFACE', isShared: visibility !== 'PRIVATE' };
  return { setting, value: values.join(';'), folder: state.inSource('.'), from: state.current, ...sides };
}

function targetNamed(name: string, { description: { targets } }: State): Target {
  const target = targets.get(name);
  if (target) return target;
  const isForOtherPlatform = targets.has(name.replace(/_[a-z]+$/, '')) && findPlatform(name.replace(/.*_/, ''));
  const hint = isForOtherPlatform
    ? `The project is not built for that platform. Put this inside if(TARGET ${name}).`
    : targets.size > 0
      ? choiceHint(name, [...targets.keys()])
      : 'Call pebble_app() first.';
  throw new ScriptStop(`There is no target "${name}".`, hint);
}

function declare(name: string, target: Target, { description }: State): void {
  if (description.targets.has(name)) {
    throw new ScriptStop(
      `The target "${name}" is declared twice.`,
      `To add sources, write target_sources(${name} INTERFACE ...).`,
    );
  }
  description.targets.set(name, target);
}

const settingFor =
  (setting: Setting, change = (value: string) => value): Command =>
  ([name = '', ...args], state) => {
    const target = targetNamed(name, state);
    const starts = [0, ...args.flatMap((arg, at) => (VISIBILITIES.test(arg) ? [at] : []))];
    for (const [index, start] of starts.entries()) {
      const group = args.slice(start, starts[index + 1]).filter((arg) => !/^(BEFORE|AFTER|SYSTEM)$/.test(arg));
      const stated = VISIBILITIES.test(group[0] ?? '') ? group.shift() : undefined;
      if (group.length === 0) continue;
      if (stated === 'INTERFACE' && target.kind === 'binary') {
        state.session.warn({
          message: `INTERFACE has no effect on ${name}.`,
          where: state.where,
          hint: 'Write PRIVATE.',
        });
      }
      const added = entry(setting, group.map(change), state, target.kind === 'interface' ? 'PUBLIC' : stated);
      target.entries.splice(args[0] === 'BEFORE' ? 0 : target.entries.length, 0, added);
    }
  };

const settingEverywhere =
  (setting: Setting): Command =>
  (args, state) => {
    state.description.everywhere.push(
      entry(
        setting,
        args.filter((arg) => !/^(BEFORE|AFTER|SYSTEM)$/.test(arg)),
        state,
      ),
    );
  };

function standardFlags(standard: string | undefined, hasExtensions: boolean): string[] {
  const flag = `-std=${hasExtensions ? 'gnu' : 'c'}${standard === '23' ? '2x' : standard}`;
  return standard && flag !== '-std=c99' ? [flag] : [];
}

const hasExtensions = (state: State): boolean =>
  state.get('CMAKE_C_EXTENSIONS') === undefined || state.isOn('CMAKE_C_EXTENSIONS');

function keywordsOnly(args: string[], keywords: string, usage: string): Map<string, string[]> {
  const groups = byKeyword(args, keywords);
  const stray = groups.get('')?.[0];
  if (stray) throw new ScriptStop(`"${stray}" does not follow a keyword, so it would be left out.`, `Write ${usage}.`);
  return groups;
}

/** `pebble_app` and its like: one target for the settings of all platforms, and one for each platform. */
function declareBinaries(name: 'app' | 'worker' | 'package', sources: string[], state: State): void {
  if ((name === 'package') !== (state.session.manifest.kind === 'package')) {
    throw new ScriptStop(`pebble_${name}() does not fit this type of project.`, 'Check "projectType" in package.json.');
  }
  declare(name, { kind: 'interface', entries: [entry('sources', sources, state)] }, state);
  const standard = standardFlags(state.get('CMAKE_C_STANDARD'), hasExtensions(state));
  for (const platform of state.list('PEBBLE_PLATFORMS')) {
    const entries = [entry('options', standard, state), entry('libraries', [name], state)];
    declare(`${name}_${platform}`, { kind: 'binary', entries }, state);
  }
}

const binaryCommand =
  (name: 'app' | 'worker'): Command =>
  (args, state) =>
    declareBinaries(
      name,
      keywordsOnly(args, 'SOURCES', `pebble_${name}(SOURCES files...)`).get('SOURCES') ?? [],
      state,
    );

const setProperties: Command = (args, state) => {
  const groups = byKeyword(args, 'PROPERTIES');
  const pairs = groups.get('PROPERTIES') ?? [];
  for (let at = 0; at < pairs.length; at += 2) {
    if (pairs[at] === 'FOLDER' || pairs[at] === 'C_STANDARD_REQUIRED') continue;
    if (pairs[at] !== 'C_STANDARD') throw unsupported(`the target property ${pairs[at]}`);
    const flags = standardFlags(pairs[at + 1], hasExtensions(state));
    for (const name of groups.get('') ?? [])
      targetNamed(name, state).entries.push(entry('options', flags, state, 'PRIVATE'));
  }
};

export const TARGET_COMMANDS: Record<string, Command> = {
  pebble_app: binaryCommand('app'),
  pebble_worker: binaryCommand('worker'),
  pebble_package: (args, state) => {
    const groups = keywordsOnly(args, 'SOURCES HEADERS', 'pebble_package(SOURCES files... HEADERS files...)');
    declareBinaries('package', groups.get('SOURCES') ?? [], state);
    state.description.headers.push(...state.sourcePaths(groups.get('HEADERS')));
  },
  pebble_js: (args, state) => {
    const groups = keywordsOnly(args, 'SOURCES ENTRY', 'pebble_js(SOURCES files... ENTRY file)');
    const { js } = state.description;
    js.files.push(...state.sourcePaths(groups.get('SOURCES')));
    js.entry = state.sourcePaths(groups.get('ENTRY'))[0] ?? js.entry;
    js.from = state.current;
  },
  add_library: ([name = '', ...args], state) => {
    const type = /^(INTERFACE|STATIC|OBJECT|SHARED|MODULE|ALIAS|UNKNOWN)$/.test(args[0] ?? '')
      ? args.shift()
      : 'STATIC';
    if (!/^(INTERFACE|STATIC|OBJECT)$/.test(type ?? '') || args[0] === 'IMPORTED')
      throw unsupported('this kind of library');
    const kind = type === 'INTERFACE' ? 'interface' : 'library';
    declare(name, { kind, entries: kind === 'library' ? [entry('sources', args, state)] : [] }, state);
  },
  target_sources: settingFor('sources'),
  target_compile_definitions: settingFor('definitions'),
  target_compile_options: settingFor('options'),
  target_include_directories: settingFor('includes'),
  target_link_options: settingFor('linkOptions'),
  target_link_libraries: settingFor('libraries'),
  target_link_directories: (args, state) =>
    settingFor('linkOptions', (folder) => `-L${state.inSource(folder)}`)(args, state),
  set_target_properties: setProperties,
  add_compile_definitions: settingEverywhere('definitions'),
  add_definitions: settingEverywhere('options'),
  add_compile_options: settingEverywhere('options'),
  include_directories: settingEverywhere('includes'),
  add_link_options: settingEverywhere('linkOptions'),
  link_libraries: settingEverywhere('libraries'),
};
