import type { SourceLocation } from '../../errors.js';
import { spend } from '../script/limits.js';
import { placeIn, type Source } from '../script/source.js';
import type { Statement } from './syntax.js';
import type { PyError, Value } from './values.js';

/** What every scope of one evaluation shares. */
export interface Runtime {
  builtins: ReadonlyMap<string, Value>;
  importModule(name: string, importer: Source): Value;
  /** Runs a function's body and gives what it returns. */
  runBody(body: Statement[], scope: Scope): Value;
  /** What is being evaluated now. */
  position: { source: Source; at: number };
  /** Whether the call being made is a statement of its own, so that nothing reads its result. */
  discardsResult: boolean;
  /** The exception being handled, for a bare `raise`. */
  handling?: PyError;
  depth: number;
}

export function currentPlace({ position }: Runtime): SourceLocation {
  return placeIn(position.source, position.at);
}

/** The variables of a module, a function call or a comprehension. */
export class Scope {
  /** Where `global` and `nonlocal` names live. */
  private readonly homes = new Map<string, Scope>();

  constructor(
    readonly runtime: Runtime,
    readonly source: Source,
    readonly variables = new Map<string, Value>(),
    private readonly parent?: Scope,
    private readonly isClassBody = false,
  ) {}

  /** A method does not see the names of the class around it. */
  child(): Scope {
    return new Scope(this.runtime, this.source, new Map(), this.isClassBody ? this.parent : this);
  }

  classBody(): Scope {
    return new Scope(this.runtime, this.source, new Map(), this, true);
  }

  /** Counts a step, and makes it the place that errors name. */
  visit({ at }: { at: number }): void {
    this.runtime.position = { source: this.source, at };
    spend();
  }

  private owner(name: string): Scope | undefined {
    return this.homes.get(name) ?? (this.variables.has(name) ? this : this.parent?.owner(name));
  }

  private module(): Scope {
    return this.parent?.module() ?? this;
  }

  declare(name: string, kind: 'global' | 'nonlocal'): void {
    this.homes.set(name, (kind === 'nonlocal' && this.parent?.owner(name)) || this.module());
  }

  get(name: string): Value | undefined {
    return (this.owner(name)?.variables ?? this.runtime.builtins).get(name);
  }

  set(name: string, value: Value): void {
    (this.homes.get(name) ?? this).variables.set(name, value);
  }
}
