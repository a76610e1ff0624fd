import { buildProject } from './build.js';
import { ChangeWatcher } from './state/change-watcher.js';
import type { BuildOptions, BuildResult } from './types.js';

export type BuildOutcome = { result: BuildResult } | { error: unknown };

/** Builds, with `watcher` set to notice any later change. A build with nothing to do repeats no warning if `isQuiet`. */
function watchedBuild(root: string, options: BuildOptions, watcher: ChangeWatcher, isQuiet: boolean) {
  let [hasStarted, stepsRan] = [false, false];
  return buildProject(root, {
    ...options,
    onInput: (path, kind) => watcher.add(path, kind),
    warn: (warning) => (hasStarted || !isQuiet) && options.warn(warning),
    onEvent(event) {
      hasStarted ||= event.kind === 'started';
      stepsRan ||= event.kind === 'step';
      // What the project's own commands wrote must not start another build.
      if (stepsRan && event.kind === 'loaded') watcher.mark();
      options.onEvent?.(event);
    },
  });
}

/**
 * Builds now and after every change, until `signal` aborts. A failure is yielded like a result, and the watching goes
 * on. A change that does not concern the build yields nothing. `optionsNow` is asked before each build.
 */
export async function* watchBuilds(
  root: string,
  optionsNow: () => BuildOptions,
  signal?: AbortSignal,
): AsyncGenerator<BuildOutcome> {
  const watcher = new ChangeWatcher(root);
  let lastSucceeded = false;
  try {
    while (!signal?.aborted) {
      watcher.mark();
      let outcome: BuildOutcome;
      try {
        outcome = { result: await watchedBuild(root, optionsNow(), watcher, lastSucceeded) };
      } catch (error) {
        outcome = { error };
      }
      if (!(lastSucceeded && 'result' in outcome && outcome.result.upToDate)) yield outcome;
      lastSucceeded = 'result' in outcome;
      await watcher.nextChange(signal);
    }
  } finally {
    watcher.close();
  }
}
