import { join, resolve } from 'node:path';
import { str } from '../python/format.js';
import type { Interpreter } from '../python/interpreter.js';
import { commandError, execute, runIn } from '../python/library/processes.js';
import { getAttribute } from '../python/methods.js';
import {
  type Attributes,
  asText,
  type Callable,
  callValue,
  type Dict,
  ignored,
  isTrue,
  type Keywords,
  native,
  Opaque,
  PyError,
  PyObject,
  procedure,
  tuple,
  typeError,
  type Value,
} from '../python/values.js';
import { unsupported } from '../script/limits.js';
import { ConfigSet } from './config-set.js';
import { listOf, type Node, Tree } from './nodes.js';
import { Options } from './options.js';
import { configureSdk } from './sdk-tool.js';
import { TaskGenerator } from './task-generator.js';
import { ERRORS, FATAL_ERROR, provideWaflib } from './waflib.js';

type Phase = 'options' | 'configure' | 'build';

const SDK_TOOLS = /^pebble_sdk(_lib)?$/;
const TOOLS_ALREADY_THERE = /^(gcc|compiler_c|c|gas|ar|clang_compilation_database)$/;

/** The `ctx` that a wscript's `configure` and `build` are given. */
export class Context extends PyObject {
  readonly tree: Tree;
  /** The env that the platforms' are derived from. */
  readonly baseEnv = new ConfigSet();
  readonly envs: Dict = new Map([['', this.baseEnv]]);
  readonly generators: TaskGenerator[] = [];
  readonly options: Options;
  /** Functions to call once `build` has returned, before any rule. */
  readonly beforeRules: Value[] = [];
  /** Functions to call once the bundle is written. */
  readonly afterBuild: Value[] = [];
  private phase: Phase = 'options';
  private variant = '';
  private folder: Node;
  private readonly methods = new Map<string, Callable>();

  constructor(readonly python: Interpreter) {
    super('ctx');
    this.options = new Options(python.session.optionNames);
    this.tree = new Tree(python);
    this.folder = this.tree.node(python.session.root);
    provideWaflib(python, this.methods, this.options.values);
    this.define({ ...this.general(), ...this.configuring(), ...this.commands(), ...this.building() });
  }

  get env(): ConfigSet {
    const env = this.envs.get(this.variant);
    if (!(env instanceof ConfigSet)) throw typeError('ctx.env is not an env');
    return env;
  }

  override get(name: string): Value | undefined {
    const method = this.methods.get(name);
    if (method) return (args, keywords) => method([this, ...args], keywords);
    if (name === 'env') return this.env;
    if (name === 'cmd') return this.phase;
    return name === 'path' ? this.folder : super.get(name);
  }

  override set(name: string, value: Value): void {
    if (name === 'env') this.envs.set(this.variant, value);
    else super.set(name, value);
  }

  /** Calls the module's function for this phase, if it has one. */
  private enter(module: Value): void {
    const step = module instanceof PyObject ? module.get(this.phase) : undefined;
    if (step) callValue(step, [this.phase === 'options' ? this.options.context(this) : this]);
  }

  runPhase(phase: Phase, script: PyObject): void {
    this.phase = phase;
    this.variant = '';
    if (phase === 'build') for (const env of this.envs.values()) if (env instanceof ConfigSet) env.detach();
    this.enter(script);
  }

  private loadSdk(): void {
    if (this.phase === 'options' || this.env.lookUp('TARGET_PLATFORMS')) return;
    configureSdk(this.python.session, this.env, this.envs);
  }

  private load(name: string, folders: string[]): void {
    if (SDK_TOOLS.test(name)) this.loadSdk();
    else if (!TOOLS_ALREADY_THERE.test(name)) {
      const tool = this.python.importModule(name, folders);
      if (tool instanceof Opaque) throw unsupported(`the waf tool "${name}"`);
      this.enter(tool);
    }
  }

  private recurse(name: string): void {
    const outer = this.folder;
    this.folder = this.tree.node(resolve(outer.path, name));
    const file = join(this.folder.path, 'wscript');
    this.enter(this.python.modules.get(file) ?? this.python.runFile(file, file));
    this.folder = outer;
  }

  private general(): Attributes {
    const { root, workspace } = this.python.session;
    const print = procedure((args) => this.python.session.print(args.slice(0, 2).map(str).join(': ')));
    return {
      all_envs: this.envs,
      options: this.options.values,
      errors: new PyObject('ctx.errors', ERRORS),
      root: this.tree.node(resolve('/')),
      srcnode: this.tree.node(root),
      bldnode: this.tree.node(workspace.buildFolder),
      top_dir: root,
      out_dir: workspace.buildFolder,
      variant: '',
      load: native('tool_list tooldir', (names, folders) => {
        const paths = listOf(folders).map((folder) => resolve(root, asText(folder)));
        for (const name of listOf(names)) this.load(asText(name), paths);
      }),
      recurse: native('dirs', (names) => void listOf(names).map((name) => this.recurse(asText(name)))),
      fatal: native('msg ex', (message) => {
        throw new PyError(FATAL_ERROR, str(message));
      }),
      msg: print,
      start_msg: print,
      end_msg: print,
      to_log: ignored,
    };
  }

  private configuring(): Attributes {
    const removeDefine = (name: Value | undefined) => {
      const others = this.env.words('DEFINES').filter((define) => !define.startsWith(`${asText(name)}=`));
      this.env.set('DEFINES', others);
    };
    const define = (name: Value | undefined, value: Value | undefined, quote: Value = true) => {
      const text =
        typeof value === 'string' ? (isTrue(quote) ? `"${value}"` : value) : str(value === true ? 1n : value || 0n);
      removeDefine(name);
      this.env.ownList('DEFINES').push(`${asText(name)}=${text}`);
    };
    return {
      setenv: native('name env', (name, parent) => {
        this.variant = asText(name);
        const isNew = parent instanceof ConfigSet || !this.envs.has(this.variant);
        if (isNew) this.envs.set(this.variant, new ConfigSet(parent instanceof ConfigSet ? parent : undefined));
      }),
      set_env: native('val', (env = null) => this.set('env', env)),
      get_env: native('', () => this.env),
      define: native('key val quote comment', define),
      undefine: native('key comment', removeDefine),
      // Warnings are not errors here to begin with.
      pbl_suppress_newer_gcc_warnings: ignored,
      find_program: native('filename var mandatory path_list', (names, variable, mandatory = true, folders = null) => {
        const wanted = listOf(names).map(asText);
        const paths = folders
          ? listOf(folders).flatMap((folder) => wanted.map((name) => `${asText(folder)}/${name}`))
          : wanted;
        const found = paths.map((name) => this.python.session.findProgram(name)).find(Boolean);
        if (!found && isTrue(mandatory)) throw new PyError(FATAL_ERROR, `it needs the program ${wanted.join(' or ')}.`);
        if (found) this.env.set(asText(variable ?? wanted[0]?.toUpperCase().replace(/\W/g, '_')), [found]);
        return found && [found];
      }),
    };
  }

  private commands(): Attributes {
    const { python } = this;
    return {
      exec_command: ([command], keywords) => runIn(python.cwd, python, command, keywords),
      cmd_and_log: ([command], keywords) => {
        const finished = execute(python, command, new Map([...keywords, ['capture_output', true]]));
        if (finished.status !== 0) throw commandError(['WafError'], finished);
        const output = keywords.get('output') ?? 1n;
        return output === 0n
          ? tuple([finished.text, finished.stderr])
          : output === 1n
            ? finished.text
            : finished.stderr;
      },
    };
  }

  private building(): Attributes {
    const declare =
      (kindOf: (keywords: Keywords) => string): Callable =>
      (args, keywords) => {
        if (args.length > 0) throw unsupported('an argument without a name here');
        const generator = new TaskGenerator(kindOf(keywords), keywords, this.python, this.env, this.folder, this);
        this.generators.push(generator);
        return generator;
      };
    const library = declare(() => 'library');
    return {
      __call__: declare(() => 'rule'),
      pbl_program: declare(() => 'app'),
      pbl_worker: declare(() => 'worker'),
      pbl_bundle: declare(() => 'bundle'),
      pbl_build: declare((keywords) => {
        const type = str(keywords.get('bin_type'));
        if (!/^(app|worker|lib)$/.test(type))
          throw new PyError(FATAL_ERROR, "bin_type must be 'app', 'worker' or 'lib'.");
        return type;
      }),
      stlib: library,
      objects: library,
      add_to_group: native('tgen group', (task = null) => {
        const [source, target] = [getAttribute(task, 'inputs'), getAttribute(task, 'outputs')];
        const rule = () => callValue(getAttribute(task, 'run'), []);
        declare(() => 'rule')([], new Map(Object.entries({ rule, source, target })));
      }),
      add_post_fun: native('meth', (step = null) => void this.afterBuild.push(step)),
      add_pre_fun: native('meth', (step = null) => void this.beforeRules.push(step)),
      // Every rule runs before anything is compiled, and what is rebuilt is decided by content.
      set_group: ignored,
      add_group: ignored,
      add_manual_dependency: ignored,
    };
  }
}
