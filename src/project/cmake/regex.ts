import { limitMatching, spendOnText, unsupported } from '../script/limits.js';
import type { State } from './state.js';

const GROUPS = 10;

/** CMake's expressions have no counted repeats and no classes such as `\d`: those stand for their letters. */
function compile(pattern: string): RegExp {
  const source = pattern.replace(/\[\^?\]?[^\]]*\]|\\.|[{}]/gs, (token) => {
    if (token.startsWith('[')) return token.replaceAll('\\', '\\\\').replace(/^(\[\^?)\]/, '$1\\]');
    return /^\\\w$/.test(token) ? token.slice(1) : token.replace(/^[{}]$/, '\\$&');
  });
  try {
    return new RegExp(source, 'gs');
  } catch {
    throw unsupported(`the regular expression ${pattern}`);
  }
}

export function allMatches(pattern: string, text: string): RegExpExecArray[] {
  const expression = compile(pattern);
  spendOnText(text.length);
  return limitMatching(() => [...text.matchAll(expression)]);
}

/** The first match, whose groups become CMAKE_MATCH_0 to CMAKE_MATCH_9. */
export function firstMatch(pattern: string, text: string, state: State): string | undefined {
  const [match] = allMatches(pattern, text);
  for (let group = 0; group < GROUPS; group++) state.set(`CMAKE_MATCH_${group}`, match?.[group]);
  return match?.[0];
}

export function replaceMatches(pattern: string, replacement: string, text: string): string {
  let [result, at] = ['', 0];
  for (const match of allMatches(pattern, text)) {
    spendOnText(replacement.length * (1 + match[0].length / 2));
    const filled = replacement.replace(/\\([\d\\n])/g, (_, key) =>
      key === 'n' ? '\n' : key === '\\' ? key : (match[Number(key)] ?? ''),
    );
    result += text.slice(at, match.index) + filled;
    at = match.index + match[0].length;
  }
  return result + text.slice(at);
}
