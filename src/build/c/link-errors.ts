import { join } from 'node:path';
import type { SourceLocation } from '../../errors.js';
import { NO_SECTION, readElf, SYMBOL_BINDING } from '../../formats/elf.js';
import { PLATFORMS, type Platform } from '../../platforms.js';
import { jumpTable } from '../../sdk/jump-table.js';
import { locationAt } from '../../system/json.js';
import { nearest } from '../../system/suggest.js';
import type { BuildContext } from '../context.js';
import type { ObjectFile } from './compile.js';
import type { Diagnostic } from './diagnostics.js';
import type { Linked, Linker, LinkRequest } from './link.js';

const UNDEFINED = /undefined reference to .([^']+)'/g;
const DUPLICATE = /multiple definition of .([^']+)'/g;
/** What newlib calls to reach an operating system. */
const SYSTEM_CALL =
  /^_(sbrk|exit|write|read|open|close|lseek|f?stat|isatty|kill|getpid|(un)?link|times|gettimeofday|getentropy|fork|execve|wait|fcntl|init|fini)$/;

const ALTERNATIVES: readonly (readonly [RegExp, string])[] = [
  [/^_?(exit|Exit)$/, 'To leave the app, call window_stack_pop_all(false).'],
  [/^v?(sn?|asn?)i?printf$/, 'Use snprintf.'],
  [/^(f?puts|f?putc|putchar|perror|v?f?i?printf|fwrite)$/, 'To print, use APP_LOG.'],
  [/scanf$/, 'To read numbers from text, use atoi, strtol or strtod.'],
  [/^(clock|gettimeofday|times)$/, 'Use time_ms.'],
  [
    /^(f?open|f?read|f?close|f?seek|remove|rename)$/,
    'Use resources for fixed data, and persist_write_data to store it.',
  ],
];

interface Symbols {
  object: ObjectFile;
  needs: Set<string>;
  defines: Set<string>;
}

function symbolsOf(object: ObjectFile): Symbols {
  const globals = readElf(object.bytes)
    .symbols()
    .filter(({ binding }) => binding !== SYMBOL_BINDING.local);
  const names = (isDefined: boolean) =>
    new Set(
      globals.filter((each) => (each.sectionIndex !== NO_SECTION.undefined) === isDefined).map(({ name }) => name),
    );
  return { object, needs: names(false), defines: names(true) };
}

function namesIn(output: string, pattern: RegExp): string[] {
  return [...new Set([...output.matchAll(pattern)].map((match) => match[1] as string))];
}

/** Explains a failed link in terms of the project's own sources. */
class LinkFailure {
  private readonly symbols: Symbols[];
  private readonly firmware: Set<string>;

  constructor(
    private readonly context: BuildContext,
    private readonly request: LinkRequest,
    private readonly root: string,
  ) {
    this.symbols = request.objects.map(symbolsOf);
    this.firmware = new Set(jumpTable(request.platform).map(({ name }) => name));
  }

  private textOf(source: string): string {
    return this.context.inputs.read(source)?.toString() ?? '';
  }

  /** The first place outside comments where a source has this name. */
  private mention(source: string, name: string): SourceLocation {
    const text = this.textOf(source);
    const found = [...text.matchAll(/\/\*[\s\S]*?\*\/|\/\/.*|"(?:\\.|[^"\\\n])*"|\w+/g)].find(
      ([word]) => word === name,
    );
    return found ? locationAt(source, text, found.index) : { file: source };
  }

  private firstUse(name: string, output = ''): SourceLocation | undefined {
    const source = this.symbols.find(({ needs }) => needs.has(name))?.object.source;
    if (!source) return undefined;
    const reported = output.split('\n').find((line) => line.endsWith(`${name}'`) && line.includes('undefined ref'));
    const [, path, line] = /(\.\.\/[^:]*):(\d+):/.exec(reported ?? '') ?? [];
    if (!path) return this.mention(source, name);
    const file = this.context.workspace.resolve(path);
    return { file, line: Number(line), excerpt: this.textOf(file).split(/\r?\n/)[Number(line) - 1] };
  }

  private hintForMissing(name: string, platform: Platform): string {
    if (PLATFORMS.some((other) => jumpTable(other).some((entry) => entry.name === name))) {
      return `The firmware of ${platform.name} does not have it. Put the call inside #if PBL_API_EXISTS(${name}).`;
    }
    const inline = new RegExp(`\\binline\\b[^;{}()]*\\b${name.replace(/\W/g, '.')}\\s*\\(`);
    if ([...this.context.inputs.files.keys()].some((path) => /\.[ch]$/.test(path) && inline.test(this.textOf(path)))) {
      return 'It is declared `inline`, which in C99 gives no function to call. Make it `static inline`.';
    }
    const guess = nearest(name, [...this.firmware, ...this.symbols.flatMap(({ defines }) => [...defines])]);
    return guess
      ? `Did you mean ${guess}?`
      : 'Define it, or check that the file or package that has it is in the build.';
  }

  missing(name: string, output: string): Diagnostic {
    const hint = this.hintForMissing(name, this.request.platform);
    const message = `'${name}' is used, but defined nowhere.`;
    return { severity: 'error', message, where: this.firstUse(name, output), hint };
  }

  duplicate(name: string): Diagnostic {
    const sources = this.symbols.filter(({ defines }) => defines.has(name)).map(({ object }) => object.source);
    const names = sources.map((source) => source.replace(join(this.root, '/'), ''));
    return {
      severity: 'error',
      message: `'${name}' is defined more than once: in ${names.length > 1 ? names.join(' and ') : 'a library too'}.`,
      where: sources[0] === undefined ? undefined : this.mention(sources.at(-1) as string, name),
      hint: 'Rename one, or make it static. If it is in a header, declare it extern there and define it in one .c file.',
    };
  }

  /** Links each of the library functions that the app calls alone, to find those that need an operating system. */
  async unsupported(linker: Linker): Promise<Diagnostic[]> {
    const known = new Set([...this.firmware, ...this.symbols.flatMap(({ defines }) => [...defines])]);
    const called = new Set(this.symbols.flatMap(({ needs }) => [...needs]));
    const suspects = [...called].filter((name) => !known.has(name) && !/^(__aeabi_|MESSAGE_KEY_|_GLOBAL_)/.test(name));
    const verdicts = await Promise.all(
      suspects.map(async (name): Promise<Diagnostic[]> => {
        const { output } = await linker.link({ ...this.request, objects: [], flags: [`-u${name}`] });
        if (!namesIn(output, UNDEFINED).some((needed) => SYSTEM_CALL.test(needed))) return [];
        const message = `'${name}' cannot work on the watch, which has no files, console or processes.`;
        const hint = ALTERNATIVES.find(([pattern]) => pattern.test(name))?.[1] ?? 'Remove the call.';
        return [{ severity: 'error', message, where: this.firstUse(name), hint }];
      }),
    );
    return verdicts.flat();
  }
}

export async function explainLinkFailure(
  { output }: Linked,
  request: LinkRequest,
  linker: Linker,
  context: BuildContext,
): Promise<Diagnostic[]> {
  const failure = new LinkFailure(context, request, context.workspace.root);
  const undefinedNames = namesIn(output, UNDEFINED);
  const problems = [
    ...namesIn(output, DUPLICATE).map((name) => failure.duplicate(name)),
    ...undefinedNames.filter((name) => !SYSTEM_CALL.test(name)).map((name) => failure.missing(name, output)),
    ...(undefinedNames.some((name) => SYSTEM_CALL.test(name)) ? await failure.unsupported(linker) : []),
  ];
  if (problems.length > 0) return problems;
  const where = request.objects[0] && { file: request.objects[0].source };
  return [{ severity: 'error', message: 'The linker failed.', where, hint: output.trim() || 'It printed nothing.' }];
}
