import { isAbsolute, relative, sep } from 'node:path';

/** Build scripts expect the Unix separator. Windows takes it too. */
export function withSlashes(path: string): string {
  return path.replaceAll(sep, '/');
}

export function isInside(folder: string, path: string): boolean {
  const step = relative(folder, path);
  return step !== '..' && !step.startsWith(`..${sep}`) && !isAbsolute(step);
}
