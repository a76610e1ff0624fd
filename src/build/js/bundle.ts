import { isBuiltin } from 'node:module';
import { dirname, extname, join, relative, resolve } from 'node:path';
import { type BuildOptions, build, type Message, type OnLoadResult, type Plugin } from 'esbuild';
import { PebbleError, type Problem, ProblemList, problemsOf } from '../../errors.js';
import { whyAbsent } from '../../project/absent-files.js';
import { readBytes } from '../../system/files.js';
import { parseJson } from '../../system/json.js';
import { nearest } from '../../system/suggest.js';
import { buildFolder } from '../paths.js';
import { EXTENSIONS, type Modules, neighbours, resolveImport, SUPPLIED } from './resolve.js';
import { decodeScript, isFromNpm, type Script } from './script.js';
import type { Step } from './step.js';
import { esbuildErrors, problemFrom, readyForBundling, withoutTypes } from './to-es5.js';

const START = 'start';
const TYPESCRIPT = /\.[cm]?ts$/;
const PLAIN_TEXT = /\.(css|html?|md|svg|txt)$/;

export interface BundleRequest extends Modules {
  entry: string;
  /** Supplied modules that run before the entry. */
  preludes: readonly string[];
  output: Pick<BuildOptions, 'banner' | 'footer' | 'minify' | 'sourcemap' | 'legalComments'>;
}

export interface Bundle {
  code: string;
  map?: string;
  /** The files that went in, without types but not yet lowered. Those of Pebble packages are left out. */
  scripts: readonly Script[];
}

/** An import that leads nowhere. */
export interface MissingModule extends Problem {
  missing: string;
}

class Bundler {
  readonly scripts: Script[] = [];
  /** Each file as esbuild got it. */
  private readonly loaded = new Map<string, Script>();

  constructor(
    private readonly request: BundleRequest,
    private readonly step: Step,
  ) {}

  readonly plugin: Plugin = {
    name: 'pebble',
    setup: (build) => {
      const { request } = this;
      build.onResolve({ filter: /./ }, async (args) => {
        const found = await resolveImport(args, request, build);
        const isMistake = found?.external && isBuiltin(args.path) && this.isOwn(args.importer);
        const text = `"${args.path}" is one of Node's modules, so requiring it throws an error here`;
        return isMistake ? { ...found, warnings: [{ text }] } : found;
      });
      build.onLoad({ filter: /./, namespace: SUPPLIED }, ({ path }) => ({
        contents: request.supplied[path],
        resolveDir: request.root,
      }));
      build.onLoad({ filter: /./, namespace: 'file' }, ({ path }) => this.load(path));
    },
  };

  private isOwn(file: string): boolean {
    return !isFromNpm(file) && !this.request.packages.some(({ scripts }) => scripts.has(file));
  }

  private async load(file: string): Promise<OnLoadResult> {
    const { step, request } = this;
    const owner = request.packages.find(({ scripts }) => scripts.has(file));
    const resolveDir = owner?.folder ?? dirname(file);
    step.lookIn(resolveDir);
    const text = decodeScript(owner?.scripts.get(file)?.() ?? step.read(file) ?? readBytes(file), file, step.warn);
    if (PLAIN_TEXT.test(file)) return { contents: text, loader: 'text' };
    if (extname(file) === '.json') {
      parseJson(text, file);
      return { contents: text, loader: 'json' };
    }
    const written = { file, text, code: text };
    const script = TYPESCRIPT.test(file) ? await withoutTypes(written) : written;
    if (!owner) this.scripts.push(script);
    const selfContained = !isFromNpm(file) && request.packages.some(({ name }) => /\bclay\b/.test(name));
    const ready = await readyForBundling(script, { cache: step.cache, selfContained });
    this.loaded.set(file, ready);
    const map = ready.map && Buffer.from(ready.map).toString('base64');
    const contents = map ? `${ready.code}\n//# sourceMappingURL=data:application/json;base64,${map}` : ready.code;
    return { contents, loader: 'js', resolveDir };
  }

  problems(message: Message): readonly (Problem | MissingModule)[] {
    if (message.detail instanceof PebbleError) return problemsOf(message.detail);
    const file = resolve(this.request.root, message.location?.file ?? '');
    const problem = problemFrom(message, this.loaded.get(file));
    if (/^Unexpected "\\x(ff|fe|00)" in JSON/.test(message.text)) {
      return [
        { message: "npm's modules cannot be found while this is UTF-16.", where: { file }, hint: 'Save it as UTF-8.' },
      ];
    }
    const missing = /^Could not resolve "(.*)"$/.exec(message.text)?.[1];
    if (missing === undefined) return [problem];
    const candidates = neighbours(missing, file, this.request).filter((name) => name !== missing);
    const guess = nearest(missing, candidates);
    const advice = missing.startsWith('.')
      ? 'Check its path, which starts from the file that requires it.'
      : `If it is on npm, run \`pebble package install ${missing}\`. The path of a file starts with "./".`;
    const script = extname(missing) ? missing : `${missing}.js`;
    const cause = missing.startsWith('.') ? whyAbsent(this.request.root, script) : undefined;
    const hint = cause ?? (guess ? `Did you mean "${guess}"?` : advice);
    return [{ missing, message: `Cannot find the module "${missing}".`, where: problem.where, hint }];
  }

  warn(messages: readonly Message[]): void {
    for (const warning of messages.flatMap((message) => this.problems(message))) {
      if (this.isOwn(warning.where?.file ?? '')) this.step.warn(warning);
    }
  }
}

async function finished(code: string): Promise<string> {
  // The message of the esbuild helper that every computed require goes through.
  if (!code.includes('Module not found in bundle: ')) return code;
  return (await import('./computed-requires.js')).mendComputedRequires(code);
}

/** Bundles modules into one ES5 script. Each keeps its own scope, and is strict only if it says so. */
export async function bundle(request: BundleRequest, step: Step): Promise<Bundle> {
  const { root, entry, preludes } = request;
  // An entry that is required, and not run directly, cannot make the rest strict.
  const start = [...preludes, `./${relative(root, entry)}`].map((name) => `require(${JSON.stringify(name)});\n`);
  const bundler = new Bundler({ ...request, supplied: { ...request.supplied, [START]: start.join('') } }, step);
  // SDK 3 found a bare name in the entry's folder.
  const nodePaths = [join(root, 'node_modules'), join(buildFolder(root), 'js'), dirname(entry)];
  for (const folder of nodePaths) step.lookIn(folder);
  try {
    const { outputFiles, warnings } = await build({
      ...request.output,
      entryPoints: [START],
      absWorkingDir: root,
      outfile: 'bundle.js',
      write: false,
      bundle: true,
      format: 'iife',
      target: 'es5',
      mainFields: ['browser', 'main', 'module'],
      resolveExtensions: EXTENSIONS,
      nodePaths,
      sourcesContent: false,
      plugins: [bundler.plugin],
      logLevel: 'silent',
      logOverride: { 'direct-eval': 'silent', 'unsupported-regexp': 'warning' },
    });
    bundler.warn(warnings);
    const textOf = (ending: string) => outputFiles.find(({ path }) => path.endsWith(ending))?.text;
    const scripts = bundler.scripts.sort((a, b) => a.file.localeCompare(b.file));
    return { code: await finished(textOf('.js') ?? ''), map: textOf('.map'), scripts };
  } catch (error) {
    throw new ProblemList(esbuildErrors(error).flatMap((message) => bundler.problems(message)));
  }
}
