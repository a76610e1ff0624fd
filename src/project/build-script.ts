import { join } from 'node:path';
import type { Recipe } from './project.js';
import type { Session } from './script/session.js';
import type { Survey } from './survey.js';

export interface BuildScript {
  file: string;
  evaluate(session: Session): Recipe;
}

/** Many projects keep a CMakeLists.txt only so that an IDE can find their sources, or for tests on the host. */
export function hasPebbleCMakeLists(survey: Survey, root: string): boolean {
  const file = join(root, 'CMakeLists.txt');
  if (!survey.isFile(file)) return false;
  // Dropping the zero bytes makes UTF-16 searchable too.
  const text = survey.read(file).toString('latin1').replaceAll('\0', '');
  return /\b(find_package\s*\(\s*PebbleSDK\b|pebble_(app|package|js)\s*\()/i.test(text);
}

/** The project's CMakeLists.txt, or else its wscript. Only the evaluator that is needed is loaded. */
export async function findBuildScript(survey: Survey, root: string): Promise<BuildScript | undefined> {
  if (hasPebbleCMakeLists(survey, root)) {
    const { evaluateCMakeLists } = await import('./cmake/evaluate.js');
    const lists = join(root, 'CMakeLists.txt');
    return { file: lists, evaluate: (session) => evaluateCMakeLists(session, lists) };
  }
  const file = join(root, 'wscript');
  if (!survey.isFile(file)) return undefined;
  const { evaluateWscript } = await import('./wscript/evaluate.js');
  return { file, evaluate: (session) => evaluateWscript(session, file) };
}
