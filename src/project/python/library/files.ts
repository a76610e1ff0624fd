import { isUtf8 } from 'node:buffer';
import { spendOnText, unsupported } from '../../script/limits.js';
import type { Draft } from '../../script/workspace.js';
import { splitLines } from '../methods.js';
import { asText, type Callable, ignored, itemsOf, native, PyObject, type Value } from '../values.js';
import { fileNotFound, type Host, pathOf } from './host.js';

/** The content of a file that is not text. It can be counted, looped over, encoded and written. */
class Binary extends PyObject {
  constructor(readonly bytes: Buffer) {
    super('bytes', {
      __iter__: () => [...bytes].map(BigInt),
      __str__: () => {
        throw unsupported('bytes as text');
      },
    });
  }
}

export function bytesOf(value: Value | undefined): Buffer {
  const bytes = value instanceof Binary ? value.bytes : Buffer.from(asText(value));
  spendOnText(bytes.length);
  return bytes;
}

/** Something that a script, or one of its commands, can write to. */
export class Writable extends PyObject {
  constructor(readonly add: (parts: Draft['parts']) => void) {
    super('file');
    const write = (content: Value | undefined) => add([{ bytes: bytesOf(content) }]);
    this.define({
      write: native('text', write),
      writelines: native('lines', (lines) => write(itemsOf(lines).map(asText).join(''))),
      flush: ignored,
      close: ignored,
      __enter__: () => this,
    });
  }
}

export function terminal({ session }: Host): Writable {
  return new Writable((parts) => session.print(parts.map(({ bytes }) => bytes).join('')));
}

export function readable(text: string): PyObject {
  const lines = splitLines(text);
  const rest = native('', () => lines.splice(0));
  const file: PyObject = new PyObject('file', {
    read: native('', () => lines.splice(0).join('')),
    readline: native('', () => lines.shift() ?? ''),
    readlines: rest,
    close: ignored,
    __iter__: rest,
    __enter__: () => file,
  });
  return file;
}

function readBytes({ session }: Host, path: string): Buffer {
  if (!session.workspace.isFile(path)) throw fileNotFound(path);
  session.dataFiles.add(path);
  return session.workspace.read(path);
}

export function readFile(host: Host, path: string): string {
  const bytes = readBytes(host, path);
  if (!isUtf8(bytes)) throw unsupported(`the reading of ${path}, which is not UTF-8 text`);
  return new TextDecoder().decode(bytes).replaceAll('\r\n', '\n');
}

function readableBytes(bytes: Buffer): PyObject {
  if (isUtf8(bytes)) return readable(bytes.toString());
  const file: PyObject = new PyObject('file', {
    read: native('', () => new Binary(bytes)),
    close: ignored,
    __enter__: () => file,
  });
  return file;
}

export function opener(host: Host): Callable {
  return native('file mode buffering encoding errors newline', (file, mode = 'r') => {
    const [path, kind] = [pathOf(host, file), asText(mode).replace(/[btU]/g, '')];
    if (/^(.dev.null|nul)$/.test(asText(file))) return new Writable(() => {});
    if (kind === 'r' && asText(mode).includes('b')) return readableBytes(readBytes(host, path));
    if (kind === 'r' || kind === '') return readable(readFile(host, path));
    if (!/^[wa]\+?$/.test(kind)) throw unsupported(`a file opened with the mode "${asText(mode)}"`);
    const { workspace } = host.session;
    const where = host.where();
    let draft = workspace.open(path, where, kind.startsWith('a'));
    return new Writable((parts) => {
      // A command may have put the file on disk since it was opened.
      if (workspace.drafts.get(path) !== draft) draft = workspace.open(path, where, true);
      draft.parts.push(...parts);
    });
  });
}

export function copyFile(host: Host, from: string, to: string): void {
  const { workspace } = host.session;
  if (!workspace.isFile(from)) throw fileNotFound(from);
  workspace.copy(from, to, host.where());
}
