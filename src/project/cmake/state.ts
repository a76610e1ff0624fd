import { resolve } from 'node:path';
import type { SourceLocation } from '../../errors.js';
import { ScriptStop, spend, spendOnText, unsupported } from '../script/limits.js';
import type { Session } from '../script/session.js';
import { placeIn } from '../script/source.js';
import { Description } from './description.js';
import type { Invocation } from './parse.js';
import { plainText } from './path-values.js';

export type Command = (args: string[], state: State) => void;

/** Real CMake or the SDK would have given these a value, so reading them as empty would be a guess. */
const PROVIDED_ELSEWHERE =
  /^(CMAKE_(?!MATCH_|.*FLAGS|.*_PATH$|C_STANDARD|C_EXTENSIONS|PROJECT_VERSION)|PEBBLE_(SDK_ROOT|[a-z]+_))/;

export function splitList(text: string | undefined): string[] {
  spendOnText(text?.length ?? 0);
  const items = text ? text.split(/(?<!\\);/) : [];
  spend(items.length / 4);
  return items.map((item) => item.replaceAll('\\;', ';'));
}

export function joinList(items: readonly string[]): string {
  return items.map((item) => item.replaceAll(';', '\\;')).join(';');
}

export function isFalseConstant(text: string): boolean {
  return /^(|0|off|no|false|n|ignore)$/i.test(text) || /(^|-)NOTFOUND$/.test(text);
}

export function misuse(usage: string): ScriptStop {
  return new ScriptStop("This command's arguments are wrong.", `Write ${usage}.`);
}

/** Sorts arguments under the keyword that each follows. Those before any keyword are under ''. */
export function byKeyword(args: readonly string[], keywords: string): Map<string, string[]> {
  const known = keywords.split(/\s+/);
  const groups = new Map<string, string[]>([['', []]]);
  let current = '';
  for (const arg of args) {
    if (known.includes(arg)) current = arg;
    else groups.get(current)?.push(arg);
    groups.set(current, groups.get(current) ?? []);
  }
  return groups;
}

/** The variables, and all that the commands so far have described. */
export class State {
  /** A function's variables start as a copy of its caller's. The last is the current scope. */
  readonly scopes = [new Map<string, string>()];
  readonly cache = new Map<string, string>();
  readonly description = new Description();
  current?: Invocation;

  constructor(readonly session: Session) {}

  get where(): SourceLocation {
    return this.current
      ? placeIn(this.current.source, this.current.at)
      : { file: resolve(this.session.root, 'CMakeLists.txt') };
  }

  get(name: string): string | undefined {
    return this.scopes.at(-1)?.get(name) ?? this.cache.get(name);
  }

  /** The value of `${name}`. */
  read(name: string): string {
    const value = this.get(name);
    if (value === undefined && PROVIDED_ELSEWHERE.test(name)) throw unsupported(`the variable ${name}`);
    return value ?? '';
  }

  list(name: string): string[] {
    return splitList(this.get(name));
  }

  isOn(name: string): boolean {
    return !isFalseConstant(this.get(name) ?? '');
  }

  set(name: string, value: string | undefined, scope = this.scopes.at(-1)): void {
    spendOnText(value?.length ?? 0);
    if (value === undefined) scope?.delete(name);
    else scope?.set(name, value);
  }

  inNewScope<T>(run: () => T): T {
    spend(this.scopes.at(-1)?.size);
    this.scopes.push(new Map(this.scopes.at(-1)));
    const result = run();
    this.scopes.pop();
    return result;
  }

  inSource(path: string): string {
    return plainText(resolve(this.read('CMAKE_CURRENT_SOURCE_DIR'), path));
  }

  /** The paths in arguments that may each be a list. */
  sourcePaths(args: readonly string[] = []): string[] {
    return splitList(args.join(';'))
      .filter(Boolean)
      .map((path) => this.inSource(path));
  }

  inBuild(path: string): string {
    return plainText(resolve(this.read('CMAKE_CURRENT_BINARY_DIR'), path));
  }
}
