import type { Warn } from '../errors.js';
import type { BuildCache } from './state/cache.js';
import type { Inputs } from './state/inputs.js';
import type { Workspace } from './state/workspace.js';
import type { BuildChoices, BuildEvent } from './types.js';

/** What every step of one build is given. */
export interface BuildContext {
  choices: BuildChoices;
  workspace: Workspace;
  inputs: Inputs;
  /** Without one, no step may reuse any result, not even another platform's. */
  cache?: BuildCache;
  warn: Warn;
  emit(event: BuildEvent): void;
}
