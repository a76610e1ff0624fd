import { basename, dirname, join, relative } from 'node:path';
import { glob } from '../project/glob.js';
import { BUNDLED_SCRIPT } from '../project/layout.js';
import type { CTarget, JsPlan, Manifest, Recipe, ShellStep } from '../project/project.js';
import { packageName } from '../project/scaffold.js';
import { isInside, withSlashes } from '../project/script/paths.js';
import { simpleCommands } from '../project/script/shell-words.js';
import { Survey } from '../project/survey.js';

/** A wscript's work, in terms that CMake has. */
export interface Translation {
  recipe: Recipe;
  steps: readonly ShellStep[];
  /** Files that are other files joined together, by their paths. */
  joins: ReadonlyMap<string, readonly string[]>;
  folders: readonly string[];
  /** What no longer follows its source, for the reader to port. */
  remarks: readonly string[];
}

const LINE_WIDTH = 100;
const SETTINGS = [
  ['defines', 'target_compile_definitions'],
  ['includeFolders', 'target_include_directories'],
  ['compileFlags', 'target_compile_options'],
  ['linkFlags', 'target_link_options'],
] as const;

const variable = (name: string): string => `\${${name}}`;

function call(name: string, lead: string, args: readonly string[]): string {
  const flat = `${name}(${[lead, ...args].filter(Boolean).join(' ')})`;
  return flat.length <= LINE_WIDTH ? flat : `${name}(${lead}\n${args.map((arg) => `  ${arg}\n`).join('')})`;
}

const indented = (lines: readonly string[]): string[] => lines.map((line) => line.replace(/^/gm, '  '));
const isSame = (a: readonly string[], b: readonly string[]): boolean =>
  a.length === b.length && a.every((item, at) => item === b[at]);

class Writer {
  private readonly survey = new Survey({});

  constructor(private readonly root: string) {}

  /** One argument, with the project's own path as a variable so that the project can move. */
  word(text: string): string {
    if (/^[\w@+=:,./*-]+$/.test(text) && !text.includes(withSlashes(this.root))) return text;
    const pieces = text.split(withSlashes(this.root)).map((piece) => piece.replace(/[\\"$;]/g, '\\$&'));
    const joined = pieces.join(variable('CMAKE_SOURCE_DIR'));
    return `"${joined.replace(/\$\{CMAKE_SOURCE_DIR\}\/build(?=\/|$)/g, () => variable('CMAKE_BINARY_DIR'))}"`;
  }

  fullPath(path: string): string {
    return this.word(withSlashes(path));
  }

  path(path: string): string {
    const isSource = isInside(this.root, path) && !isInside(join(this.root, 'build'), path);
    return isSource ? this.word(withSlashes(relative(this.root, path)) || '.') : this.fullPath(path);
  }

  /** A glob where one finds exactly these files, so that new ones are picked up as they were before. */
  files(name: string, files: readonly string[], folders: string[], endings: string[]): [string[], string[]] {
    const finds = (folder: string) =>
      glob(
        this.survey,
        this.root,
        endings.map((ending) => `${folder}/**/*${ending}`),
      );
    const folder = files.length > 0 && folders.find((one) => isSame(finds(one).sort(), files.toSorted()));
    if (!folder) return [[], files.map((file) => this.path(file))];
    const patterns = endings.map((ending) => `${folder}/*${ending}`);
    return [[call('file', `GLOB_RECURSE ${name} CONFIGURE_DEPENDS`, patterns)], [variable(name)]];
  }

  private setting(key: (typeof SETTINGS)[number][0], values: readonly string[]): string[] {
    if (key === 'includeFolders') return values.map((folder) => this.path(folder));
    // CMake drops a repeated option, which would part a flag from its value.
    const hasPairs = key !== 'defines' && values.some((value) => !value.startsWith('-'));
    return hasPairs
      ? [this.word(`SHELL:${values.map((value) => (/[\s"']/.test(value) ? `'${value}'` : value)).join(' ')}`)]
      : values.map((value) => this.word(value));
  }

  /** One binary: what all platforms share, and then what each adds. */
  binary(name: string, byPlatform: [string, CTarget][], headers?: readonly string[]): string[] {
    const [, first] = byPlatform[0] ?? [];
    if (!first) return [];
    const sources = first.sources.filter((file) => byPlatform.every(([, target]) => target.sources.includes(file)));
    const folders = name === 'worker' ? ['worker_src/c', 'worker_src'] : ['src/c', 'src'];
    const [globs, listed] = this.files(`${name.toUpperCase()}_SOURCES`, sources, folders, ['.c']);
    const [headerGlobs, listedHeaders] = this.files('HEADER_FILES', headers ?? [], ['include'], ['.h']);
    const isShared = ([key]: (typeof SETTINGS)[number]) =>
      byPlatform.every(([, target]) => isSame(target[key], first[key]));
    const settingsOf = (target: CTarget, lead: string, shared: boolean) =>
      SETTINGS.filter((setting) => isShared(setting) === shared && target[setting[0]].length > 0).map(
        ([key, command]) => call(command, lead, this.setting(key, target[key])),
      );
    // waf searched these for headers, and the official CMake build does not.
    const usual = ['.', 'include', 'src'].filter((folder) => this.survey.isFolder(join(this.root, folder)));
    const searched = call('target_include_directories', `${name} INTERFACE`, usual);
    const perPlatform = byPlatform.flatMap(([platform, target]) => {
      const lead = `${name}_${platform} PRIVATE`;
      const extra = target.sources.filter((file) => !sources.includes(file)).map((file) => this.path(file));
      const lines = [
        ...(extra.length > 0 ? [call('target_sources', lead, extra)] : []),
        ...settingsOf(target, lead, false),
      ];
      return lines.length > 0 ? [`if(TARGET ${name}_${platform})`, ...indented(lines), 'endif()'] : [];
    });
    const declaration = call(`pebble_${name}`, 'SOURCES', [
      ...listed,
      ...(headers ? ['HEADERS', ...listedHeaders] : []),
    ]);
    return [
      ...globs,
      ...headerGlobs,
      declaration,
      searched,
      ...settingsOf(first, `${name} INTERFACE`, true),
      ...perPlatform,
    ];
  }

  join(output: string, inputs: readonly string[]): string[] {
    const [made, parts] = [this.fullPath(output), inputs.map((file) => this.fullPath(file))];
    if (parts.length === 1) return [call('configure_file', '', [...parts, made, 'COPYONLY'])];
    const command = [
      `COMMAND ${variable('CMAKE_COMMAND')} -E cat ${variable('PARTS')} > ${made}`,
      `DEPENDS ${variable('PARTS')}`,
    ];
    return [call('set', 'PARTS', parts), call('add_custom_command', `OUTPUT ${made}`, command)];
  }

  step({ command, cwd }: ShellStep): string {
    const [simple, another] = typeof command === 'string' ? (simpleCommands(command) ?? []) : [{ words: [...command] }];
    const isPlain = simple && !another && !simple.output && !simple.words[0]?.includes('=');
    const words = (isPlain ? simple.words : ['sh', '-c', String(command)]).map((word) => this.word(word));
    return call('execute_process', `COMMAND ${words.join(' ')}`, [
      `WORKING_DIRECTORY ${this.fullPath(cwd)}`,
      'COMMAND_ERROR_IS_FATAL ANY',
    ]);
  }

  js(plan: JsPlan): string[] {
    if (plan.kind === 'bundle') {
      const folder = relative(this.root, dirname(plan.entry));
      const entry = `ENTRY ${this.path(plan.entry)}`;
      if (!/^src[/\\][\w/\\-]+$/.test(folder)) return [call('pebble_js', 'SOURCES', [this.path(plan.entry), entry])];
      const patterns = ['js', 'json', ...(plan.entry.endsWith('.ts') ? ['ts'] : [])].map(
        (ending) => `${withSlashes(folder)}/*.${ending}`,
      );
      return [
        call('file', 'GLOB_RECURSE JS_SOURCES CONFIGURE_DEPENDS', patterns),
        call('pebble_js', 'SOURCES', [variable('JS_SOURCES'), entry]),
      ];
    }
    const [only = '', second] = plan.files;
    const needsJoining = second !== undefined || basename(only) !== BUNDLED_SCRIPT;
    const script = needsJoining ? join(this.root, 'build', BUNDLED_SCRIPT) : only;
    const listed = [script, ...plan.extras].map((file) => this.path(file));
    return [...(needsJoining ? this.join(script, plan.files) : []), call('pebble_js', 'SOURCES', listed)];
  }
}

/** A CMakeLists.txt that builds what the translation says, here and with the official tool. */
export function cmakeListsFor(manifest: Manifest, { recipe, steps, joins, folders, remarks }: Translation): string {
  const writer = new Writer(manifest.root);
  const targets = [...recipe.targets];
  const mains = targets.map(([platform, { main }]): [string, CTarget] => [platform, main]);
  const workers = targets.flatMap(([platform, { worker }]): [string, CTarget][] =>
    worker ? [[platform, worker]] : [],
  );
  const isNarrowed = targets.length < manifest.platforms.length;
  const [jsGlobs, exportedJs] = writer.files('JS_SOURCES', recipe.exports?.js ?? [], ['src/js'], ['.js', '.json']);
  const sections = [
    [
      'cmake_minimum_required(VERSION 3.20)',
      ...(isNarrowed ? [`set(PEBBLE_PLATFORMS "${[...recipe.targets.keys()].join(';')}" CACHE STRING "")`] : []),
      'find_package(PebbleSDK REQUIRED HINTS $ENV{PEBBLE_SDK})',
      `project(${packageName(manifest.displayName)} C)`,
    ],
    remarks.map((remark) => `# ${remark.replaceAll('\n', ' ')}`),
    folders.length > 0
      ? [
          call(
            'file',
            'MAKE_DIRECTORY',
            folders.map((folder) => writer.fullPath(folder)),
          ),
        ]
      : [],
    steps.map((step) => writer.step(step)),
    [...joins].flatMap(([output, inputs]) => writer.join(output, inputs)),
    manifest.kind === 'rocky' ? [] : writer.binary(manifest.kind, mains, recipe.exports?.headers),
    writer.binary('worker', workers),
    recipe.js ? writer.js(recipe.js) : [],
    exportedJs.length > 0 ? [...jsGlobs, call('pebble_js', 'SOURCES', exportedJs)] : [],
  ];
  return `${sections
    .filter((lines) => lines.length > 0)
    .map((lines) => lines.join('\n'))
    .join('\n\n')}\n`;
}
