/** One program with its arguments, and the file that `>` or `>>` sends its output to. */
export interface SimpleCommand {
  words: string[];
  output?: { file: string; append: boolean };
}

const WORD = /(?:[^\s'"\\;&|<>()$`[\]{}~#]|'[^']*'|"[^"$`\\]*"|\\.)+/y;
const OPERATOR = /&&|;|>>|>/y;

/** Makes `word` one argument for the system's shell, whatever is in it. */
export function shellQuote(word: string): string {
  if (/^[\w@+=:,./-]+$/.test(word)) return word;
  return process.platform === 'win32' ? `"${word}"` : `'${word.replaceAll("'", `'\\''`)}'`;
}

export function unquote(word: string): string {
  const quoting = process.platform === 'win32' ? /'[^']*'|"[^"]*"/g : /'[^']*'|"[^"]*"|\\./g;
  return word.replace(quoting, (quoted) => (quoted.startsWith('\\') ? quoted.slice(1) : quoted.slice(1, -1)));
}

/**
 * Splits a line that is only commands joined by `;` or `&&`. Anything more is left to a real shell, and so are
 * wildcards unless there is a way to `expand` them.
 */
export function simpleCommands(line: string, expand?: (pattern: string) => string[]): SimpleCommand[] | undefined {
  const text = line.trim().replace(/^\((.*)\)$/s, '$1');
  const commands: SimpleCommand[] = [];
  let current: SimpleCommand = { words: [] };
  let redirection: string | undefined;
  for (let at = 0; at < text.length; ) {
    [WORD.lastIndex, OPERATOR.lastIndex] = [at, at];
    const [word, operator] = [WORD.exec(text)?.[0], OPERATOR.exec(text)?.[0]];
    at += (word ?? operator ?? ' ').length;
    const isWild = /[*?]/.test(word?.replace(/'[^']*'|"[^"]*"|\\./g, '') ?? '');
    if ((word && /^\d$/.test(word) && text[at] === '>') || (isWild && (!expand || redirection))) return undefined;
    if (word && redirection)
      [current.output, redirection] = [{ file: unquote(word), append: redirection === '>>' }, undefined];
    else if (word) current.words.push(...((isWild && expand?.(unquote(word))) || [unquote(word)]));
    else if (operator?.startsWith('>')) redirection = operator;
    else if (operator) {
      commands.push(current);
      current = { words: [] };
    } else if (!/[ \t]/.test(text.charAt(at - 1))) return undefined;
  }
  return redirection ? undefined : [...commands, current].filter(({ words }) => words.length > 0);
}
