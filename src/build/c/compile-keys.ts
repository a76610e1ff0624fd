import { dirname, isAbsolute, normalize, sep } from 'node:path';
import { memoized } from '../../system/memoized.js';
import { digest } from '../state/digest.js';
import type { Inputs } from '../state/inputs.js';
import { evaluateCondition } from './conditions.js';
import { Reach } from './reach.js';
import { type Include, type Scan, scanC } from './scan.js';
import type { CompileSettings } from './units.js';

/** Flags known neither to read another file, nor to change how macros work, nor to record them. */
const TRANSPARENT_FLAG =
  /^-(W(?![pal],)|O|std=|m|g[0-2]?$|w$|pedantic|pipe$|f(?!plugin|.*profile|.*charset|.*dollars|preprocessed|directives))/;

/** The files that a compile read: its source, then its headers, without the generated one of resource ids. */
export type Footprint = readonly string[];

/** Names for the objects that one source gives. Where there is none, only compiling can tell. */
export type Keys = ReadonlyMap<CompileSettings, string | undefined>;

function macroName(flag: string): string {
  return /^-.([^=(\s]*)/.exec(flag)?.[1] ?? '';
}

function macroValues(flags: readonly string[]): ReadonlyMap<string, string> {
  const values = new Map<string, string>();
  for (const flag of flags) {
    const name = macroName(flag);
    if (flag.startsWith('-U')) values.delete(name);
    else values.set(name, flag === `-D${name}` ? '1' : flag.slice(2 + name.length).replace(/^=/, ''));
  }
  return values;
}

function scanMacroFlags(flags: readonly string[]): Scan {
  return scanC(Buffer.from(flags.map((flag) => `#define ${flag.slice(2).replace('=', ' ')}\n`).join('')));
}

/**
 * Keys compiles by what they can notice. Suppose that a compile read the files of a footprint. Another with the same
 * flags, the same files behind each #include and the same definitions of every macro within reach takes the same path
 * through the same text, so it gives the same object, even for another platform or after a resource was added.
 */
export class CompileKeys {
  private readonly scan = memoized((path: string) => scanC(this.inputs.read(path) ?? Buffer.alloc(0)));
  private readonly outcomesOf = memoized((settings: CompileSettings) => {
    const values = macroValues(settings.macros);
    return memoized((condition: string) => evaluateCondition(condition, values));
  });
  private readonly commonReach = memoized((paths: string) => {
    return new Reach().withFiles(paths.split('\0').filter(Boolean).map(this.scan));
  });
  private readonly commandLineOf = memoized((settings: CompileSettings) => scanMacroFlags(settings.macros));
  private readonly locatorOf = memoized((settings: CompileSettings) =>
    memoized((name: string) => settings.includeFolders.flatMap((folder) => this.fileIn(folder, name) ?? [])),
  );

  /** `scope` is all else that every compile depends on. */
  constructor(
    private readonly inputs: Inputs,
    private readonly root: string,
    private readonly scope: unknown,
  ) {}

  /** The path of `name` in a folder, if it is there. Either way the build now depends on that. */
  private fileIn(folder: string, name: string): string | undefined {
    const first = name.split(/[/\\]/)[0] ?? '';
    const needsLook = /^\.*$|[^ -~]|:/.test(first) || this.inputs.list(folder).has(first.toLowerCase());
    if (!needsLook) return undefined;
    const joined = isAbsolute(name) ? name : folder + sep + name;
    const path = name.includes('..') ? joined : normalize(joined);
    return ['absent', 'folder'].includes(this.inputs.file(path)) ? undefined : path;
  }

  private readonly includesOf = memoized((path: string) => {
    const { includes } = this.scan(path);
    const beside = includes.map(({ name, search }) => search === 'beside' && this.fileIn(dirname(path), name));
    return { beside: beside.filter(Boolean), searched: includes.filter((_, index) => !beside[index]) };
  });

  /** What each #include that is not answered from beside its file finds. The compiler's own headers give nothing. */
  private found(includes: readonly Include[], settings: CompileSettings): string[][] {
    return includes.map(({ name, search }) =>
      this.locatorOf(settings)(name)
        .slice(0, search === 'next' ? undefined : 1)
        .map((path) => (path === settings.resourceHeader?.path ? 'ids' : `${path} ${this.inputs.hash(path)}`)),
    );
  }

  /** The SDK's and newlib's headers are most of any footprint, and the same for most sources. */
  private reachOf(footprint: Footprint, commandLines: readonly Scan[]): Reach {
    const isOwn = (path: string) => path.startsWith(this.root + sep);
    const common = this.commonReach(
      footprint
        .filter((path) => !isOwn(path))
        .sort()
        .join('\0'),
    );
    return common.withFiles(footprint.filter(isOwn).map(this.scan), commandLines);
  }

  /** Keys for one source under each of `all`, supposing that it reads these files. */
  keysFor(footprint: Footprint, all: readonly CompileSettings[]): Keys {
    const scans = footprint.map(this.scan);
    const includes = footprint.map(this.includesOf);
    const searched = includes.flatMap((each) => each.searched);
    const files = digest([
      this.root,
      this.scope,
      footprint,
      footprint.map(this.inputs.hash),
      includes.map((each) => each.beside),
    ]);
    if (scans.some((scan) => scan.readsUnreported)) this.inputs.volatile = true;

    const commandLines = all.map(this.commandLineOf);
    const isOpaque = [...scans, ...commandLines].some((scan) => scan.opaque);
    const reach = this.reachOf(footprint, commandLines);
    const isPlain = (text: string) => all.every((settings) => this.outcomesOf(settings)(text) !== undefined);
    const conditions = reach.settle(isPlain);
    const notices = memoized((name: string) => reach.notices(name));

    const keyOf = (settings: CompileSettings) => {
      const found = this.found(searched, settings);
      if (isOpaque || !settings.flags.every((flag) => TRANSPARENT_FLAG.test(flag))) return undefined;
      return digest([
        files,
        settings.flags,
        found,
        settings.macros.filter((flag) => notices(macroName(flag))),
        conditions.map((text) => [text, this.outcomesOf(settings)(text)]),
        [...(settings.resourceHeader?.numbers ?? [])].filter(([name]) => notices(name)),
      ]);
    };
    // Made now, so that a project of many sources does not hold a Reach for each.
    return new Map(all.map((settings) => [settings, keyOf(settings)]));
  }
}
