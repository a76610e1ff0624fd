import { readFileSync } from 'node:fs';
import { relative } from 'node:path';
import { PebbleError } from '../../errors.js';
import { packageFile } from '../../package-root.js';
import type { Platform } from '../../platforms.js';
import { jumpTable } from '../../sdk/jump-table.js';
import { sdkPlatformFiles } from '../../sdk/official.js';
import { readBytes } from '../../system/files.js';
import { memoized } from '../../system/memoized.js';
import type { BuildContext } from '../context.js';
import { digest } from '../state/digest.js';
import { toolIdentity } from '../state/record.js';
import { statOrNothing } from '../state/stamps.js';
import type { ObjectFile } from './compile.js';
import { throwIfDiskFull } from './diagnostics.js';
import type { CNumbers } from './generated-headers.js';
import { stubsObject, tablesObject, WRAPPED_FUNCTION } from './glue.js';
import { librariesMayCall, mentionsOf } from './mentions.js';
import { CPU_FLAGS, type Toolchain, type ToolchainFacts } from './toolchain.js';

/** Without it, objects may hold symbols that only the compiler can read. */
export const NO_LTO = '-fno-use-linker-plugin';
const STUBS_NAME = '(firmware calls)';
const TABLES_NAME = '(header and keys)';

/** What newlib asks for, directly or in the end, when it needs sdk/libc-support.c. */
const NEEDS_SUPPORT = /undefined reference to .(_sbrk|_exit|_write)'/;
/** Flags that make the linker read or write no file of their own. */
const TRANSPARENT_FLAG = /^-(l[cm]$|O|g|m|f(?!use-ld|plugin)|u\w|Wl,--(no-)?(gc-sections|warn-|wrap=|sort-))/;

export interface LinkRequest {
  platform: Platform;
  objects: readonly ObjectFile[];
  /** The libraries of Pebble packages. */
  archives: readonly string[];
  variables: CNumbers;
  flags: readonly string[];
}

export interface Linked {
  /** Missing when the link failed. */
  elf?: Buffer;
  /** The linker's map and messages, in which each object goes by the name of its source. */
  map: string;
  output: string;
}

function arePlain(flags: readonly string[]): boolean {
  return flags.includes(NO_LTO) && flags.every((flag) => [NO_LTO, '-lm', '-lc'].includes(flag));
}

function generated(source: string, bytes: Buffer): ObjectFile {
  return { source, bytes, hash: digest(bytes) };
}

/** Links apps and workers, once for all the platforms that have the same inputs. */
export class Linker {
  private readonly running = new Map<string, Promise<Linked>>();
  private readonly mentionsOf = memoized(mentionsOf);
  private readonly jumpTableOf = memoized(jumpTable);
  private readonly stubsOf = memoized((json: string) => generated(STUBS_NAME, stubsObject(JSON.parse(json))));
  private readonly tablesOf = memoized((json: string) =>
    generated(TABLES_NAME, tablesObject(new Map(JSON.parse(json)))),
  );
  private readonly script = packageFile('sdk', 'app.ld');
  private readonly fileOf = memoized((object: ObjectFile) => {
    const { workspace } = this.context;
    return workspace.argument(workspace.scratchFile('.o', object.bytes));
  });

  constructor(
    private readonly context: BuildContext,
    private readonly toolchain: Toolchain,
    private readonly facts: ToolchainFacts,
    private readonly compileSupport: () => Promise<ObjectFile>,
  ) {}

  /**
   * Tells which names the link can have a use for. Glue for those alone links faster, and is the same on more
   * platforms, which can then share the link.
   */
  private demandOf({ objects, archives, flags }: LinkRequest): (name: string) => boolean {
    if (!arePlain(flags)) return () => true;
    const lists = [...objects.map(({ bytes }) => bytes), ...archives.map(this.context.inputs.read)].map(
      this.mentionsOf,
    );
    if (lists.includes(undefined)) return () => true;
    const names = new Set(lists.flat());
    return (name) => names.has(name);
  }

  /** The firmware's functions: our stubs, or an official SDK's library. */
  private firmwareCalls(
    platform: Platform,
    isWanted: (name: string) => boolean,
  ): { objects: ObjectFile[]; archives: string[] } {
    const { officialSdk } = this.toolchain;
    if (officialSdk) {
      const { library } = sdkPlatformFiles(officialSdk, platform);
      if (statOrNothing(library)) return { objects: [], archives: [library] };
      throw new PebbleError(`SDK ${officialSdk.version} has no library for ${platform.name}: ${library} is missing.`, {
        hint: 'Install that SDK again, or leave out --sdk.',
      });
    }
    this.context.inputs.file(packageFile('sdk', 'jump-table.tsv'));
    const functions = this.jumpTableOf(platform).filter((entry) => librariesMayCall(entry) || isWanted(entry.name));
    return {
      objects: [this.stubsOf(JSON.stringify(functions.map(({ name, index }) => ({ name, index }))))],
      archives: [],
    };
  }

  link(request: LinkRequest): Promise<Linked> {
    const { cache, inputs } = this.context;
    const isWanted = this.demandOf(request);
    const calls = this.firmwareCalls(request.platform, isWanted);
    const tables = this.tablesOf(JSON.stringify([...request.variables].filter(([name]) => isWanted(name))));
    const objects = [...request.objects, tables, ...calls.objects];
    const whole = { ...request, objects, archives: [...calls.archives, ...request.archives] };
    const isTransparent = request.flags.every((flag) => TRANSPARENT_FLAG.test(flag));
    if (!isTransparent) inputs.volatile = true;
    if (!cache || !isTransparent) return this.runWithSupportIfNeeded(whole);

    const files = [this.script, packageFile('sdk', 'libc-support.c'), ...whole.archives];
    const contents = [objects.map(({ source, hash }) => [source, hash]), files, files.map(inputs.hash)];
    const key = digest(['link', toolIdentity(), this.facts.identity, request.flags, contents]);
    const linked = this.running.get(key) ?? this.cachedOrRun(key, whole, files);
    this.running.set(key, linked);
    return linked;
  }

  private async cachedOrRun(key: string, request: LinkRequest, files: readonly string[]): Promise<Linked> {
    const { cache, inputs } = this.context;
    const cached = cache?.get<string>(key);
    if (cached) return { output: cached.value, elf: cached.blobs[0], map: String(cached.blobs[1]) };
    const linked = await this.runWithSupportIfNeeded(request);
    if (linked.elf && files.every((path) => inputs.isSteady(path))) {
      cache?.set(key, { value: linked.output, blobs: [linked.elf, Buffer.from(linked.map)] });
    }
    return linked;
  }

  private async runWithSupportIfNeeded(request: LinkRequest): Promise<Linked> {
    const linked = await this.run(request);
    if (linked.elf || !NEEDS_SUPPORT.test(linked.output)) return linked;
    return this.run({ ...request, objects: [...request.objects, await this.compileSupport()] });
  }

  private async run({ platform, objects, archives, flags }: LinkRequest): Promise<Linked> {
    const { workspace } = this.context;
    const [elfPath, mapPath] = [workspace.scratchPath('.elf'), workspace.scratchPath('.map')];
    // A quarter of a link's time goes on gcc and collect2, which are needed only to interpret flags.
    const direct = arePlain(flags) ? this.facts.linker : undefined;
    const option = (...words: string[]) => (direct ? words : [`-Wl,${words.join(',')}`]);
    const group = (members: readonly string[]) => [...option('--start-group'), ...members, ...option('--end-group')];
    const args = [
      ...(direct
        ? ['-X', ...direct.folders.map((folder) => `-L${folder}`)]
        : [...CPU_FLAGS, '-fPIE', '-Os', '-nostdlib']),
      ...['-T', this.script, '-o', workspace.argument(elfPath)],
      ...option('--gc-sections', '--emit-relocs', '-Map', workspace.argument(mapPath)),
      ...(this.toolchain.officialSdk ? [] : option(`--wrap=${WRAPPED_FUNCTION}`)),
      ...objects.map(this.fileOf),
      // In a group, packages may need each other in any order. Newlib comes after, so that the firmware's functions win.
      ...group(archives.map((path) => workspace.argument(path))),
      ...flags.filter((flag) => flag !== '-lc' && !(direct && flag === NO_LTO)),
      ...group(['-lm', `-l${this.facts.libc}`, '-lgcc']),
    ];
    const purpose = { purpose: 'link', subject: platform.name } as const;
    const { succeeded, output } = await this.toolchain.run(args, purpose, direct?.path);
    throwIfDiskFull(output, workspace.folder);
    const root = workspace.root;
    const names = new Map(objects.map((object) => [this.fileOf(object), object.source]));
    const named = (text: string) =>
      text.replace(/\.\/\.pebble\/[\w-]+\/\d+\.o\b/g, (path) => {
        const source = names.get(path) ?? path;
        return source.startsWith(root) ? relative(root, source) : source;
      });
    const map = statOrNothing(mapPath) ? named(readFileSync(mapPath, 'utf8')) : '';
    return { elf: succeeded ? readBytes(elfPath) : undefined, map, output: named(output) };
  }
}
