/** An argument of a call. `name` is a keyword, or `*` or `**` for a spread. */
export interface Argument {
  name?: string;
  value: Expression;
}

export interface Parameter {
  name: string;
  kind: 'plain' | 'keyword' | '*' | '**';
  fallback?: Expression;
}

/** One `for` of a comprehension, with its `if`s. */
export interface Clause {
  target: Expression;
  items: Expression;
  conditions: Expression[];
}

export type Collection = 'list' | 'tuple' | 'set' | 'dict';

/** `at` is an offset into the source. A dict's items are pairs, or spreads. */
export type Expression = { at: number } & (
  | { kind: 'constant'; value: null | boolean | bigint | number | string }
  | { kind: 'name'; name: string }
  | { kind: 'joined'; parts: Expression[] }
  | { kind: 'formatted'; value: Expression; conversion?: string; spec: Expression }
  | { kind: 'collection'; type: Collection; items: Expression[] }
  | { kind: 'comprehension'; type: Collection; item: Expression; clauses: Clause[] }
  | { kind: 'spread'; value: Expression }
  | { kind: 'attribute'; owner: Expression; name: string }
  | { kind: 'index'; owner: Expression; index: Expression }
  | { kind: 'slice'; owner: Expression; bounds: (Expression | undefined)[] }
  | { kind: 'call'; callee: Expression; args: Argument[] }
  | { kind: 'unary'; operator: string; value: Expression }
  | { kind: 'binary'; operator: string; left: Expression; right: Expression }
  | { kind: 'compare'; first: Expression; rest: { operator: string; value: Expression }[] }
  | { kind: 'choice'; condition: Expression; whenTrue: Expression; whenFalse: Expression }
  | { kind: 'named'; name: string; value: Expression }
  | { kind: 'function'; name: string; parameters: Parameter[]; body: Statement[] }
  | { kind: 'unsupported'; what: string }
);

export interface Handler {
  type?: Expression;
  name?: string;
  body: Statement[];
}

export interface ImportedName {
  name: string;
  alias?: string;
}

export type Statement = { at: number } & (
  | { kind: 'expression'; value: Expression }
  | { kind: 'assign'; targets: Expression[]; value: Expression }
  | { kind: 'update'; target: Expression; operator: string; value: Expression }
  | { kind: 'delete'; target: Expression }
  | { kind: 'if'; condition: Expression; body: Statement[]; otherwise: Statement[] }
  | { kind: 'while'; condition: Expression; body: Statement[]; otherwise: Statement[] }
  | { kind: 'for'; target: Expression; items: Expression; body: Statement[]; otherwise: Statement[] }
  | { kind: 'try'; body: Statement[]; handlers: Handler[]; otherwise: Statement[]; cleanup: Statement[] }
  | { kind: 'with'; resource: Expression; target?: Expression; body: Statement[] }
  | { kind: 'class'; name: string; bases: Argument[]; body: Statement[] }
  | { kind: 'import'; from?: string; names: ImportedName[] }
  | { kind: 'global' | 'nonlocal'; names: string[] }
  | { kind: 'return' | 'raise'; value?: Expression }
  | { kind: 'pass' | 'break' | 'continue' }
);

export type Of<Node extends { kind: string }, Kind> = Node & { kind: Kind };
