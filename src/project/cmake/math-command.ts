import { ScriptStop, unsupported } from '../script/limits.js';
import { type Command, misuse } from './state.js';

type Operation = (a: bigint, b: bigint) => bigint;

/** From the loosest binding to the tightest, as in C. */
const LEVELS: Record<string, Operation>[] = [
  { '|': (a, b) => a | b },
  { '^': (a, b) => a ^ b },
  { '&': (a, b) => a & b },
  { '<<': (a, b) => a << (b & 63n), '>>': (a, b) => a >> (b & 63n) },
  { '+': (a, b) => a + b, '-': (a, b) => a - b },
  { '*': (a, b) => a * b, '/': (a, b) => a / b, '%': (a, b) => a % b },
];

function calculate(text: string): bigint {
  const tokens = text.match(/0x[\da-f]{1,16}|\d{1,20}|<<|>>|\S/gi) ?? [];
  const wrong = () =>
    new ScriptStop(`"${text.slice(0, 200)}" is not a sum of whole numbers.`, 'Check that its variables are set.');
  const operand = (): bigint => {
    const token = tokens.shift() ?? '';
    if (/^\d/.test(token)) return BigInt(token);
    if (token === '-' || token === '+' || token === '~')
      return token === '+' ? operand() : -operand() - BigInt(token === '~');
    const inner = token === '(' ? operation(0) : undefined;
    if (inner === undefined || tokens.shift() !== ')') throw wrong();
    return inner;
  };
  const operation = (level: number): bigint => {
    const operations = LEVELS[level];
    if (!operations) return operand();
    let value = operation(level + 1);
    for (let apply = operations[tokens[0] ?? '']; apply; apply = operations[tokens[0] ?? '']) {
      tokens.shift();
      value = BigInt.asIntN(64, apply(value, operation(level + 1)));
    }
    return value;
  };
  const value = operation(0);
  if (tokens.length > 0) throw wrong();
  return value;
}

export const mathCommand: Command = ([action, name, text, ...options], state) => {
  if (action !== 'EXPR' || !name || !text) throw misuse('math(EXPR NAME "1 + 2")');
  if (options.length > 0 && options[0] !== 'OUTPUT_FORMAT') throw unsupported(`math(... ${options[0]})`);
  const value = calculate(text);
  state.set(name, options[1] === 'HEXADECIMAL' ? `0x${BigInt.asUintN(64, value).toString(16)}` : String(value));
};
