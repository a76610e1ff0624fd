import { readFileSync } from 'node:fs';
import { relative } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { PebbleError } from '../../errors.js';
import { readBytes } from '../../system/files.js';
import { memoized } from '../../system/memoized.js';
import type { BuildContext } from '../context.js';
import { digest } from '../state/digest.js';
import { statOrNothing } from '../state/stamps.js';
import { CompileKeys, type Footprint, type Keys } from './compile-keys.js';
import { DEPFILE_TARGET, parseDepfile } from './depfile.js';
import type { Toolchain, ToolchainFacts } from './toolchain.js';
import { type CompileSettings, compileArguments } from './units.js';

/** Part of every key. Raise it when the meaning of a key changes. */
const KEY_VERSION = 1;
const FOOTPRINTS_KEPT = 6;
const CONTENTS_KEPT = 100;

export interface ObjectFile {
  source: string;
  bytes: Buffer;
  hash: string;
}

export interface Compiled {
  /** Missing when the compile failed. */
  object?: ObjectFile;
  /** What gcc printed. */
  output: string;
}

interface Fresh extends Compiled {
  footprint?: Footprint;
}

/** What earlier builds learnt about a source. It only steers the work, and never decides a result. */
interface Past {
  footprints: string[];
  /** The hashes that it has had, newest first. */
  contents: string[];
  /** By platform. Those that gave the same object have the same text. */
  groups: Record<string, string>;
}

/** One source's way to its objects, for all the platforms that have it. */
interface SourceJob {
  source: string;
  /** Takes a footprint as JSON. */
  keysFor(footprint: string): Keys;
  done: Map<CompileSettings, Compiled>;
  byKey: Map<string, Compiled>;
  /** The footprints seen for this source, newest first, as JSON. */
  footprints: string[];
}

function unreadable(file: string): PebbleError {
  const reason = statOrNothing(file) ? 'is not a file that can be read' : 'does not exist';
  return new PebbleError(`This source ${reason}.`, { where: { file }, hint: 'Mend it, or take it out of the build.' });
}

function groupBy<T>(items: readonly T[], keyOf: (item: T) => unknown): T[][] {
  const groups = new Map<unknown, T[]>();
  for (const item of items) groups.set(keyOf(item), [...(groups.get(keyOf(item)) ?? []), item]);
  return [...groups.values()];
}

/** Compiles each source once for all the platforms that it cannot tell apart, and not at all when the cache has it. */
export class SourceCompiler {
  private readonly keys: CompileKeys;
  private readonly resolve = memoized((path: string) => this.context.workspace.resolve(path));

  constructor(
    private readonly context: BuildContext,
    private readonly toolchain: Toolchain,
    facts: ToolchainFacts,
  ) {
    this.keys = new CompileKeys(context.inputs, context.workspace.root, [KEY_VERSION, facts.identity]);
  }

  async compile(source: string, all: readonly CompileSettings[]): Promise<ReadonlyMap<CompileSettings, Compiled>> {
    const { cache, inputs } = this.context;
    if (!inputs.read(source)) throw unreadable(source);
    const keysFor = memoized((footprint: string) => this.keys.keysFor(JSON.parse(footprint), all));
    const job: SourceJob = { source, keysFor, done: new Map(), byKey: new Map(), footprints: [] };
    if (!cache || !source.endsWith('.c')) {
      await Promise.all(all.map(async (settings) => job.done.set(settings, await this.run(source, settings))));
      return job.done;
    }
    const pastKey = ['past', KEY_VERSION, source];
    const past = cache.get<Past>(pastKey)?.value ?? { footprints: [], contents: [], groups: {} };
    const content = inputs.hash(source);
    job.footprints = past.footprints;
    const isNew = !past.contents.includes(content);
    // The platforms that differed last time probably still do, and can start at once.
    const guess = isNew
      ? new Map(all.map((each) => [each, past.groups[each.platform.name] ?? 'alike']))
      : await this.reuseCached(job, all);
    await this.compileGroups(job, all, guess);

    const [footprint] = job.footprints;
    if (footprint && (isNew || footprint !== past.footprints[0])) {
      const keys = keysFor(footprint);
      const groups = Object.fromEntries(all.map((each) => [each.platform.name, keys.get(each) ?? each.platform.name]));
      const contents = [...new Set([content, ...past.contents])].slice(0, CONTENTS_KEPT);
      const value = { footprints: job.footprints, contents, groups: { ...past.groups, ...groups } };
      cache.set<Past>(pastKey, { value, blobs: [] });
    }
    return job.done;
  }

  /** Takes what the cache has, and gives the keys by the newest footprint. */
  private async reuseCached(job: SourceJob, all: readonly CompileSettings[]): Promise<Keys> {
    // This takes a while, and gcc should already be at work on the sources that have been edited.
    await setImmediate();
    for (const footprint of job.footprints) {
      if (job.done.size < all.length) this.reuse(job, all, job.keysFor(footprint));
    }
    return job.keysFor(job.footprints[0] as string);
  }

  private reuse({ source, done, byKey }: SourceJob, some: readonly CompileSettings[], keys: Keys): void {
    for (const settings of some) {
      const key = !done.has(settings) && keys.get(settings);
      if (!key) continue;
      const cached = !byKey.has(key) && this.context.cache?.get<{ output: string; hash: string }>(['object', key]);
      if (cached) {
        const { output, hash } = cached.value;
        byKey.set(key, { output, object: { source, hash, bytes: cached.blobs[0] as Buffer } });
      }
      const result = byKey.get(key);
      if (result) done.set(settings, result);
    }
  }

  /** Compiles one of each group, then sorts the rest of that group by what the compile turned out to read. */
  private async compileGroups(job: SourceJob, some: readonly CompileSettings[], guess: Keys): Promise<void> {
    const pending = some.filter((settings) => !job.done.has(settings));
    const groups = groupBy(pending, (settings) => guess.get(settings) ?? settings);
    await Promise.all(
      groups.map(async ([first, ...rest]) => {
        const settings = first as CompileSettings;
        const fresh = await this.run(job.source, settings);
        job.done.set(settings, fresh);
        const keys = this.remember(job, settings, fresh);
        this.reuse(job, rest, keys);
        await this.compileGroups(job, rest, keys);
      }),
    );
  }

  private remember(job: SourceJob, settings: CompileSettings, { footprint, ...compiled }: Fresh): Keys {
    const { cache, inputs } = this.context;
    if (!footprint) return new Map();
    const text = JSON.stringify(footprint);
    const keys = job.keysFor(text);
    const key = keys.get(settings);
    if (!key) return keys;
    job.byKey.set(key, compiled);
    const { object, output } = compiled;
    if (object && footprint.every((path) => inputs.isSteady(path))) {
      job.footprints = [text, ...job.footprints.filter((other) => other !== text)].slice(0, FOOTPRINTS_KEPT);
      cache?.set(['object', key], { value: { output, hash: object.hash }, blobs: [object.bytes] });
    }
    return keys;
  }

  private async run(source: string, settings: CompileSettings): Promise<Fresh> {
    const { workspace, inputs } = this.context;
    const [objectPath, depfile] = [workspace.scratchPath('.o'), workspace.scratchPath('.d')];
    const args = [
      ...compileArguments(source, settings, workspace),
      ...['-pipe', '-o', workspace.argument(objectPath)],
      ...['-MD', '-MT', DEPFILE_TARGET, '-MF', workspace.argument(depfile)],
    ];
    const subject = `${relative(workspace.root, source)} for ${settings.platform.name}`;
    const { succeeded, output } = await this.toolchain.run(args, { purpose: 'compile', subject });
    const listed = statOrNothing(depfile) ? parseDepfile(readFileSync(depfile, 'utf8')) : [];
    const headers = listed.slice(1).map(this.resolve);
    const files = [source, ...headers.filter((path) => path !== settings.resourceHeader?.path)];
    // A name that the list's syntax cannot carry leaves the inputs unknown.
    const isComplete = listed.length > 0 && files.every((path) => inputs.read(path));
    if (!isComplete) inputs.volatile = true;
    const bytes = succeeded ? readBytes(objectPath) : undefined;
    const object = bytes && { source, bytes, hash: digest(bytes) };
    return { object, output, footprint: isComplete ? files : undefined };
  }
}
