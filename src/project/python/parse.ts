// Python 2 and 3 are parsed by hand. @lezer/python refuses parts of Python 2 such as
// `print >>file`, and loading it takes longer than evaluating a wscript.
import type { Source } from '../script/source.js';
import { callArguments, expression, expressionList, parameters, targetList } from './parse-expression.js';
import type { Argument, Expression, Handler, ImportedName, Statement } from './syntax.js';
import { Tokens, tokenize } from './tokens.js';

const call = (callee: Expression, args: Argument[]): Expression => ({ kind: 'call', at: callee.at, callee, args });
const named = (name: string, at: number): Expression => ({ kind: 'name', at, name });
const endsStatement = (tokens: Tokens): boolean => tokens.sees(';') || tokens.peek().type === 'newline';

function commaSeparated<T>(tokens: Tokens, parse: () => T): T[] {
  const items = [parse()];
  while (tokens.take(',')) items.push(parse());
  return items;
}

function dottedName(tokens: Tokens): string {
  let name = '';
  while (tokens.sees('.', '...') || (tokens.seesName() && /(^|\.)$/.test(name))) name += tokens.next().text;
  return name || tokens.name();
}

function importStatement(tokens: Tokens, at: number, from?: string): Statement {
  const imported = (): ImportedName => ({
    name: tokens.take('*') ? '*' : dottedName(tokens),
    alias: tokens.take('as') ? tokens.name() : undefined,
  });
  tokens.expect('import');
  const names = tokens.take('(') ? tokens.listUntil(')', imported) : commaSeparated(tokens, imported);
  return { kind: 'import', at, from, names };
}

/** Python 2's `print a, b` and `print >>file, a`, as the call that Python 3 writes. */
function printStatement(tokens: Tokens, at: number): Statement {
  const args: Argument[] = tokens.take('>>') ? [{ name: 'file', value: expression(tokens) }] : [];
  while (!endsStatement(tokens)) {
    if (args.length > 0) tokens.expect(',');
    const space: Argument = { name: 'end', value: { kind: 'constant', at, value: ' ' } };
    args.push(endsStatement(tokens) ? space : { value: expression(tokens) });
  }
  return { kind: 'expression', at, value: call(named('print', at), args) };
}

function raiseStatement(tokens: Tokens, at: number): Statement {
  if (endsStatement(tokens)) return { kind: 'raise', at };
  const [error, message] = commaSeparated(tokens, () => expression(tokens)) as [Expression, Expression?];
  if (tokens.take('from')) expression(tokens);
  return { kind: 'raise', at, value: message ? call(error, [{ value: message }]) : error };
}

function assertStatement(tokens: Tokens, at: number): Statement {
  const condition = expression(tokens);
  const value = call(named('AssertionError', at), tokens.take(',') ? [{ value: expression(tokens) }] : []);
  return { kind: 'if', at, condition, body: [], otherwise: [{ kind: 'raise', at, value }] };
}

function assignment(tokens: Tokens, at: number): Statement {
  let value = expressionList(tokens);
  if (tokens.take(':')) {
    expression(tokens);
    if (!tokens.sees('=')) return { kind: 'pass', at };
  }
  if (/^([-+*/%&|^]+|<<|>>)=$/.test(tokens.peek().text)) {
    return {
      kind: 'update',
      at,
      target: value,
      operator: tokens.next().text.slice(0, -1),
      value: expressionList(tokens),
    };
  }
  const targets: Expression[] = [];
  for (; tokens.take('='); value = expressionList(tokens)) targets.push(value);
  return targets.length > 0 ? { kind: 'assign', at, targets, value } : { kind: 'expression', at, value };
}

function simpleStatement(tokens: Tokens): Statement {
  const { text, at } = tokens.peek();
  const isOldStatement = !['(', '=', '.'].includes(tokens.peek(1).text);
  if (text === 'import') return importStatement(tokens, at);
  if (tokens.take('from')) return importStatement(tokens, at, dottedName(tokens));
  if (tokens.take('raise')) return raiseStatement(tokens, at);
  if (tokens.take('assert')) return assertStatement(tokens, at);
  if (tokens.take('del')) return { kind: 'delete', at, target: targetList(tokens) };
  if (tokens.take('return'))
    return { kind: 'return', at, value: endsStatement(tokens) ? undefined : expressionList(tokens) };
  if (isOldStatement && tokens.take('print')) return printStatement(tokens, at);
  if (isOldStatement && tokens.take('exec')) {
    return { kind: 'expression', at, value: call(named('exec', at), [{ value: expressionList(tokens) }]) };
  }
  for (const kind of ['pass', 'break', 'continue'] as const) if (tokens.take(kind)) return { kind, at };
  for (const kind of ['global', 'nonlocal'] as const) {
    if (tokens.take(kind)) return { kind, at, names: commaSeparated(tokens, () => tokens.name()) };
  }
  return assignment(tokens, at);
}

function simpleLine(tokens: Tokens): Statement[] {
  const statements = [simpleStatement(tokens)];
  while (tokens.take(';') && !endsStatement(tokens)) statements.push(simpleStatement(tokens));
  if (!tokens.takeType('newline')) throw tokens.expected('the end of the line');
  return statements;
}

function block(tokens: Tokens): Statement[] {
  tokens.expect(':');
  if (!tokens.takeType('newline')) return simpleLine(tokens);
  if (!tokens.takeType('indent')) throw tokens.expected('an indented block');
  const body: Statement[] = [];
  while (!tokens.takeType('dedent')) body.push(...line(tokens));
  return body;
}

const optionalBlock = (tokens: Tokens, keyword: string): Statement[] => (tokens.take(keyword) ? block(tokens) : []);

function ifStatement(tokens: Tokens, at: number): Statement {
  const [condition, body] = [expression(tokens), block(tokens)];
  const next = tokens.peek().at;
  const otherwise = tokens.take('elif')
    ? [tokens.nested(() => ifStatement(tokens, next))]
    : optionalBlock(tokens, 'else');
  return { kind: 'if', at, condition, body, otherwise };
}

function tryStatement(tokens: Tokens, at: number): Statement {
  const body = block(tokens);
  const handlers: Handler[] = [];
  while (tokens.take('except')) {
    const type = tokens.sees(':') ? undefined : expression(tokens);
    const name = tokens.take('as') || tokens.take(',') ? tokens.name() : undefined;
    handlers.push({ type, name, body: block(tokens) });
  }
  const [otherwise, cleanup] = [optionalBlock(tokens, 'else'), optionalBlock(tokens, 'finally')];
  return { kind: 'try', at, body, handlers, otherwise, cleanup };
}

function withStatement(tokens: Tokens, at: number): Statement {
  const resource = expression(tokens);
  const target = tokens.take('as') ? expression(tokens) : undefined;
  const body = tokens.take(',') ? [tokens.nested(() => withStatement(tokens, at))] : block(tokens);
  return { kind: 'with', at, resource, target, body };
}

function definition(tokens: Tokens, at: number): Statement {
  const decorators: Expression[] = [];
  while (tokens.take('@')) {
    decorators.unshift(expression(tokens));
    if (!tokens.takeType('newline')) throw tokens.expected('the end of the line');
  }
  if (tokens.take('class')) {
    const name = tokens.name();
    return { kind: 'class', at, name, bases: tokens.take('(') ? callArguments(tokens) : [], body: block(tokens) };
  }
  tokens.expect('def');
  const name = tokens.name();
  tokens.expect('(');
  const signature = { name, parameters: parameters(tokens, ')') };
  if (tokens.take('->')) expression(tokens);
  let value: Expression = { kind: 'function', at, ...signature, body: block(tokens) };
  for (const decorator of decorators) value = call(decorator, [{ value }]);
  return { kind: 'assign', at, targets: [named(name, at)], value };
}

function line(tokens: Tokens): Statement[] {
  const { at } = tokens.peek();
  if (tokens.sees('@', 'def', 'class')) return [definition(tokens, at)];
  if (tokens.take('if')) return [ifStatement(tokens, at)];
  if (tokens.take('try')) return [tryStatement(tokens, at)];
  if (tokens.take('with')) return [withStatement(tokens, at)];
  if (tokens.take('while')) {
    const condition = expression(tokens);
    return [{ kind: 'while', at, condition, body: block(tokens), otherwise: optionalBlock(tokens, 'else') }];
  }
  if (!tokens.take('for')) return simpleLine(tokens);
  const target = targetList(tokens);
  tokens.expect('in');
  const items = expressionList(tokens);
  return [{ kind: 'for', at, target, items, body: block(tokens), otherwise: optionalBlock(tokens, 'else') }];
}

export function parsePython(source: Source): Statement[] {
  const tokens = new Tokens(source, tokenize(source));
  const statements: Statement[] = [];
  while (!tokens.takeType('end')) statements.push(...line(tokens));
  return statements;
}
