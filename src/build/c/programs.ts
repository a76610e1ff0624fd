import { ProblemList } from '../../errors.js';
import type { Version } from '../../formats/app-binary.js';
import { readElf } from '../../formats/elf.js';
import { packageFile } from '../../package-root.js';
import type { Project } from '../../project/project.js';
import { memoized } from '../../system/memoized.js';
import type { BuildContext } from '../context.js';
import { elfPath, linkMapPath } from '../paths.js';
import { type Compiled, type ObjectFile, SourceCompiler } from './compile.js';
import { type Diagnostic, DiagnosticLog, readDiagnostics, throwIfDiskFull } from './diagnostics.js';
import { legacyTextWarnings, withEncodingErrors } from './encoding.js';
import { hasMain, type ProgramImage, programImage, programSize } from './image.js';
import { type Linked, Linker, NO_LTO } from './link.js';
import { linkWarnings } from './link-warnings.js';
import type { PlannedBinary } from './plan.js';
import { stampFor } from './sdk-version.js';
import { checkFileSize, checkMemory } from './size-limits.js';
import { CPU_FLAGS, type Toolchain, type ToolchainFacts } from './toolchain.js';
import type { CompileSettings } from './units.js';

const SUPPORT_FLAGS = [...CPU_FLAGS, '-std=c99', '-ffunction-sections', '-fPIE', '-g', '-Os'];

export interface CompiledBinary extends PlannedBinary {
  objects: readonly ObjectFile[];
}

export interface LinkedProgram extends PlannedBinary {
  program: ProgramImage;
  sdkVersion: Version;
  elf: Buffer;
  map: string;
}

/** Waits for all, so that no tool is still running when a failure ends the build. */
export async function allOf<T extends readonly unknown[] | []>(work: T): Promise<{ [K in keyof T]: Awaited<T[K]> }> {
  await Promise.allSettled(work);
  return Promise.all(work);
}

/** Takes a project's C from sources to programs, and reports each problem once. */
export class ProgramMaker {
  private readonly compiler: SourceCompiler;
  private readonly linker: Linker;
  private readonly log: DiagnosticLog;
  private readonly imageOf = memoized(programImage);
  private readonly elfOf = memoized(readElf);

  constructor(
    private readonly project: Project,
    private readonly context: BuildContext,
    private readonly toolchain: Toolchain,
    facts: ToolchainFacts,
  ) {
    this.compiler = new SourceCompiler(context, toolchain, facts);
    const support = memoized(() => this.compileSupport());
    this.linker = new Linker(context, toolchain, facts, () => support(undefined));
    this.log = new DiagnosticLog(project.platforms.length);
  }

  private async compileSupport(): Promise<ObjectFile> {
    const source = packageFile('sdk', 'libc-support.c');
    const settings = { platform: this.project.platforms[0], flags: SUPPORT_FLAGS, macros: [], includeFolders: [] };
    const [compiled] = (await this.compiler.compile(source, [settings as CompileSettings])).values();
    if (compiled?.object) return compiled.object;
    throw new ProblemList(this.diagnosticsOf(compiled as Compiled, source));
  }

  private diagnosticsOf({ output, object }: Compiled, source: string): Diagnostic[] {
    const { workspace, inputs } = this.context;
    if (!object) throwIfDiskFull(output, workspace.folder);
    const diagnostics = readDiagnostics({ output, failedOn: object ? undefined : source }, workspace);
    return object ? diagnostics : withEncodingErrors(diagnostics, inputs.read);
  }

  private async report(): Promise<void> {
    for (const warning of this.log.take('warning')) this.context.warn(warning);
    const errors = this.log.take('error');
    if (errors.length === 0) return;
    const { withPortingHints } = await import('../../project/porting/hints.js');
    const { withAdvice } = await import('./advice.js');
    const advised = withAdvice(errors, { project: this.project, read: this.context.inputs.read });
    throw new ProblemList(withPortingHints(this.project.root, advised));
  }

  async compile(binaries: readonly PlannedBinary[]): Promise<CompiledBinary[]> {
    const users = new Map<string, CompileSettings[]>();
    for (const { target, settings } of binaries) {
      for (const source of new Set(target.sources)) users.set(source, [...(users.get(source) ?? []), settings]);
    }
    // The largest go first, so that the processors finish together.
    const size = (source: string) => this.context.inputs.read(source)?.length ?? 0;
    const running = [...users]
      .sort(([a], [b]) => size(b) - size(a))
      .map(async ([source, all]) => [source, await this.compiler.compile(source, all)] as const);
    const results = new Map(await allOf(running));

    const compiled = binaries.map((binary) => {
      const objects = [...new Set(binary.target.sources)].flatMap((source) => {
        const result = results.get(source)?.get(binary.settings) as Compiled;
        this.log.add(this.diagnosticsOf(result, source), binary.platform.name);
        return result.object ?? [];
      });
      return { ...binary, objects };
    });
    await this.report();
    for (const warning of legacyTextWarnings(this.context.inputs, this.project.root)) this.context.warn(warning);
    return compiled;
  }

  async link(binaries: readonly CompiledBinary[]): Promise<LinkedProgram[]> {
    const results = await allOf(binaries.map((binary) => this.linkOne(binary)));
    const programs = results.flatMap(({ binary, problems, program }) => {
      this.log.add(problems, binary.platform.name);
      return program ?? [];
    });
    await this.report();
    return programs;
  }

  private async linkOne(binary: CompiledBinary) {
    const usesLto = binary.settings.flags.some((flag) => flag.startsWith('-flto'));
    const request = { ...binary, flags: [...(usesLto ? [] : [NO_LTO]), ...binary.target.linkFlags] };
    const linked = await this.linker.link(request);
    if (linked.elf) return { binary, ...this.examine(binary, linked, linked.elf) };
    const { explainLinkFailure } = await import('./link-errors.js');
    return {
      binary,
      problems: await explainLinkFailure(linked, request, this.linker, this.context),
      program: undefined,
    };
  }

  private examine(binary: PlannedBinary, { map, output }: Linked, bytes: Buffer) {
    const { platform, kind } = binary;
    const elf = this.elfOf(bytes);
    if (!hasMain(elf)) return { problems: [this.missingMain(binary)], program: undefined };
    const overMemory = checkMemory(programSize(elf), platform, kind);
    const tooBig = overMemory ?? checkFileSize(this.imageOf(elf), platform, kind);
    if (tooBig) {
      // For analyze-size, which the message points to.
      const path = elfPath(this.project.root, platform.name, kind);
      this.context.workspace.publish(path, bytes);
      this.context.workspace.publish(linkMapPath(path), map);
      return { problems: [tooBig], program: undefined };
    }
    const program = this.imageOf(elf);
    const sdkVersion = stampFor(program, platform, this.context.inputs, this.toolchain.officialSdk);
    return { problems: linkWarnings(output, program), program: { ...binary, program, sdkVersion, elf: bytes, map } };
  }

  private missingMain({ kind, target }: PlannedBinary): Diagnostic {
    const folder = kind === 'app' ? 'src/c' : 'worker_src/c';
    const hasSources = target.sources.length > 0;
    return {
      severity: 'error',
      message: hasSources ? `The ${kind} has no main function.` : `The ${kind} has no C source files.`,
      where: { file: target.sources[0] ?? this.project.file },
      hint: `It starts at \`int main(void)\`, in a .c file that is usually in ${folder}.`,
    };
  }
}
