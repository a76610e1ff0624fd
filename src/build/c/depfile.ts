/** The target that gcc is told to name, so that no path's colon can be taken for the rule's. */
export const DEPFILE_TARGET = 'object';

/** The files that a compile read, from the Makefile rule that `gcc -MD` writes. */
export function parseDepfile(text: string): string[] {
  const list = text.slice(text.indexOf(':') + 1).replace(/\\\r?\n/g, ' ');
  const paths = list.match(/(?:\\[ \t]|[^ \t\r\n])+/g) ?? [];
  return paths.map((path) => path.replace(/\\([ \t#:])/g, '$1').replaceAll('$$', '$'));
}
