import { type AnyNode, type Identifier, type Program, parse } from 'acorn';
import { analyze } from 'eslint-scope';
import type { SourceLocation } from '../../errors.js';
import { placeIn, type Script } from './script.js';
import { walk } from './walk.js';

/** A parsed script, for the checks that look at what it uses. */
export interface ScriptSurvey {
  /** Every node, in source order. */
  nodes: readonly AnyNode[];
  /** Uses of names that the script does not declare. */
  globals: ReadonlySet<AnyNode>;
  parentOf(node: AnyNode): AnyNode | undefined;
  placeOf(node: AnyNode): SourceLocation;
}

function undeclared(program: Program, nodes: readonly AnyNode[]): Identifier[] {
  const isModule = program.body.some(({ type }) => /^(Import|Export)/.test(type));
  const options = { ecmaVersion: 2022, sourceType: isModule ? 'module' : 'commonjs', ignoreEval: true } as const;
  const scopes = analyze(program as never, options as never);
  // In a sloppy script, a function declared in a block is seen outside it too.
  const functions = new Set(nodes.map((node) => node.type === 'FunctionDeclaration' && node.id?.name));
  const through = scopes.globalScope?.through.map(({ identifier }) => identifier as unknown as Identifier) ?? [];
  return through.filter(({ name }) => !functions.has(name));
}

/** Undefined for syntax that is too new for the parser: such a script is bundled, but not checked. */
export function surveyScript(script: Script): ScriptSurvey | undefined {
  try {
    const program = parse(script.code, {
      ecmaVersion: 'latest',
      allowImportExportEverywhere: true,
      allowReturnOutsideFunction: true,
      locations: true,
      ranges: true,
    });
    const parents = new Map<AnyNode, AnyNode | undefined>();
    walk(program, (node, parent) => parents.set(node, parent));
    const nodes = [...parents.keys()];
    return {
      nodes,
      globals: new Set(undeclared(program, nodes)),
      parentOf: (node) => parents.get(node),
      placeOf: ({ loc }) => placeIn(script, loc?.start.line ?? 1, loc?.start.column ?? 0),
    };
  } catch (error) {
    if (error instanceof SyntaxError || error instanceof RangeError) return undefined;
    throw error;
  }
}

/** The name after the dot of `object.name`. */
export function propertyName(node: AnyNode | undefined): string | undefined {
  const isDotted = node?.type === 'MemberExpression' && !node.computed && node.property.type === 'Identifier';
  return isDotted ? (node.property as Identifier).name : undefined;
}

export function isAssigned(node: AnyNode, { parentOf }: ScriptSurvey): boolean {
  const parent = parentOf(node);
  if (parent?.type === 'AssignmentExpression') return parent.left === node && parent.operator === '=';
  return (parent?.type === 'ForInStatement' || parent?.type === 'ForOfStatement') && parent.left === node;
}

export function isTypeofOperand(node: AnyNode, { parentOf }: ScriptSurvey): boolean {
  const parent = parentOf(node);
  return parent?.type === 'UnaryExpression' && parent.operator === 'typeof';
}
