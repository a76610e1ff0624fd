import { buildProject } from './build.js';
import { ChangeWatcher } from './state/change-watcher.js';
import type { BuildOptions, BuildResult } from './types.js';

export type BuildOutcome = { result: BuildResult } | { error: unknown };

/** Builds, with `watcher` set to notice any later change. A build with nothing to do repeats no warning if `isQuiet`. */
function watchedBuild(root: string, options: BuildOptions, watcher: ChangeWatcher, isQuiet: boolean) {
  let hasStarted = false;
  const building = buildProject(root, {
    ...options,
    onInput: (path, kind) => watcher.add(path, kind),
    warn: (warning) => (hasStarted || !isQuiet) && options.warn(warning),
    onEvent(event) {
      hasStarted ||= event.kind === 'started';
      // What the project's own commands write must not start another build.
      if (event.kind === 'step') watcher.pause();
      if (event.kind === 'loaded') watcher.resume();
      options.onEvent?.(event);
    },
  });
  return building.finally(() => watcher.resume());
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
