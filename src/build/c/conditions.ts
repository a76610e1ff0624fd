/** Binary operators, loosest first. */
const LEVELS: readonly Readonly<Record<string, (left: number, right: number) => unknown>>[] = [
  { '||': (a, b) => a || b },
  { '&&': (a, b) => a && b },
  { '==': (a, b) => a === b, '!=': (a, b) => a !== b },
  { '<': (a, b) => a < b, '>': (a, b) => a > b, '<=': (a, b) => a <= b, '>=': (a, b) => a >= b },
];
const DECIMAL = /^(0|[1-9]\d{0,8})$/;
const MAX_TOKENS = 200;

/**
 * Works out a plain `#if` test, such as `defined(PBL_ROUND) || PBL_DISPLAY_WIDTH > 144`, given all the macros that
 * it can see. Gives undefined for anything beyond logic, comparisons and small decimal numbers.
 */
export function evaluateCondition(text: string, macros: ReadonlyMap<string, string>): boolean | undefined {
  const tokens = text
    .replace(/\bdefined\b\s*(?:\(\s*(\w+)\s*\)|(\w+))/g, (_, a, b) => (macros.has(a ?? b) ? ' 1 ' : ' 0 '))
    .match(/\w+|\|\||&&|<<|>>|[=!<>]=|\S/g);
  if (!tokens || tokens.length > MAX_TOKENS) return undefined;
  let at = 0;
  let understood = true;

  const operand = (): number => {
    const token = tokens[at++] ?? '';
    if (token === '!') return operand() ? 0 : 1;
    if (token === '(') {
      const value = expression(0);
      if (tokens[at++] !== ')') understood = false;
      return value;
    }
    const value = /^[A-Za-z_]/.test(token) ? (macros.get(token) ?? '0') : token;
    if (!DECIMAL.test(value)) understood = false;
    return Number(value);
  };
  const expression = (level: number): number => {
    const operators = LEVELS[level];
    if (!operators) return operand();
    let value = expression(level + 1);
    while (Object.hasOwn(operators, tokens[at] ?? '')) {
      value = operators[tokens[at++] as string]?.(value, expression(level + 1)) ? 1 : 0;
    }
    return value;
  };

  const value = expression(0);
  return understood && at === tokens.length ? value !== 0 : undefined;
}
