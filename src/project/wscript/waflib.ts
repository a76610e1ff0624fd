import { ExceptionClass } from '../python/builtins.js';
import { PyClass } from '../python/classes.js';
import { str } from '../python/format.js';
import type { Interpreter } from '../python/interpreter.js';
import { runIn } from '../python/library/processes.js';
import { loggingFunctions } from '../python/library/utilities.js';
import { getAttribute, setAttribute } from '../python/methods.js';
import { type Attributes, type Callable, native, PyObject, procedure } from '../python/values.js';
import { listOf } from './nodes.js';

export const FATAL_ERROR = ['ConfigurationError', 'WafError'];

export const ERRORS: Attributes = {
  WafError: new ExceptionClass(['WafError']),
  ConfigurationError: new ExceptionClass(FATAL_ERROR),
  BuildError: new ExceptionClass(['BuildError', 'WafError']),
};

/** The base of a script's own kinds of task, each of which has a `run` method. */
function taskClass(python: Interpreter): PyClass {
  const adder = (name: string) =>
    native('self nodes', (task = null, nodes) =>
      setAttribute(task, name, [...listOf(getAttribute(task, name)), ...listOf(nodes)]),
    );
  return new PyClass('Task', {
    __init__: native('self env', (task = null, env = null) => {
      for (const [name, value] of Object.entries({ env, inputs: [], outputs: [] })) setAttribute(task, name, value);
    }),
    set_inputs: adder('inputs'),
    set_outputs: adder('outputs'),
    exec_command: ([, command], keywords) => runIn(python.session.workspace.buildFolder, python, command, keywords),
  });
}

/** Makes the parts of `waflib` that project scripts import. `@conf` functions are put into `methods`. */
export function provideWaflib(python: Interpreter, methods: Map<string, Callable>, options: PyObject): void {
  const { session } = python;
  const conf = native('f', (method) => {
    if (typeof method === 'function') methods.set(method.name, method);
    return method;
  });
  const modules: Record<string, Attributes> = {
    Configure: { conf },
    Errors: ERRORS,
    Task: { Task: taskClass(python) },
    // Its settings tune waf's scan for headers. Here the compiler says which it read.
    Tools: { c_preproc: new PyObject('waflib.Tools.c_preproc') },
    Options: { options },
    Context: { STDOUT: 1n, STDERR: -1n, BOTH: 0n },
    Utils: { to_list: native('val', listOf) },
    Logs: { ...loggingFunctions(python), pprint: procedure(([, text = '']) => session.print(str(text))) },
  };
  const members = Object.entries(modules).map(([name, attributes]) => [
    name,
    new PyObject(`waflib.${name}`, attributes),
  ]);
  python.modules.set('waflib', new PyObject('waflib', Object.fromEntries(members)));
}
