/** Windows reads a backslash as a separator and a colon as a drive, so on no system is either trusted. */
const FROM_A_ROOT = /^([/\\]|[a-z]:)/i;

function partsOf(path: string): string[] {
  return path.split(/[/\\]/).filter((part) => part !== '' && part !== '.');
}

/** The parts of an entry's path. Throws if it could lead out of the folder being filled. */
export function entryPath(name: string): string[] {
  const parts = partsOf(name);
  if (FROM_A_ROOT.test(name) || parts.includes('..')) throw new Error(`its entry "${name}" leads out of its folder`);
  return parts;
}

/**
 * The target of the symbolic link at `link`, if it stays in the folder. It may climb only at its start:
 * after a name, which could be another link, there is no telling where ".." leads.
 */
export function linkTarget(link: readonly string[], target: string | null): string {
  const parts = partsOf(target ?? '');
  const climb = parts.lastIndexOf('..') + 1;
  const climbsFirst = parts.slice(0, climb).every((part) => part === '..');
  if (!target || FROM_A_ROOT.test(target) || !climbsFirst || climb >= link.length) {
    throw new Error(`its link "${link.join('/')}" leads out of its folder`);
  }
  return parts.join('/') || '.';
}
