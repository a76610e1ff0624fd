import type { Recipe } from '../project.js';
import { Interpreter } from '../python/interpreter.js';
import { callValue, PyError } from '../python/values.js';
import { resetSteps } from '../script/limits.js';
import type { Session } from '../script/session.js';
import { explainStop } from '../script/stop.js';
import { Context } from './context.js';
import { recipeOf } from './recipe.js';
import { runRules } from './rules.js';

const WAY_AROUND = `pebble evaluates the wscript itself, without Python. Move this step into a script of its own and call it with
ctx.exec_command('python3 SCRIPT'), or describe the build in a CMakeLists.txt, which is used in place of the wscript.`;

/** Does what `waf configure build` would, up to the compiling. */
export function evaluateWscript(session: Session, file: string): Recipe {
  const python = new Interpreter(session);
  const context = new Context(python);
  const explained = <T>(work: () => T): T => {
    resetSteps();
    try {
      return work();
    } catch (error) {
      throw error instanceof PyError ? python.explain(error) : explainStop(error, python.where(), WAY_AROUND);
    }
  };
  return explained(() => {
    const script = python.runFile(file, 'wscript');
    context.runPhase('options', script);
    context.options.parse(session.options.scriptArguments ?? []);
    context.runPhase('configure', script);
    context.runPhase('build', script);
    for (const step of context.beforeRules) callValue(step, [context]);
    const later = [...runRules(context), ...context.afterBuild.map((step) => () => callValue(step, [context]))];
    session.afterBuild.push(...later.map((step) => () => explained(step)));
    return recipeOf(context, file);
  });
}
