import { MAX_DEPTH, spendOnText, tooDeep, unsupported } from '../script/limits.js';
import { convert, formatValue, str } from './format.js';
import { extend, getAttribute, setAttribute, updateDict } from './methods.js';
import { binary, getItem, getSlice, holds, setItem, sliceRange, unary } from './operators.js';
import type { Scope } from './scope.js';
import type { Clause, Collection, Expression, Of } from './syntax.js';
import {
  asKey,
  asText,
  type Callable,
  callValue,
  isList,
  isTrue,
  itemsOf,
  NO_KEYWORDS,
  tuple,
  typeError,
  type Value,
  valueError,
} from './values.js';

function unpack(targets: Expression[], value: Value, scope: Scope): void {
  const items = itemsOf(value);
  const starred = targets.findIndex((target) => target.kind === 'spread');
  if (starred >= 0) items.splice(starred, 0, items.splice(starred, items.length - targets.length + 1));
  if (items.length !== targets.length) throw valueError(`expected ${targets.length} values to unpack`);
  for (const [at, target] of targets.entries()) {
    assign(target.kind === 'spread' ? target.value : target, items[at] ?? null, scope);
  }
}

function boundsOf({ bounds }: Of<Expression, 'slice'>, scope: Scope): Value[] {
  return bounds.map((bound) => (bound ? evaluate(bound, scope) : null));
}

function assignSlice(target: Of<Expression, 'slice'>, value: Value, scope: Scope): void {
  const list = evaluate(target.owner, scope);
  if (!isList(list) || target.bounds[2]) throw unsupported('an assignment to this slice');
  const [start, stop] = sliceRange(list.length, boundsOf(target, scope));
  const items = itemsOf(value);
  extend(list, [...items, ...list.splice(start).slice(Math.max(0, stop - start))]);
}

export function assign(target: Expression, value: Value, scope: Scope): void {
  if (target.kind === 'name') scope.set(target.name, value);
  else if (target.kind === 'attribute') setAttribute(evaluate(target.owner, scope), target.name, value);
  else if (target.kind === 'index') setItem(evaluate(target.owner, scope), evaluate(target.index, scope), value);
  else if (target.kind === 'slice') assignSlice(target, value, scope);
  else if (target.kind === 'collection') unpack(target.items, value, scope);
  else throw unsupported('an assignment to this');
}

function collect(type: Collection, items: Value[]): Value {
  if (type === 'dict') return updateDict(new Map(), items, NO_KEYWORDS);
  if (type === 'set') return new Set(items.map(asKey));
  return type === 'tuple' ? tuple(items) : items;
}

function collection({ type, items }: Of<Expression, 'collection'>, scope: Scope): Value {
  const values = items.flatMap((item): Value[] => {
    if (item.kind !== 'spread') return [evaluate(item, scope)];
    const spread = evaluate(item.value, scope);
    return type === 'dict' ? [...updateDict(new Map(), spread, NO_KEYWORDS)] : itemsOf(spread);
  });
  return collect(type, values);
}

function generate(item: Expression, [clause, ...inner]: Clause[], scope: Scope): Value[] {
  if (!clause) return [evaluate(item, scope)];
  return itemsOf(evaluate(clause.items, scope)).flatMap((value) => {
    assign(clause.target, value, scope);
    return clause.conditions.every((test) => isTrue(evaluate(test, scope))) ? generate(item, inner, scope) : [];
  });
}

function makeFunction({ name, parameters, body }: Of<Expression, 'function'>, outer: Scope): Callable {
  const { runtime } = outer;
  const fallbacks = parameters.map(({ fallback }) => fallback && evaluate(fallback, outer));
  const callable: Callable = (args, keywords) => {
    const [queue, named, scope] = [[...args], new Map(keywords), outer.child()];
    for (const [at, { name: parameter, kind }] of parameters.entries()) {
      let value = fallbacks[at];
      if (kind === '*') value = tuple(queue.splice(0));
      else if (kind === '**') value = new Map<Value, Value>(named);
      else if (kind === 'plain' && queue.length > 0) value = queue.shift();
      else if (named.has(parameter)) value = named.get(parameter);
      if (value === undefined) throw typeError(`${name}() is missing the argument '${parameter}'`);
      if (kind === '**') named.clear();
      named.delete(parameter);
      scope.set(parameter, value);
    }
    if (queue.length > 0 || named.size > 0) throw typeError(`${name}() got an argument that it does not take`);
    if (runtime.depth >= MAX_DEPTH) throw tooDeep();
    runtime.depth++;
    try {
      return runtime.runBody(body, scope);
    } finally {
      runtime.depth--;
    }
  };
  return Object.defineProperty(callable, 'name', { value: name });
}

export function call(node: Of<Expression, 'call'>, scope: Scope, discardsResult = false): Value {
  const callee = evaluate(node.callee, scope);
  const args: Value[] = [];
  const keywords = new Map<string, Value>();
  for (const { name, value: expression } of node.args) {
    const value = evaluate(expression, scope);
    if (name === '*') extend(args, value);
    else if (name === '**') for (const key of itemsOf(value)) keywords.set(asText(key), getItem(value, key));
    else if (name) keywords.set(name, value);
    else args.push(value);
  }
  scope.visit(node);
  scope.runtime.discardsResult = discardsResult;
  return callValue(callee, args, keywords);
}

function operate(node: Of<Expression, 'binary'>, scope: Scope): Value {
  const left = evaluate(node.left, scope);
  if (node.operator === 'and') return isTrue(left) ? evaluate(node.right, scope) : left;
  if (node.operator === 'or') return isTrue(left) ? left : evaluate(node.right, scope);
  const right = evaluate(node.right, scope);
  scope.visit(node);
  return binary(node.operator, left, right);
}

function compareChain({ first, rest }: Of<Expression, 'compare'>, scope: Scope): boolean {
  let left = evaluate(first, scope);
  for (const { operator, value } of rest) {
    const right = evaluate(value, scope);
    if (!holds(operator, left, right)) return false;
    left = right;
  }
  return true;
}

export function evaluate(node: Expression, scope: Scope): Value {
  scope.visit(node);
  switch (node.kind) {
    case 'constant':
      return node.value;
    case 'name': {
      const value = scope.get(node.name);
      if (value === undefined) throw unsupported(`the unknown name "${node.name}"`);
      return value;
    }
    case 'joined': {
      const parts = node.parts.map((part) => str(evaluate(part, scope)));
      for (const part of parts) spendOnText(part.length);
      return parts.join('');
    }
    case 'formatted':
      return formatValue(convert(evaluate(node.value, scope), node.conversion), str(evaluate(node.spec, scope)));
    case 'collection':
      return collection(node, scope);
    case 'comprehension':
      return collect(node.type, generate(node.item, node.clauses, scope.child()));
    case 'attribute': {
      const owner = evaluate(node.owner, scope);
      scope.visit(node);
      return getAttribute(owner, node.name);
    }
    case 'index':
      return getItem(evaluate(node.owner, scope), evaluate(node.index, scope));
    case 'slice':
      return getSlice(evaluate(node.owner, scope), boundsOf(node, scope));
    case 'call':
      return call(node, scope);
    case 'unary':
      return unary(node.operator, evaluate(node.value, scope));
    case 'binary':
      return operate(node, scope);
    case 'compare':
      return compareChain(node, scope);
    case 'choice':
      return evaluate(isTrue(evaluate(node.condition, scope)) ? node.whenTrue : node.whenFalse, scope);
    case 'named':
      scope.set(node.name, evaluate(node.value, scope));
      return scope.get(node.name) ?? null;
    case 'function':
      return makeFunction(node, scope);
    case 'spread':
      throw unsupported('a * in this place');
    case 'unsupported':
      throw unsupported(node.what);
  }
}
