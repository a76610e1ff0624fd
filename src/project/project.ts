import type { SourceLocation, Warn } from '../errors.js';
import type { ResourceDeclarations } from '../formats/media.js';
import type { Platform, PlatformName } from '../platforms.js';

/** What a project's package.json or appinfo.json says. Reading it runs nothing. All paths are absolute. */
export interface Manifest {
  root: string;
  file: string;
  kind: 'app' | 'rocky' | 'package';
  /** The npm name, or the folder's name for an appinfo.json project. */
  name: string;
  /** The name in the watch's launcher. */
  displayName: string;
  company: string;
  version: { major: number; minor: number; label: string };
  /** Lower-case and hyphenated. A package has none. */
  uuid?: string;
  watchface: boolean;
  hidden: boolean;
  shownOnCommunication: boolean;
  platforms: readonly Platform[];
  /** The project's own keys as written: names to number in order (`NAME[n]` takes n), or names with their numbers. */
  messageKeys: readonly string[] | Readonly<Record<string, number>>;
  capabilities: readonly string[];
  resources: ResourceDeclarations;
  multiJs: boolean;
  /** The scripts that `main` names: the phone's, and the watch's in a Rocky.js project. */
  entries: { phone?: string; rocky?: string };
  dependencies: Readonly<Record<string, string>>;
  devDependencies: Readonly<Record<string, string>>;
  /** The bundle's appinfo.json, unknown keys included, before message keys and capabilities are merged in. */
  appInfo: Readonly<Record<string, unknown>>;
  /** Where a value of the `pebble` object (or of appinfo.json) stands, such as `locate(['capabilities', 0])`. */
  locate(path: readonly (string | number)[]): SourceLocation;
}

/** One binary or library. The flags are the project's own, added after the SDK's. */
export interface CTarget {
  sources: readonly string[];
  /** `NAME` or `NAME=value`. */
  defines: readonly string[];
  includeFolders: readonly string[];
  compileFlags: readonly string[];
  linkFlags: readonly string[];
}

export interface PlatformTargets {
  /** The app's binary, or a package's library. */
  main: CTarget;
  worker?: CTarget;
}

/** The phone's JavaScript. */
export type JsPlan =
  /** Modules, bundled from an entry. */
  | { kind: 'bundle'; entry: string }
  /** Plain scripts, joined in order into pebble-js-app.js. `extras` go into the bundle under their base names. */
  | { kind: 'scripts'; files: readonly string[]; extras: readonly string[] };

/** A command that the project's build script asks for, such as `npm run build`. */
export interface ShellStep {
  /** A string is for the shell; a list is a program and its arguments. */
  command: string | readonly string[];
  cwd: string;
  where: SourceLocation;
}

/** What a wscript or CMakeLists.txt says to build, or the usual layout where there is neither. */
export interface Recipe {
  targets: ReadonlyMap<PlatformName, PlatformTargets>;
  js?: JsPlan;
  /** The watch's script of a Rocky.js project. */
  rockyEntry?: string;
  /** What a package publishes beside its library. */
  exports?: { headers: readonly string[]; js: readonly string[] };
  warningsAsErrors: boolean;
  /** The build time that the script fixes, in Unix seconds. */
  timestamp?: number;
}

/** Everything that a Project was worked out from. While none of it changes, loading again gives the same Project. */
export interface Consulted {
  /** Paths that were read or looked for, whether or not they exist. */
  files: readonly string[];
  /** Folders whose entries were listed. */
  folders: readonly string[];
  /** Names of environment variables. */
  variables: readonly string[];
  /** The script ran a command or read the clock, so only loading it again can tell whether anything changed. */
  volatile: boolean;
}

/** Any generation of project, in one form. */
export interface Project extends Manifest {
  recipe: Recipe;
  consulted: Consulted;
  /** Runs the build script's last steps, which need the finished bundle. */
  afterBuild(): void;
}

export interface LoadOptions {
  warn: Warn;
  /** Builds only these of the project's platforms. */
  platforms?: readonly PlatformName[];
  /** Whether this is a `--debug` build, which build scripts can ask. */
  debug?: boolean;
  /** Told of each of the build script's commands just before it runs. Its output goes to this process's own. */
  onStep?(step: ShellStep): void;
  /** Awaited once before the first command, which may need the project's npm packages. */
  beforeSteps?(manifest: Manifest): Promise<unknown>;
  /** What follows `--` on the command line: `-DNAME=VALUE` for CMakeLists.txt, or a wscript's own options. */
  scriptArguments?: readonly string[];
  /** Takes what the build script prints. */
  onMessage?(text: string): void;
  env?: NodeJS.ProcessEnv;
}
