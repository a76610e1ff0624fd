import { dirname } from 'node:path';
import { UsageError } from '../../errors.js';
import type { Recipe } from '../project.js';
import { resetSteps } from '../script/limits.js';
import type { Session } from '../script/session.js';
import { explainStop } from '../script/stop.js';
import { Interpreter } from './interpreter.js';
import { pathValue } from './path-values.js';
import { recipeOf } from './recipe.js';
import { State } from './state.js';

const WAY_AROUND = `pebble evaluates CMakeLists.txt itself, without CMake; docs/projects.md lists the commands that it knows.
Say this with those, or move the step into a script and run it with execute_process() or add_custom_command().`;

const HOST_SYSTEMS: Record<string, string> = { darwin: 'Darwin', win32: 'Windows' };

function startingVariables({ root, workspace, options }: Session): Record<string, string> {
  const host = HOST_SYSTEMS[process.platform] ?? 'Linux';
  return {
    CMAKE_SOURCE_DIR: pathValue(root),
    CMAKE_BINARY_DIR: pathValue(workspace.buildFolder),
    CMAKE_BUILD_TYPE: options.debug ? 'Debug' : 'Release',
    CMAKE_C_FLAGS_RELEASE: '-Os',
    CMAKE_C_FLAGS_DEBUG: '-O0',
    CMAKE_COMMAND: 'cmake',
    CMAKE_VERSION: '3.20.0',
    CMAKE_C_COMPILER: 'arm-none-eabi-gcc',
    CMAKE_C_COMPILER_ID: 'GNU',
    CMAKE_OBJCOPY: 'arm-none-eabi-objcopy',
    CMAKE_CROSSCOMPILING: 'TRUE',
    CMAKE_SYSTEM_NAME: 'Generic',
    CMAKE_HOST_SYSTEM_NAME: host,
    CMAKE_HOST_APPLE: host === 'Darwin' ? '1' : '',
    CMAKE_HOST_WIN32: host === 'Windows' ? '1' : '',
    CMAKE_HOST_UNIX: host === 'Windows' ? '' : '1',
  };
}

function givenVariables(words: readonly string[]): [string, string][] {
  const joined = words.flatMap((word, at) => (word === '-D' ? [] : [words[at - 1] === '-D' ? `-D${word}` : word]));
  return joined.map((word) => {
    const [, name, value = ''] = /^-D([^:=]+)(?::\w+)?=(.*)$/s.exec(word) ?? [];
    if (!name) throw new UsageError(`CMakeLists.txt cannot be given ${word}.`, { hint: 'It takes -DNAME=VALUE.' });
    return [name, value];
  });
}

/** Does what configuring with CMake would, and then runs the steps that generate files. */
export function evaluateCMakeLists(session: Session, file: string): Recipe {
  resetSteps();
  const state = new State(session);
  const variables = [
    ...Object.entries(startingVariables(session)),
    ...givenVariables(session.options.scriptArguments ?? []),
  ];
  for (const [name, value] of variables) state.cache.set(name, value);
  try {
    new Interpreter(state).runFolder(dirname(file));
    return recipeOf(state);
  } catch (error) {
    throw explainStop(error, state.where, WAY_AROUND);
  }
}
