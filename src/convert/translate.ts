import { basename, join, relative } from 'node:path';
import { PebbleError, type SourceLocation, type Warn } from '../errors.js';
import { usualRecipe } from '../project/layout.js';
import type { Manifest, Recipe, ShellStep } from '../project/project.js';
import { Session } from '../project/script/session.js';
import { Survey } from '../project/survey.js';
import { evaluateWscript } from '../project/wscript/evaluate.js';
import type { Translation } from './cmake-lists.js';

const SEARCH_PATHS = /^(PATH|Path|PEBBLE_EXTRA_PATH)$/;

function untranslatable(what: string, where: SourceLocation): PebbleError {
  return new PebbleError(`The wscript ${what}, which cannot be carried over to a CMakeLists.txt.`, {
    where,
    hint: 'Nothing was changed, and `pebble build` builds the project as it is. To convert it, take this step out first.',
  });
}

function joinsOf({ workspace }: Session, hasSteps: boolean): Map<string, string[]> {
  const drafts = [...workspace.drafts].filter(([path]) => path !== workspace.manifest.file);
  return new Map(
    drafts.map(([path, { parts, where }]) => {
      const sources = parts.flatMap(({ from }) => from ?? []);
      const isPlain =
        sources.length > 0 && sources.length === parts.length && !sources.includes(workspace.manifest.file);
      const isCopyOfManifest = parts.length === 1 && basename(sources[0] ?? '') === 'package.json';
      if (hasSteps || !(isPlain || isCopyOfManifest)) throw untranslatable(`writes ${basename(path)} itself`, where);
      return [path, sources];
    }),
  );
}

function remarksOf(session: Session): string[] {
  const variables = session.workspace.consulted().variables.filter((name) => !SEARCH_PATHS.test(name));
  return [
    ...variables.map(
      (name) =>
        `The wscript read the variable ${name}. This is what it built without it: use $ENV{${name}} to port the rest.`,
    ),
    ...[...session.optionNames].map(
      (name) => `The wscript had the option ${name}. This is what it built without it: use option() to port the rest.`,
    ),
    ...[...session.dataFiles].map(
      (file) => `The wscript read ${relative(session.root, file)}. What it took from there is now written out here.`,
    ),
  ];
}

function checkWorkers({ targets }: Recipe, file: string): void {
  const withWorker = [...targets.values()].filter(({ worker }) => worker).length;
  if (withWorker > 0 && withWorker < targets.size)
    throw untranslatable('builds a worker for only some platforms', { file });
}

export function translateLayout(manifest: Manifest): Translation {
  return { recipe: usualRecipe(new Survey({}), manifest), steps: [], joins: new Map(), folders: [], remarks: [] };
}

/** Finds out what the wscript builds, without running its commands or writing its files. */
export function translateWscript(manifest: Manifest, warn: Warn): Translation {
  const file = join(manifest.root, 'wscript');
  const steps: ShellStep[] = [];
  const session = new Session(manifest, {
    warn,
    env: Object.fromEntries(Object.entries(process.env).filter(([name]) => SEARCH_PATHS.test(name))),
    intercept(step, { capture, input, env }) {
      if (capture?.stdout || input || env)
        throw untranslatable('works with what a command reads or prints', step.where);
      steps.push(step);
    },
  });
  const recipe = evaluateWscript(session, file);
  if (session.workspace.consulted().variables.includes('SOURCE_DATE_EPOCH'))
    throw untranslatable('reads the clock', { file });
  if (session.afterBuild.length > 0) throw untranslatable('has steps that follow the build', { file });
  checkWorkers(recipe, file);
  const joins = joinsOf(session, steps.length > 0);
  return {
    recipe,
    steps,
    joins,
    folders: steps.length > 0 ? [...session.workspace.newFolders] : [],
    remarks: remarksOf(session),
  };
}
