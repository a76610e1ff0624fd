import { basename, dirname, join, relative } from 'node:path';
import { PebbleError, type SourceLocation } from '../../errors.js';
import { nearest } from '../../system/suggest.js';
import { glob, LITTER } from '../glob.js';
import type { Session } from './session.js';

/** Stops at a file that the script names and that nothing has made. */
export function requireFile({ workspace, root, skippedCommand }: Session, file: string, where: SourceLocation): void {
  if (workspace.isFile(file) || skippedCommand) return;
  const neighbours = workspace.list(dirname(file)).map(({ name }) => name);
  const guess = nearest(basename(file), neighbours);
  throw new PebbleError(`The build script names ${relative(root, file)}, which does not exist.`, {
    where,
    hint: guess
      ? `Did you mean ${relative(root, join(dirname(file), guess))}?`
      : 'Add the file, or take it off the list.',
  });
}

/** The files of a list of sources that the compiler is given. Headers and the like are listed only for editors. */
export function compiledSources(session: Session, files: readonly string[], where: SourceLocation): string[] {
  for (const file of files) {
    requireFile(session, file, where);
    if (!/\.(cpp|cc|cxx|c\+\+|rs|o|a)$/.test(file)) continue;
    throw new PebbleError(`${relative(session.root, file)} is not C, and only C and assembly can be built.`, {
      where,
      hint: 'Build it into a library with a command of its own, and name that library in the link flags.',
    });
  }
  return [...new Set(files)].filter((file) => /\.[csS]$/.test(file));
}

/** For a build that has found no C: says so if there is some in the wrong place, or in the wrong language. */
export function strayCHint({ workspace, root }: Session): string | undefined {
  const exclude = [...LITTER, '**/node_modules', 'build', 'worker_src'];
  const [file] = glob(workspace, root, ['*.c', '*.cpp', 'src/**/*.c', 'src/**/*.cpp', 'src/**/*.c.txt'], { exclude });
  if (!file) return undefined;
  const name = relative(root, file);
  return file.endsWith('.c')
    ? `The script does not take ${name}. Move that, or change the pattern.`
    : `The script does not take ${name}: only C can be built, from files whose names end in .c.`;
}
