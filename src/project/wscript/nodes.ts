import { basename, dirname, extname, join, relative, resolve } from 'node:path';
import { glob, LITTER } from '../glob.js';
import { readFile } from '../python/library/files.js';
import type { Host } from '../python/library/host.js';
import { jsonModule } from '../python/library/json.js';
import {
  type Attributes,
  asText,
  isTrue,
  itemsOf,
  type Keywords,
  native,
  PyObject,
  type Value,
} from '../python/values.js';
import { spend, unsupported } from '../script/limits.js';
import { isInside, withSlashes } from '../script/paths.js';

/** waf takes a list, or one string of words. */
export function listOf(value: Value | undefined): Value[] {
  if (value === undefined || value === null) return [];
  if (typeof value === 'string') return value.split(/\s+/).filter(Boolean);
  return value instanceof PyObject
    ? [value]
    : itemsOf(value).flatMap((item) => (Array.isArray(item) ? listOf(item) : [item]));
}

/** A file or folder. There is one Node for each path, so that they compare as waf's do. */
export class Node extends PyObject {
  constructor(
    private readonly tree: Tree,
    readonly path: string,
  ) {
    super('Node', { __fspath__: () => withSlashes(path), __str__: () => withSlashes(path) });
  }

  // A glob makes many nodes and scripts ask little of them, so the methods are made on demand.
  override get(name: string): Value | undefined {
    const members = { ...this.naming(), ...this.finding(), ...this.changing() };
    return super.get(name) ?? (Object.hasOwn(members, name) ? members[name] : undefined);
  }

  private below(path: Value | undefined, base = this.path): string {
    return resolve(base, ...(Array.isArray(path) ? path : [path]).map(asText));
  }

  private naming(): Attributes {
    const { tree, path } = this;
    const { root, workspace } = tree.host.session;
    const from = (base: string) => withSlashes(relative(base, path)) || '.';
    const isBuilt = isInside(workspace.buildFolder, path);
    return {
      name: basename(path),
      parent: tree.node(dirname(path)),
      abspath: native('', () => withSlashes(path)),
      srcpath: native('', () => from(root)),
      bldpath: native('', () => from(workspace.buildFolder)),
      relpath: native('', () => from(isBuilt ? workspace.buildFolder : root)),
      path_from: native('node', (base) => from(asText(base))),
      suffix: native('', () => extname(path)),
      is_bld: native('', () => isBuilt),
      is_src: native('', () => !isBuilt && isInside(root, path)),
      is_child_of: native('node', (folder) => isInside(asText(folder), path)),
      get_bld: native('', () => tree.node(tree.inBuild(path))),
      get_src: native('', () => tree.node(tree.inSource(path))),
      make_node: native('lst', (name) => tree.node(this.below(name))),
      find_or_declare: native('lst', (name) => tree.declare(this.below(name, tree.inBuild(path)))),
      change_ext: native('ext', (ending) => tree.declare(tree.inBuild(path).replace(/(\.[^./\\]*)?$/, asText(ending)))),
    };
  }

  private finding(): Attributes {
    const { tree, path } = this;
    const { workspace } = tree.host.session;
    const ifSo = (found: string, holds: boolean) => (holds ? tree.node(found) : null);
    return {
      exists: native('', () => workspace.exists(path)),
      isdir: native('', () => workspace.isFolder(path)),
      listdir: native('', () => workspace.list(path).map(({ name }) => name)),
      find_node: native('lst', (name) => ifSo(this.below(name), workspace.exists(this.below(name)))),
      find_dir: native('lst', (name) => ifSo(this.below(name), workspace.isFolder(this.below(name)))),
      find_resource: native('lst', (name) => {
        const found = tree.findResource(path, asText(name));
        return ifSo(found, tree.declared.has(found) || workspace.isFile(found));
      }),
      ant_glob: ([patterns], keywords) => this.antGlob(patterns ?? keywords.get('incl') ?? '**', keywords),
      read: native('flags encoding', () => readFile(tree.host, path)),
      read_json: native('', () => jsonModule().special('loads', readFile(tree.host, path))),
    };
  }

  private changing(): Attributes {
    const { host } = this.tree;
    const { workspace } = host.session;
    return {
      mkdir: native('', () => workspace.makeFolder(this.path)),
      delete: native('', () => workspace.remove(this.path)),
      write: native('data flags encoding', (data, mode = 'w') =>
        workspace.write(this.path, asText(data), host.where(), asText(mode).startsWith('a')),
      ),
    };
  }

  private antGlob(given: Value, keywords: Keywords): Value {
    const known = /^(incl|excl|dir|src|ignorecase|flat|remove|quiet|generator|follow_symlinks)$/;
    const unknown = [...keywords.keys()].find((name) => !known.test(name));
    if (unknown) throw unsupported(`the argument "${unknown}" of ant_glob()`);
    const { workspace, root } = this.tree.host.session;
    const patterns = listOf(given).map(asText);
    // What an earlier build left must not be taken for a source.
    const skipsBuild = this.path === root && !patterns.some((pattern) => pattern.startsWith('build/'));
    const found = glob(workspace, this.path, patterns, {
      exclude: [...LITTER, ...listOf(keywords.get('excl')).map(asText), ...(skipsBuild ? ['build'] : [])],
      files: isTrue(keywords.get('src') ?? true),
      folders: isTrue(keywords.get('dir')),
      ignoreCase: isTrue(keywords.get('ignorecase')),
    });
    spend(100 + found.length);
    if (isTrue(keywords.get('flat'))) return found.map((path) => withSlashes(relative(this.path, path))).join(' ');
    return found.map((path) => this.tree.node(path));
  }
}

/** The project's folder, and its mirror image under build/. */
export class Tree {
  /** Files that a rule is to make. */
  readonly declared = new Set<string>();
  private readonly nodes = new Map<string, Node>();

  constructor(readonly host: Host) {}

  node(path: string): Node {
    const node = this.nodes.get(path) ?? new Node(this, path);
    this.nodes.set(path, node);
    return node;
  }

  declare(path: string): Node {
    this.declared.add(path);
    return this.node(path);
  }

  inBuild(path: string): string {
    const { root, workspace } = this.host.session;
    const isMirrored = isInside(root, path) && !isInside(workspace.buildFolder, path);
    return isMirrored ? join(workspace.buildFolder, relative(root, path)) : path;
  }

  inSource(path: string): string {
    const { root, workspace } = this.host.session;
    return isInside(workspace.buildFolder, path) ? join(root, relative(workspace.buildFolder, path)) : path;
  }

  /** A name means a rule's output if there is one, and else a source. Old scripts also name sources from build/. */
  findResource(folder: string, name: string): string {
    const { workspace, root } = this.host.session;
    const [built, source] = [resolve(this.inBuild(folder), name), resolve(this.inSource(folder), name)];
    if (this.declared.has(built)) return built;
    const isFromBuild = isInside(root, built) && !isInside(workspace.buildFolder, built);
    return isFromBuild && !workspace.isFile(source) ? built : source;
  }
}
