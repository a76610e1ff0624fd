import type { Problem, Warn } from '../errors.js';
import type { PlatformName } from '../platforms.js';
import type { ShellStep } from '../project/project.js';

/** What decides a build's result, beside the project's files and the environment. */
export interface BuildChoices {
  /** No optimisation, and PBL_DEBUG defined. */
  debug?: boolean;
  /** Builds only these of the project's platforms, into a bundle of their own. */
  platforms?: readonly PlatformName[];
  /** Makes the compiler's warnings errors. */
  werror?: boolean;
  /** The version of an official SDK whose headers and library replace ours. */
  sdk?: string;
  /** For the project's build script: `-DNAME=VALUE` for a CMakeLists.txt, or a wscript's own options. */
  scriptArguments?: readonly string[];
}

export type BuildEvent =
  | { kind: 'waiting' }
  /** The project has changed, so there is work to do. */
  | { kind: 'started' }
  /** A command of the project's is about to run, and to print. */
  | { kind: 'step'; step: ShellStep }
  /** The project has been read, and its commands have run. */
  | { kind: 'loaded' }
  | { kind: 'note'; text: string }
  /** The toolchain is about to run. */
  | { kind: 'tool'; purpose: 'probe' | 'compile' | 'link'; subject: string; command: readonly string[] };

export interface BuildOptions extends BuildChoices {
  /** False turns off all caching, and all sharing of work between platforms. */
  cache?: boolean;
  warn: Warn;
  onEvent?(event: BuildEvent): void;
  /** Told of each file that the build reads and each folder that it lists, even if it then fails. */
  onInput?(path: string, kind: 'file' | 'folder'): void;
}

/** Bytes taken, out of those that the watch has. */
export interface Usage {
  used: number;
  limit: number;
}

export interface PlatformUsage {
  platform: PlatformName;
  app: Usage;
  worker?: Usage;
  resources: Usage;
}

export interface BuildResult {
  /** The .pbw, or a package's dist.zip. */
  output: string;
  /** Empty for a package. */
  usage: readonly PlatformUsage[];
  warnings: readonly Problem[];
  /** Nothing had changed since the last build. */
  upToDate: boolean;
}
