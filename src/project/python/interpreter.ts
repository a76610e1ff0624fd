import { dirname, join, resolve } from 'node:path';
import { PebbleError, type SourceLocation } from '../../errors.js';
import { withSlashes } from '../script/paths.js';
import type { Session } from '../script/session.js';
import { readSource, type Source } from '../script/source.js';
import { BUILTINS } from './builtins.js';
import type { Host } from './library/host.js';
import { hostBuiltins, LIBRARY } from './library/modules.js';
import { parsePython } from './parse.js';
import { currentPlace, type Runtime, Scope } from './scope.js';
import { runBlock } from './statements.js';
import { asText, Opaque, type PyError, PyObject, type Value } from './values.js';

/** Runs Python files: the wscript, and the project's own modules that it imports. */
export class Interpreter implements Host {
  cwd: string;
  readonly modulePath: Value[];
  /** Modules by their dotted names. More can be added before a file is run. */
  readonly modules = new Map<string, Value>();
  private readonly runtime: Runtime;

  constructor(readonly session: Session) {
    this.cwd = session.root;
    this.modulePath = [withSlashes(session.root)];
    this.runtime = {
      builtins: new Map(Object.entries({ ...BUILTINS, ...hostBuiltins(this) })),
      importModule: (name, importer) => this.importModule(name, [dirname(importer.file)]),
      runBody: (body, scope) => {
        const { position } = this.runtime;
        const value = runBlock(body, scope)?.value ?? null;
        this.runtime.position = position;
        return value;
      },
      position: { source: { file: session.manifest.file, text: '' }, at: 0 },
      discardsResult: false,
      depth: 0,
    };
  }

  where(): SourceLocation {
    return currentPlace(this.runtime);
  }

  discardsResult(): boolean {
    return this.runtime.discardsResult;
  }

  /** Gives a function that makes this statement the current one again, for work that is done later on its behalf. */
  bookmark(): () => void {
    const { position } = this.runtime;
    return () => {
      this.runtime.position = position;
    };
  }

  runFile(file: string, name: string): PyObject {
    const source: Source = readSource(this.session.workspace, file);
    const module = new PyObject(name, { __name__: name, __file__: withSlashes(file) });
    this.modules.set(name, module);
    this.runtime.runBody(parsePython(source), new Scope(this.runtime, source, module.attributes));
    return module;
  }

  private ownModule(name: string, folders: readonly string[]): Value | undefined {
    const { workspace } = this.session;
    for (const folder of [...folders, ...this.modulePath.map((path) => resolve(this.cwd, asText(path)))]) {
      const base = join(folder, ...name.split('.'));
      const file = [`${base}.py`, join(base, '__init__.py')].find((path) => workspace.isFile(path));
      if (file) return this.runFile(file, name);
      if (!name.includes('.') && workspace.isFolder(base)) return new PyObject(name);
    }
    return undefined;
  }

  /** A module that is neither provided nor in the project stops the script only if it is used. */
  importModule(name: string, folders: readonly string[]): Value {
    const known = this.modules.get(name);
    if (known !== undefined) return known;
    const cut = name.lastIndexOf('.');
    const parent = cut > 0 ? this.importModule(name.slice(0, cut), folders) : undefined;
    const provided = Object.hasOwn(LIBRARY, name) ? LIBRARY[name]?.(this) : undefined;
    const member = parent instanceof PyObject ? parent.attributes.get(name.slice(cut + 1)) : undefined;
    const module = provided ?? member ?? this.ownModule(name, folders) ?? new Opaque(name);
    if (parent instanceof PyObject) parent.attributes.set(name.slice(cut + 1), module);
    this.modules.set(name, module);
    return module;
  }

  /** An exception that the script did not catch, as an error for the user. */
  explain({ types: [type], message, where = this.where() }: PyError): PebbleError {
    const isDeliberate = type === 'ConfigurationError' || type === 'SystemExit';
    const text = isDeliberate ? `The build script stopped the build: ${message.trim()}` : `${type}: ${message}`;
    return new PebbleError(text, { where, hint: isDeliberate ? undefined : 'Mend this line, or what it depends on.' });
  }
}
