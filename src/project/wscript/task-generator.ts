import { resolve } from 'node:path';
import type { SourceLocation } from '../../errors.js';
import type { Interpreter } from '../python/interpreter.js';
import { asText, type Keywords, PyObject, type Value } from '../python/values.js';
import { unsupported } from '../script/limits.js';
import { ConfigSet } from './config-set.js';
import { listOf, Node, type Tree } from './nodes.js';

/** One `ctx(...)` or `ctx.pbl_*(...)`. As in waf, it is only acted on once the whole script has run. */
export class TaskGenerator extends PyObject {
  readonly where: SourceLocation;
  /** Makes errors name this generator's statement. */
  readonly focus: () => void;
  private readonly tree: Tree;

  constructor(
    readonly kind: string,
    keywords: Keywords,
    python: Interpreter,
    env: ConfigSet,
    readonly folder: Node,
    context: PyObject & { tree: Tree },
  ) {
    super('task_gen', { env: new ConfigSet(env), path: folder, bld: context, ...Object.fromEntries(keywords) });
    this.where = python.where();
    this.focus = python.bookmark();
    this.tree = context.tree;
    for (const output of this.outputs()) this.tree.declare(output);
  }

  get env(): ConfigSet {
    const env = this.get('env');
    if (!(env instanceof ConfigSet)) throw unsupported('this "env"');
    return env;
  }

  words(name: string): string[] {
    return listOf(this.get(name)).map(asText);
  }

  files(name: string): string[] {
    const find = (item: Value) =>
      item instanceof Node ? item.path : this.tree.findResource(this.folder.path, asText(item));
    return listOf(this.get(name)).map(find);
  }

  output(target: Value | undefined): string {
    return resolve(this.tree.inBuild(this.folder.path), asText(target));
  }

  outputs(): string[] {
    return listOf(this.get('target')).map((target) => this.output(target));
  }

  /** Stops at an argument that has a meaning in waf and that is not among `understood`. */
  expectOnly(understood: string): void {
    const allowed = `env path bld name color group after before ${understood}`.split(/\s+/);
    const unknown = [...this.attributes.keys()].find((name) => !allowed.includes(name));
    if (unknown) throw unsupported(`the argument "${unknown}"`);
  }
}
