import { choiceHint } from '../../system/suggest.js';
import { ScriptStop, unsupported } from '../script/limits.js';
import { findProgram } from './process-commands.js';
import { byKeyword, type Command, type State } from './state.js';

const PROGRAM_PACKAGES = new Map([
  ['Python3', ['python3', 'python']],
  ['Python', ['python3', 'python']],
  ['Git', ['git']],
]);

/** The platforms that PEBBLE_PLATFORMS leaves, which is all of the project's while it is empty. */
export function chosenPlatforms(state: State): string[] {
  const targets: string[] = state.session.manifest.platforms.map(({ name }) => name);
  const chosen = state.list('PEBBLE_PLATFORMS').flatMap((item) => item.split(/[\s,]+/).filter(Boolean));
  const stray = chosen.find((name) => !targets.includes(name));
  if (stray)
    throw new ScriptStop(
      `PEBBLE_PLATFORMS has "${stray}", which this project does not target.`,
      choiceHint(stray, targets),
    );
  return targets.filter((name) => chosen.length === 0 || chosen.includes(name));
}

/** The variables that the SDK's CMake package sets from package.json. */
function findSdk(state: State): void {
  const { manifest } = state.session;
  if (state.get('CMAKE_C_STANDARD') === undefined) {
    state.set('CMAKE_C_STANDARD', '99');
    state.set('CMAKE_C_EXTENSIONS', 'OFF');
  }
  state.set('PEBBLE_PLATFORMS', chosenPlatforms(state).join(';'));
  state.set('PEBBLE_PROJECT_NAME', manifest.name);
  state.set('PEBBLE_PROJECT_TYPE', manifest.kind);
  state.set('PEBBLE_ENABLE_MULTI_JS', manifest.multiJs ? 'ON' : 'OFF');
  state.set('PEBBLE_PYTHON', 'python3');
  state.set('PebbleSDK_FOUND', 'TRUE');
}

const findPackage: Command = ([name = '', ...args], state) => {
  if (name === 'PebbleSDK') return findSdk(state);
  const programs = PROGRAM_PACKAGES.get(name);
  if (!programs) throw unsupported(`find_package(${name})`);
  const isFound = findProgram(
    `${name === 'Git' ? 'GIT' : name}_EXECUTABLE`,
    programs,
    args.includes('REQUIRED'),
    state,
  );
  for (const prefix of [name, name.toUpperCase(), `${name}_Interpreter`])
    state.set(`${prefix}_FOUND`, isFound ? 'TRUE' : 'FALSE');
};

const project: Command = ([name = '', ...args], state) => {
  const [version] = byKeyword(args, 'VERSION LANGUAGES DESCRIPTION HOMEPAGE_URL').get('VERSION') ?? [];
  const [major, minor, patch] = version?.split('.') ?? [];
  const values = {
    SOURCE_DIR: state.read('CMAKE_CURRENT_SOURCE_DIR'),
    BINARY_DIR: state.read('CMAKE_CURRENT_BINARY_DIR'),
    VERSION: version,
    VERSION_MAJOR: major,
    VERSION_MINOR: minor,
    VERSION_PATCH: patch,
  };
  const prefixes = ['PROJECT', name, ...(state.get('CMAKE_PROJECT_NAME') ? [] : ['CMAKE_PROJECT'])];
  for (const prefix of prefixes) {
    for (const [key, value] of Object.entries({ NAME: name, ...values })) state.set(`${prefix}_${key}`, value);
  }
};

const hasNoEffectHere: Command = () => {};

export const SDK_COMMANDS: Record<string, Command> = {
  project,
  find_package: findPackage,
  set_property: (args) => {
    if (!args.some((arg) => /^(CMAKE_CONFIGURE_DEPENDS|STRINGS|USE_FOLDERS|FOLDER)$/.test(arg)))
      throw unsupported('this set_property()');
  },
  ...Object.fromEntries(
    'cmake_minimum_required cmake_policy enable_language enable_testing add_test install mark_as_advanced source_group'
      .split(' ')
      .map((name) => [name, hasNoEffectHere]),
  ),
};
