import { PebbleError } from '../errors.js';
import { buildProject } from './build.js';
import { ChangeWatcher } from './state/change-watcher.js';
import type { BuildEvent, BuildOptions, BuildResult } from './types.js';

/**
 * Builds now and after every change, until `signal` aborts. A failed build is yielded as its error, and the watching
 * goes on. A change that does not concern the build yields nothing.
 */
export async function* watchBuilds(
  root: string,
  options: BuildOptions,
  signal?: AbortSignal,
): AsyncGenerator<BuildResult | PebbleError> {
  const watcher = new ChangeWatcher(root);
  let isQuiet = false;
  let stepsRan = false;
  const onEvent = (event: BuildEvent) => {
    if (event.kind === 'started') isQuiet = false;
    // What the project's own commands wrote must not start another build.
    if (stepsRan && event.kind === 'loaded') watcher.mark();
    stepsRan ||= event.kind === 'step';
    options.onEvent?.(event);
  };
  const watching: BuildOptions = {
    ...options,
    onEvent,
    onInput: (path, kind) => watcher.add(path, kind),
    warn: (warning) => isQuiet || options.warn(warning),
  };
  try {
    while (!signal?.aborted) {
      watcher.mark();
      stepsRan = false;
      const outcome = await buildProject(root, watching).catch((error: unknown) => {
        if (error instanceof PebbleError) return error;
        throw error;
      });
      if (!isQuiet) yield outcome;
      isQuiet = !(outcome instanceof PebbleError);
      await watcher.nextChange(signal);
    }
  } finally {
    watcher.close();
  }
}
