import { existsSync, realpathSync } from 'node:fs';
import { join, resolve, sep } from 'node:path';
import type { Survey } from './survey.js';

/** What editors, version control and macOS leave among sources. */
export const LITTER: readonly string[] = '*~ #*# .#* ._* *.swp .DS_Store .git .gitignore .svn .hg .bzr CVS'
  .split(' ')
  .map((name) => `**/${name}`);

export interface GlobOptions {
  exclude?: readonly string[];
  files?: boolean;
  folders?: boolean;
  ignoreCase?: boolean;
}

/** The parts of a pattern that are still to be matched. */
type Tail = readonly string[];

function matchesClass(members: string, character: string): boolean {
  const negated = /^[!^]/.test(members);
  const ranges = [...members.slice(negated ? 1 : 0).matchAll(/(.)(?:-(.))?/gs)];
  return negated !== ranges.some(([, low = '', high = low]) => low <= character && character <= high);
}

/** Matches `*`, `?` and `[a-z]`. Not a regular expression, whose backtracking a row of stars would blow up. */
export function matchesWildcard(pattern: string, name: string): boolean {
  const tokens = pattern.match(/\[[^\]]+\]|./gs) ?? [];
  let [token, at, starToken, starAt] = [0, 0, -1, 0];
  while (at < name.length) {
    const wanted = tokens[token] ?? '';
    const character = name.charAt(at);
    if (wanted === '*') [starToken, starAt] = [token++, at];
    else if (wanted.length > 1 ? matchesClass(wanted.slice(1, -1), character) : [character, '?'].includes(wanted)) {
      [token, at] = [token + 1, at + 1];
    } else if (starToken < 0) return false;
    else [token, at] = [starToken + 1, ++starAt];
  }
  return tokens.slice(token).every((rest) => rest === '*');
}

function parsePattern(pattern: string): Tail {
  const parts = pattern.replaceAll('\\', '/').replace(/\/$/, '/**').split('/');
  return parts.filter((part) => part && part !== '.').filter((part, at, all) => part !== '**' || all[at - 1] !== '**');
}

function advance(tails: readonly Tail[], name: string): Tail[] {
  const step = (tail: Tail): Tail[] => {
    const [head, ...rest] = tail;
    if (head === '**') return [tail, ...(rest.length > 0 ? step(rest) : [rest])];
    return head !== undefined && matchesWildcard(head, name) ? [rest] : [];
  };
  return [...new Map(tails.flatMap(step).map((tail) => [tail.join('/'), tail])).values()];
}

const isComplete = (tail: Tail): boolean => tail.length === 0;

/** The paths under `base` that match an Ant-style pattern, depth first and sorted. */
export function glob(survey: Survey, base: string, patterns: readonly string[], options: GlobOptions = {}): string[] {
  const { exclude = LITTER, files = true, folders = false, ignoreCase = false } = options;
  const fold = (text: string) => (ignoreCase ? text.toLowerCase() : text);
  const found: string[] = [];
  const visit = (folder: string, wanted: Tail[], unwanted: Tail[], ancestors: string[]): void => {
    const entries = survey.list(folder);
    const real = existsSync(folder) ? realpathSync.native(folder) : folder;
    if (ancestors.includes(real)) return;
    for (const { name, isFolder } of entries) {
      const [stillWanted, stillUnwanted] = [advance(wanted, fold(name)), advance(unwanted, fold(name))];
      if (stillUnwanted.some(isComplete)) continue;
      if (stillWanted.some(isComplete) && (isFolder ? folders : files)) found.push(join(folder, name));
      if (isFolder && !stillWanted.every(isComplete)) {
        visit(join(folder, name), stillWanted, stillUnwanted, [...ancestors, real]);
      }
    }
  };
  visit(base, patterns.map(fold).map(parsePattern), exclude.map(fold).map(parsePattern), []);
  return found;
}

/** The same for a pattern that may be absolute or start with `..`: the search begins below its fixed folders. */
export function globPaths(survey: Survey, cwd: string, pattern: string, options: GlobOptions = {}): string[] {
  // The project's own path may have brackets in it, which are not part of the pattern.
  const own = `${cwd.replaceAll(sep, '/')}/`;
  const rest = pattern.startsWith(own) ? pattern.slice(own.length) : pattern;
  const cut = rest.lastIndexOf('/', rest.search(/[*?[]|$/)) + 1;
  return glob(survey, resolve(cwd, rest.slice(0, cut)), [rest.slice(cut)], options);
}
