import { numberLiteral, stringLiteral } from './literals.js';
import type { Argument, Clause, Collection, Expression, Parameter } from './syntax.js';
import { Tokens, tokenize } from './tokens.js';

/** From the loosest binding to the tightest. */
const LEVELS = [['or'], ['and'], ['not'], ['=='], ['|'], ['^'], ['&'], ['<<', '>>'], ['+', '-'], ['*', '/', '//', '%']];
const [NOT, COMPARISON, BIT_OR] = [2, 3, 4];
const CONSTANTS = new Map([
  ['None', null],
  ['True', true],
  ['False', false],
]);

function startsExpression(tokens: Tokens): boolean {
  const opens = tokens.sees('(', '[', '{', '-', '+', '~', '*', '`', '...', 'not', 'lambda', 'yield');
  return opens || tokens.seesName() || ['number', 'string'].includes(tokens.peek().type);
}

function strings(tokens: Tokens): Expression {
  const { source } = tokens;
  const { at } = tokens.peek();
  const fragment = (start: number, end: number): Expression => {
    const inner = new Tokens(source, tokenize(source, start, end));
    const value = expressionList(inner);
    if (!inner.takeType('end')) throw inner.expected('"}"');
    return value;
  };
  const parts: Expression[] = [];
  while (tokens.peek().type === 'string') parts.push(stringLiteral(source, tokens.next(), fragment));
  return parts.length === 1 && parts[0] ? parts[0] : { kind: 'joined', at, parts };
}

function comprehension(tokens: Tokens, type: Collection, item: Expression): Expression {
  const clauses: Clause[] = [];
  while (tokens.take('for')) {
    const target = targetList(tokens);
    tokens.expect('in');
    const clause: Clause = { target, items: operation(tokens, 0), conditions: [] };
    while (tokens.take('if')) clause.conditions.push(operation(tokens, 0));
    clauses.push(clause);
  }
  return { kind: 'comprehension', at: item.at, type, item, clauses };
}

function element(tokens: Tokens, parse = expression): Expression {
  const { at } = tokens.peek();
  return tokens.take('*') || tokens.take('**') ? { kind: 'spread', at, value: parse(tokens) } : parse(tokens);
}

function bracketed(tokens: Tokens, closing: string, at: number): Expression {
  let type: Collection = closing === ']' ? 'list' : closing === ')' ? 'tuple' : 'set';
  if (closing === '}' && tokens.sees('}', '**')) type = 'dict';
  const item = (): Expression => {
    const key = element(tokens);
    if (closing !== '}' || !tokens.take(':')) return key;
    type = 'dict';
    return { kind: 'collection', at: key.at, type: 'tuple', items: [key, expression(tokens)] };
  };
  if (tokens.take(closing)) return { kind: 'collection', at, type, items: [] };
  const first = item();
  if (tokens.take(',')) return { kind: 'collection', at, type, items: [first, ...tokens.listUntil(closing, item)] };
  const alone: Expression = closing === ')' ? first : { kind: 'collection', at, type, items: [first] };
  const result = tokens.sees('for') ? comprehension(tokens, closing === ')' ? 'list' : type, first) : alone;
  tokens.expect(closing);
  return result;
}

function atom(tokens: Tokens): Expression {
  const { type, text, at } = tokens.peek();
  if (type === 'string') return strings(tokens);
  if (type === 'number') return numberLiteral(tokens.source, tokens.next());
  if (tokens.seesName()) {
    const value = CONSTANTS.get(tokens.next().text);
    return value === undefined ? { kind: 'name', at, name: text } : { kind: 'constant', at, value };
  }
  if (tokens.take('(')) return bracketed(tokens, ')', at);
  if (tokens.take('[')) return bracketed(tokens, ']', at);
  if (tokens.take('{')) return bracketed(tokens, '}', at);
  if (tokens.take('...')) return { kind: 'constant', at, value: null };
  if (!tokens.take('`')) throw tokens.expected('a value');
  const value = expression(tokens);
  tokens.expect('`');
  return { kind: 'call', at, callee: { kind: 'name', at, name: 'repr' }, args: [{ value }] };
}

/** The arguments of a call, after its opening bracket. */
export function callArguments(tokens: Tokens): Argument[] {
  return tokens.listUntil(')', () => {
    if (tokens.sees('*', '**')) return { name: tokens.next().text, value: expression(tokens) };
    const name = tokens.peek(1).text === '=' ? tokens.name() : undefined;
    if (name) tokens.next();
    const value = expression(tokens);
    return { name, value: tokens.sees('for') ? comprehension(tokens, 'list', value) : value };
  });
}

function subscript(tokens: Tokens, owner: Expression, at: number): Expression {
  const bounds: (Expression | undefined)[] = [];
  do bounds.push(tokens.sees(':', ']') ? undefined : expressionList(tokens));
  while (tokens.take(':'));
  const [index] = bounds;
  if (bounds.length === 1 && !index) throw tokens.expected('an index');
  tokens.expect(']');
  return bounds.length === 1 && index ? { kind: 'index', at, owner, index } : { kind: 'slice', at, owner, bounds };
}

function primary(tokens: Tokens): Expression {
  for (let value = atom(tokens); ; ) {
    const { at } = tokens.peek();
    if (tokens.take('.')) value = { kind: 'attribute', at: at + 1, owner: value, name: tokens.name() };
    else if (tokens.take('(')) value = { kind: 'call', at: value.at, callee: value, args: callArguments(tokens) };
    else if (tokens.take('[')) value = subscript(tokens, value, at);
    else return value;
  }
}

function factor(tokens: Tokens): Expression {
  const { at } = tokens.peek();
  const operand = () => tokens.nested(() => factor(tokens));
  if (tokens.sees('-', '+', '~')) return { kind: 'unary', at, operator: tokens.next().text, value: operand() };
  const left = primary(tokens);
  return tokens.take('**') ? { kind: 'binary', at, operator: '**', left, right: operand() } : left;
}

function comparisonOperator(tokens: Tokens): string | undefined {
  if (tokens.take('is')) return tokens.take('not') ? 'is not' : 'is';
  if (tokens.sees('not') && tokens.peek(1).text === 'in') return `${tokens.next().text} ${tokens.next().text}`;
  return tokens.sees('<', '>', '<=', '>=', '==', '!=', '<>', 'in') ? tokens.next().text : undefined;
}

function comparison(tokens: Tokens): Expression {
  const first = operation(tokens, BIT_OR);
  const rest = [];
  for (let operator = comparisonOperator(tokens); operator; operator = comparisonOperator(tokens)) {
    rest.push({ operator, value: operation(tokens, BIT_OR) });
  }
  return rest.length > 0 ? { kind: 'compare', at: first.at, first, rest } : first;
}

function operation(tokens: Tokens, level: number): Expression {
  const operators = LEVELS[level];
  if (!operators) return factor(tokens);
  if (level === COMPARISON) return comparison(tokens);
  const { at } = tokens.peek();
  if (level === NOT) {
    if (!tokens.take('not')) return comparison(tokens);
    return { kind: 'unary', at, operator: 'not', value: tokens.nested(() => operation(tokens, NOT)) };
  }
  let left = operation(tokens, level + 1);
  while (tokens.sees(...operators)) {
    const { text: operator, at } = tokens.next();
    left = { kind: 'binary', at, operator, left, right: operation(tokens, level + 1) };
  }
  return left;
}

/** The parameters of a `def` (up to its bracket) or of a `lambda` (up to its colon). */
export function parameters(tokens: Tokens, closing: ')' | ':'): Parameter[] {
  let plainKind: Parameter['kind'] = 'plain';
  const parsed = tokens.listUntil(closing, (): Parameter[] => {
    if (tokens.take('/')) return [];
    const kind = tokens.take('*') ? '*' : tokens.take('**') ? '**' : plainKind;
    if (kind === '*') plainKind = 'keyword';
    if (kind === '*' && tokens.sees(',')) return [];
    const name = tokens.name();
    if (closing === ')' && tokens.take(':')) expression(tokens);
    return [{ name, kind, fallback: tokens.take('=') ? expression(tokens) : undefined }];
  });
  return parsed.flat();
}

export function expression(tokens: Tokens): Expression {
  return tokens.nested((): Expression => {
    const { at } = tokens.peek();
    if (tokens.take('lambda')) {
      const signature = { name: 'lambda', parameters: parameters(tokens, ':') };
      return { kind: 'function', at, ...signature, body: [{ kind: 'return', at, value: expression(tokens) }] };
    }
    if (tokens.take('yield')) {
      if (tokens.take('from') || startsExpression(tokens)) expressionList(tokens);
      return { kind: 'unsupported', at, what: '"yield"' };
    }
    const value = operation(tokens, 0);
    if (value.kind === 'name' && tokens.take(':='))
      return { kind: 'named', at, name: value.name, value: expression(tokens) };
    if (!tokens.take('if')) return value;
    const condition = operation(tokens, 0);
    tokens.expect('else');
    return { kind: 'choice', at, condition, whenTrue: value, whenFalse: expression(tokens) };
  });
}

/** One expression, or a tuple of several without brackets. */
export function expressionList(tokens: Tokens, parse = expression): Expression {
  const first = element(tokens, parse);
  if (!tokens.sees(',')) return first;
  const items = [first];
  while (tokens.take(',') && startsExpression(tokens)) items.push(element(tokens, parse));
  return { kind: 'collection', at: first.at, type: 'tuple', items };
}

/** What a `for` assigns to, which ends at its `in`. */
export function targetList(tokens: Tokens): Expression {
  return expressionList(tokens, primary);
}
