import type { Invocation } from './parse.js';

export type Setting = 'sources' | 'definitions' | 'options' | 'includes' | 'linkOptions' | 'libraries';

/** An argument as given. Generator expressions and relative paths in it are resolved at the end. */
export interface Entry {
  setting: Setting;
  value: string;
  /** The source folder that was current. */
  folder: string;
  from: Invocation | undefined;
  /** Whether it applies to the target itself, and to those that link the target. */
  isOwn: boolean;
  isShared: boolean;
}

export interface Target {
  kind: 'interface' | 'binary' | 'library' | 'custom';
  entries: Entry[];
}

/** An `add_custom_command` or `add_custom_target`. */
export interface CustomStep {
  /** For each output, the paths that it may mean. */
  outputs: string[][];
  depends: string[];
  commands: string[][];
  cwd: string;
  from: Invocation | undefined;
  /** The name of a custom target. */
  name?: string;
}

/** What the CMakeLists.txt has declared. */
export class Description {
  readonly targets = new Map<string, Target>();
  /** Settings that are made for every target. */
  readonly everywhere: Entry[] = [];
  readonly steps: CustomStep[] = [];
  /** The custom targets that every build makes. */
  readonly wantedSteps = new Set<string>();
  readonly headers: string[] = [];
  readonly js: { files: string[]; entry?: string; from?: Invocation } = { files: [] };
}
