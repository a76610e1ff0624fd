import { basename, join, relative } from 'node:path';
import { glob } from '../../glob.js';
import { asText, type Callable, isTrue, native, PyObject } from '../values.js';
import { copyFile } from './files.js';
import { fileNotFound, type Host, pathOf } from './host.js';

export function shutilModule(host: Host): PyObject {
  const { session } = host;
  const { workspace } = session;
  const filesUnder = (folder: string) => {
    if (!workspace.isFolder(folder)) throw fileNotFound(folder);
    return glob(workspace, folder, ['**'], { exclude: [] });
  };
  const copy: Callable = native('src dst', (from, to) => {
    const [source, target] = [pathOf(host, from), pathOf(host, to)];
    copyFile(host, source, workspace.isFolder(target) ? join(target, basename(source)) : target);
    return to;
  });
  return new PyObject('shutil', {
    copy,
    copy2: copy,
    copyfile: copy,
    which: native('cmd', (name) => session.findProgram(asText(name), host.cwd)),
    copytree: native('src dst dirs_exist_ok', (from, to) => {
      const source = pathOf(host, from);
      for (const file of filesUnder(source)) copyFile(host, file, join(pathOf(host, to), relative(source, file)));
    }),
    rmtree: native('path ignore_errors', (path, isLenient) => {
      const folder = pathOf(host, path);
      if (isTrue(isLenient) && !workspace.isFolder(folder)) return;
      for (const file of filesUnder(folder)) workspace.remove(file);
    }),
  });
}
