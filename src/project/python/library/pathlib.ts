import { posix, relative } from 'node:path';
import { globPaths } from '../../glob.js';
import { withSlashes } from '../../script/paths.js';
import { type Attributes, asText, native, PyObject, tuple, type Value } from '../values.js';
import { readFile } from './files.js';
import { type Host, pathOf } from './host.js';
import { joinPaths } from './os.js';

function pathObject(host: Host, parts: Value[]): PyObject {
  const path = posix.normalize(joinPaths(parts) || '.').replace(/(?<=.)\/$/, '');
  return new Path(host, path);
}

class Path extends PyObject {
  constructor(
    private readonly host: Host,
    private readonly path: string,
  ) {
    super('Path', {
      __fspath__: () => path,
      __str__: () => path,
      __truediv__: (parts) => pathObject(host, [path, ...parts]),
    });
  }

  override get(name: string): Value | undefined {
    const members = { ...this.naming(), ...this.onDisk() };
    return Object.hasOwn(members, name) ? members[name] : super.get(name);
  }

  private naming(): Attributes {
    const { host, path } = this;
    const { dir, base, name, ext } = posix.parse(path);
    const absolute = native('', () => pathObject(host, [withSlashes(pathOf(host, path))]));
    return {
      name: base,
      stem: name,
      suffix: ext,
      parts: tuple(path.match(/^\/|[^/]+/g) ?? []),
      parent: pathObject(host, [dir]),
      resolve: absolute,
      absolute,
      as_posix: native('', () => path),
      joinpath: (parts) => pathObject(host, [path, ...parts]),
      with_suffix: native('suffix', (suffix) => pathObject(host, [dir, name + asText(suffix)])),
      relative_to: native('other', (other) => pathObject(host, [posix.relative(asText(other), path)])),
    };
  }

  private onDisk(): Attributes {
    const { host, path } = this;
    const { workspace } = host.session;
    const full = pathOf(host, path);
    const matching = (pattern: string) =>
      globPaths(workspace, full, pattern, { folders: true }).map((found) =>
        pathObject(host, [path, withSlashes(relative(full, found))]),
      );
    return {
      exists: native('', () => workspace.exists(full)),
      is_file: native('', () => workspace.isFile(full)),
      is_dir: native('', () => workspace.isFolder(full)),
      iterdir: native('', () => matching('*')),
      glob: native('pattern', (pattern) => matching(asText(pattern))),
      rglob: native('pattern', (pattern) => matching(`**/${asText(pattern)}`)),
      mkdir: native('mode parents exist_ok', () => workspace.makeFolder(full)),
      read_text: native('encoding', () => readFile(host, full)),
      write_text: native('data encoding', (text) => workspace.write(full, asText(text), host.where())),
    };
  }
}

export function pathlibModule(host: Host): PyObject {
  return new PyObject('pathlib', { Path: (parts) => pathObject(host, parts) });
}
