import { readFileSync } from 'node:fs';
import { relative } from 'node:path';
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
    const listKey = ['footprints', KEY_VERSION, source];
    const known = cache.get<string[]>(listKey)?.value ?? [];
    job.footprints = known;
    for (const footprint of known) {
      if (job.done.size === all.length) break;
      this.reuse(job, all, keysFor(footprint));
    }
    // The last footprint is the best guess at which platforms will differ, so that those can start at once.
    await this.compileGroups(
      job,
      all,
      known[0] ? keysFor(known[0]) : new Map(all.map((settings) => [settings, 'alike'])),
    );
    if (job.footprints[0] !== known[0]) cache.set(listKey, { value: job.footprints, blobs: [] });
    return job.done;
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
