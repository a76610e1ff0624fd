import { unsupported } from '../script/limits.js';
import { isFalseConstant, type State } from './state.js';

const digit = (holds: boolean): string => (holds ? '1' : '0');
// What these stand for is put in last, so that it is not taken for part of an expression.
const LITERALS: Record<string, string> = { COMMA: '\ue000', 'ANGLE-R': '\ue001', SEMICOLON: ';' };

function evaluate(name: string, text: string | undefined, state: State): string | undefined {
  const args = text?.split(',') ?? [];
  const configuration = state.read('CMAKE_BUILD_TYPE');
  if (text === undefined) return name === 'CONFIG' ? configuration : LITERALS[name];
  const answers: Record<string, () => string | undefined> = {
    0: () => '',
    1: () => text,
    BUILD_INTERFACE: () => text,
    INSTALL_INTERFACE: () => '',
    BOOL: () => digit(!isFalseConstant(text)),
    NOT: () => digit(text === '0'),
    AND: () => digit(args.every((arg) => arg === '1')),
    OR: () => digit(args.includes('1')),
    IF: () => args[args[0] === '1' ? 1 : 2],
    STREQUAL: () => digit(args[0] === args[1]),
    EQUAL: () => digit(Number(args[0]) === Number(args[1])),
    IN_LIST: () => digit(args[1]?.split(';').includes(args[0] ?? '') ?? false),
    CONFIG: () => digit(args.some((arg) => arg.toLowerCase() === configuration.toLowerCase())),
    COMPILE_LANGUAGE: () => digit(args.includes('C')),
    C_COMPILER_ID: () => digit(args.includes('GNU')),
    TARGET_EXISTS: () => digit(state.description.targets.has(text)),
    UPPER_CASE: () => text.toUpperCase(),
    LOWER_CASE: () => text.toLowerCase(),
  };
  return Object.hasOwn(answers, name) ? answers[name]?.() : undefined;
}

/** Evaluates each `$<...>`, the innermost first. */
export function resolveGeneratorExpressions(value: string, state: State): string {
  let text = value;
  for (let open = text.lastIndexOf('$<'); open >= 0; open = text.lastIndexOf('$<')) {
    const [whole, name = '', argument] = /^\$<([^:>]*)(?::([^>]*))?>/.exec(text.slice(open)) ?? [];
    const result = whole && evaluate(name, argument, state);
    if (whole === undefined || result === undefined)
      throw unsupported(`the generator expression in ${value.slice(0, 200)}`);
    text = text.slice(0, open) + result + text.slice(open + whole.length);
  }
  return text.replaceAll('\ue000', ',').replaceAll('\ue001', '>');
}
