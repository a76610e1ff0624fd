import { unsupported } from '../script/limits.js';
import { ExceptionClass, Raised } from './builtins.js';
import { PyClass } from './classes.js';
import { assign, call, evaluate } from './expressions.js';
import { extend, findAttribute } from './methods.js';
import { binary, deleteItem } from './operators.js';
import { currentPlace, type Scope } from './scope.js';
import type { Expression, Of, Statement } from './syntax.js';
import { callValue, isList, isTrue, itemsOf, Lazy, Opaque, PyError, PyObject, typeName, type Value } from './values.js';

/** How a block ended, if not by reaching its end. */
type Exit = { kind: 'break' | 'continue' | 'return'; value: Value } | undefined;

function loop(
  { body, otherwise }: { body: Statement[]; otherwise: Statement[] },
  scope: Scope,
  advance: () => boolean,
): Exit {
  while (advance()) {
    const exit = runBlock(body, scope);
    if (exit?.kind === 'break') return undefined;
    if (exit?.kind === 'return') return exit;
  }
  return runBlock(otherwise, scope);
}

function forLoop(node: Of<Statement, 'for'>, scope: Scope): Exit {
  const source = evaluate(node.items, scope);
  // A list is walked as it changes, as Python does.
  const items = source instanceof Lazy ? source.items : (Array.isArray(source) ? source : itemsOf(source)).values();
  return loop(node, scope, () => {
    const next = items.next();
    if (!next.done) assign(node.target, next.value, scope);
    return !next.done;
  });
}

function catches(type: Value, error: PyError): boolean {
  if (Array.isArray(type)) return type.some((one) => catches(one, error));
  return type instanceof ExceptionClass && type.catches(error);
}

function tryAndHandle(node: Of<Statement, 'try'>, scope: Scope): Exit {
  let exit: Exit;
  try {
    exit = runBlock(node.body, scope);
  } catch (error) {
    if (!(error instanceof PyError)) throw error;
    error.where ??= currentPlace(scope.runtime);
    const handler = node.handlers.find(({ type }) => !type || catches(evaluate(type, scope), error));
    if (!handler) throw error;
    if (handler.name) scope.set(handler.name, new Raised(error));
    scope.runtime.handling = error;
    return runBlock(handler.body, scope);
  }
  return exit ?? runBlock(node.otherwise, scope);
}

/** `finally` runs after Python's own exceptions. Any other ends the evaluation where it stands. */
function tryStatement(node: Of<Statement, 'try'>, scope: Scope): Exit {
  let exit: Exit;
  try {
    exit = tryAndHandle(node, scope);
  } catch (error) {
    if (!(error instanceof PyError)) throw error;
    error.where ??= currentPlace(scope.runtime);
    const overriding = runBlock(node.cleanup, scope);
    if (overriding) return overriding;
    throw error;
  }
  return runBlock(node.cleanup, scope) ?? exit;
}

function raise(value: Expression | undefined, scope: Scope): never {
  const given = value && evaluate(value, scope);
  const raised = given instanceof ExceptionClass ? callValue(given, []) : given;
  throw (raised instanceof Raised ? raised.error : !value && scope.runtime.handling) || unsupported('this "raise"');
}

function importNames({ from, names }: Of<Statement, 'import'>, scope: Scope): void {
  const load = (name: string) => scope.runtime.importModule(name, scope.source);
  for (const { name, alias } of names) {
    if (from === undefined) {
      const [top = name] = name.split('.');
      const module = load(name);
      scope.set(alias ?? top, alias ? module : load(top));
    } else if (name === '*') {
      const module = load(from);
      for (const [key, value] of module instanceof PyObject ? module.attributes : []) scope.set(key, value);
    } else {
      const value = findAttribute(load(from), name);
      scope.set(alias ?? name, value === undefined ? load(`${from}.${name}`) : value);
    }
  }
}

function defineClass({ name, bases, body }: Of<Statement, 'class'>, scope: Scope): Value {
  const [base, ...others] = bases.map(({ value }) => evaluate(value, scope));
  if (base instanceof ExceptionClass) return new ExceptionClass([name, ...base.types]);
  if (others.length === 0 && (base === undefined || base instanceof PyClass)) {
    const members = scope.classBody();
    runBlock(body, members);
    return new PyClass(name, Object.fromEntries(members.variables), base);
  }
  // Most other classes declare extra waf commands, which matter only if they replace one that a build runs.
  const values = body.flatMap((line) =>
    line.kind === 'assign' && line.value.kind === 'constant' ? [line.value.value] : [],
  );
  if (values.includes('build') || values.includes('configure')) throw unsupported(`the class ${name}`);
  return new Opaque(name);
}

function update({ target, operator, value }: Of<Statement, 'update'>, scope: Scope): void {
  const [current, change] = [evaluate(target, scope), evaluate(value, scope)];
  const growsInPlace = operator === '+' && isList(current);
  if (growsInPlace) extend(current, change);
  assign(target, growsInPlace ? current : binary(operator, current, change), scope);
}

function remove(target: Expression, scope: Scope): void {
  if (target.kind === 'collection') for (const item of target.items) remove(item, scope);
  else if (target.kind === 'name') scope.variables.delete(target.name);
  else if (target.kind === 'index') deleteItem(evaluate(target.owner, scope), evaluate(target.index, scope));
  else if (target.kind === 'slice') assign(target, [], scope);
  else throw unsupported('this "del"');
}

/** The only resources are files, whose writes take effect at once, so there is nothing to do on leaving. */
function withStatement({ resource, target, body }: Of<Statement, 'with'>, scope: Scope): Exit {
  const value = evaluate(resource, scope);
  const entered = value instanceof PyObject ? value.special('__enter__') : undefined;
  if (entered === undefined) throw unsupported(`"with" on ${typeName(value)}`);
  if (target) assign(target, entered, scope);
  return runBlock(body, scope);
}

function runSimple(node: Statement, scope: Scope): void {
  if (node.kind === 'expression') {
    if (node.value.kind === 'call') call(node.value, scope, true);
    else evaluate(node.value, scope);
  } else if (node.kind === 'assign') {
    const value = evaluate(node.value, scope);
    for (const target of node.targets) assign(target, value, scope);
  } else if (node.kind === 'update') update(node, scope);
  else if (node.kind === 'delete') remove(node.target, scope);
  else if (node.kind === 'import') importNames(node, scope);
  else if (node.kind === 'class') scope.set(node.name, defineClass(node, scope));
  else if (node.kind === 'raise') raise(node.value, scope);
  else if (node.kind === 'global' || node.kind === 'nonlocal') {
    for (const name of node.names) scope.declare(name, node.kind);
  }
}

function run(node: Statement, scope: Scope): Exit {
  scope.visit(node);
  switch (node.kind) {
    case 'if':
      return runBlock(isTrue(evaluate(node.condition, scope)) ? node.body : node.otherwise, scope);
    case 'while':
      return loop(node, scope, () => isTrue(evaluate(node.condition, scope)));
    case 'for':
      return forLoop(node, scope);
    case 'try':
      return tryStatement(node, scope);
    case 'with':
      return withStatement(node, scope);
    case 'return':
      return { kind: 'return', value: node.value ? evaluate(node.value, scope) : null };
    case 'break':
    case 'continue':
      return { kind: node.kind, value: null };
    default:
      runSimple(node, scope);
      return undefined;
  }
}

export function runBlock(body: Statement[], scope: Scope): Exit {
  for (const statement of body) {
    const exit = run(statement, scope);
    if (exit) return exit;
  }
  return undefined;
}
