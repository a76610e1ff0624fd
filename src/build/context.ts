import type { Problem, Warn } from '../errors.js';
import { BuildCache } from './state/cache.js';
import { Inputs } from './state/inputs.js';
import { Workspace } from './state/workspace.js';
import type { BuildChoices, BuildEvent, BuildOptions } from './types.js';

/** What every step of one build is given. */
export interface BuildContext {
  choices: BuildChoices;
  workspace: Workspace;
  inputs: Inputs;
  /** Without one, no step may reuse any result, not even another platform's. */
  cache?: BuildCache;
  /** All that `warn` has been given. */
  warnings: readonly Problem[];
  warn: Warn;
  /** What to do when the build ends, however it does. */
  atEnd: (() => void)[];
  emit(event: BuildEvent): void;
}

/** The caller must hold the project's build lock. */
export async function withBuildContext<T>(
  root: string,
  options: BuildOptions,
  work: (context: BuildContext) => Promise<T>,
): Promise<T> {
  const warnings: Problem[] = [];
  const context: BuildContext = {
    choices: options,
    cache: options.cache === false ? undefined : new BuildCache(),
    inputs: new Inputs(root, options.onInput),
    workspace: new Workspace(root),
    warnings,
    atEnd: [],
    warn({ message, where, hint }) {
      warnings.push({ message, where, hint });
      options.warn({ message, where, hint });
    },
    emit: (event) => options.onEvent?.(event),
  };
  try {
    return await work(context);
  } finally {
    for (const action of context.atEnd) action();
    context.workspace.close();
    context.cache?.close();
  }
}
