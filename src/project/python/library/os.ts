import { homedir } from 'node:os';
import { isAbsolute, posix, relative } from 'node:path';
import { globPaths } from '../../glob.js';
import { unsupported } from '../../script/limits.js';
import { withSlashes } from '../../script/paths.js';
import { keyError } from '../format.js';
import { getItem } from '../operators.js';
import { asText, type Dict, isTrue, itemsOf, Lazy, native, PyError, PyObject, tuple, type Value } from '../values.js';
import { fileNotFound, type Host, pathOf } from './host.js';
import { shellFunctions } from './processes.js';

const NAMES = { sep: '/', curdir: '.', pardir: '..' };

export function joinPaths(parts: Value[]): string {
  return parts
    .map(asText)
    .reduce((path, part) => (isAbsolute(part) || !path ? part : `${path.replace(/\/$/, '')}/${part}`), '');
}

function splitPath(path: Value | undefined): [string, string] {
  const text = asText(path);
  const cut = text.lastIndexOf('/') + 1;
  return [text.slice(0, cut).replace(/(?<=.)\/$/, ''), text.slice(cut)];
}

function pathModule(host: Host): PyObject {
  const { workspace } = host.session;
  const absolute = native('path', (path) => withSlashes(pathOf(host, path)));
  return new PyObject('os.path', {
    ...NAMES,
    join: joinPaths,
    abspath: absolute,
    realpath: absolute,
    exists: native('path', (path) => path !== '' && workspace.exists(pathOf(host, path))),
    isfile: native('path', (path) => workspace.isFile(pathOf(host, path))),
    isdir: native('path', (path) => path !== '' && workspace.isFolder(pathOf(host, path))),
    isabs: native('path', (path) => isAbsolute(asText(path))),
    split: native('path', (path) => tuple(splitPath(path))),
    dirname: native('path', (path) => splitPath(path)[0]),
    basename: native('path', (path) => splitPath(path)[1]),
    splitext: native('path', (path) => {
      const ending = posix.extname(asText(path));
      return tuple([asText(path).slice(0, asText(path).length - ending.length), ending]);
    }),
    normpath: native('path', (path) => posix.normalize(asText(path)).replace(/(?<=.)\/$/, '')),
    relpath: native(
      'path start',
      (path, start = '.') => withSlashes(relative(pathOf(host, start), pathOf(host, path))) || '.',
    ),
    expanduser: native('path', (path) => asText(path).replace(/^~(?=\/|$)/, () => withSlashes(homedir()))),
    getsize: native('path', (path) => BigInt(workspace.read(existing(host, path)).length)),
    getmtime: native('path', (path) => (workspace.stat(existing(host, path))?.mtimeMs ?? Date.now()) / 1000),
  });
}

function existing(host: Host, path: Value | undefined): string {
  if (!host.session.workspace.exists(pathOf(host, path))) throw fileNotFound(asText(path));
  return pathOf(host, path);
}

function environment({ session: { workspace } }: Host): PyObject {
  const set = (name: Value | undefined, value: Value | undefined) => {
    workspace.env[asText(name)] = asText(value);
  };
  const all = (): Dict => {
    workspace.markVolatile();
    return new Map(Object.entries(workspace.env).map(([name, value]) => [name, value ?? '']));
  };
  return new PyObject('os.environ', {
    get: native('key default', (name, fallback) => workspace.variable(asText(name)) ?? fallback),
    has_key: native('key', (name) => workspace.variable(asText(name)) !== undefined),
    __contains__: ([name]) => workspace.variable(asText(name)) !== undefined,
    __getitem__: ([name = null]) => {
      const value = workspace.variable(asText(name));
      if (value === undefined) throw keyError(name);
      return value;
    },
    __setitem__: native('key value', set),
    __iter__: () => [...all().keys()],
    keys: () => [...all().keys()],
    items: () => [...all()].map(tuple),
    copy: all,
    setdefault: native('key default', (name, value) => {
      set(name, workspace.variable(asText(name)) ?? value);
      return workspace.variable(asText(name));
    }),
    update: native('other', (other = null) => void itemsOf(other).map((name) => set(name, getItem(other, name)))),
  });
}

/** Lazy, since a script may prune each list of folders before the walk goes into them. */
function* walk(host: Host, top: string): Generator<Value, undefined> {
  if (!host.session.workspace.isFolder(pathOf(host, top))) return;
  const entries = host.session.workspace.list(pathOf(host, top));
  const names = (isFolder: boolean) => entries.filter((entry) => entry.isFolder === isFolder).map(({ name }) => name);
  const folders = names(true);
  yield tuple([top, folders, names(false)]);
  for (const name of folders) yield* walk(host, joinPaths([top, name]));
}

export function osModule(host: Host): PyObject {
  const { workspace } = host.session;
  const environ = environment(host);
  const makeFolder = native('name mode exist_ok', (path, _mode, mayExist) => {
    if (!workspace.exists(pathOf(host, path))) return workspace.makeFolder(pathOf(host, path));
    if (!isTrue(mayExist)) throw new PyError(['FileExistsError', 'OSError'], `File exists: '${path}'`, { errno: 17n });
  });
  const remove = native('path', (path) => workspace.remove(existing(host, path)));
  return new PyObject('os', {
    ...shellFunctions(host),
    ...NAMES,
    name: 'posix',
    linesep: '\n',
    pathsep: process.platform === 'win32' ? ';' : ':',
    devnull: '/dev/null',
    path: pathModule(host),
    environ,
    getenv: environ.get('get') ?? null,
    getcwd: native('', () => withSlashes(host.cwd)),
    chdir: native('path', (path) => {
      host.cwd = existing(host, path);
    }),
    listdir: native('path', (path = '.') => workspace.list(existing(host, path)).map(({ name }) => name)),
    walk: native('top', (top) => new Lazy(walk(host, asText(top)))),
    mkdir: makeFolder,
    makedirs: makeFolder,
    remove,
    unlink: remove,
  });
}

export function globModule(host: Host): PyObject {
  const glob = native('pathname recursive', (given, recursive) => {
    const pattern = asText(given);
    if (pattern.endsWith('/')) throw unsupported('a glob that ends in "/"');
    const flat = isTrue(recursive) ? pattern : pattern.replaceAll('**', '*');
    const found = globPaths(host.session.workspace, host.cwd, flat, { folders: true, exclude: ['**/.*'] });
    const lead = /^(\.\/)*/.exec(pattern)?.[0];
    return found.map((path) => withSlashes(isAbsolute(pattern) ? path : lead + relative(host.cwd, path)));
  });
  return new PyObject('glob', { glob, iglob: glob });
}
