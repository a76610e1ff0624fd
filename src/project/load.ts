import { join } from 'node:path';
import { PebbleError, type Problem, UsageError } from '../errors.js';
import { type BuildScript, findBuildScript } from './build-script.js';
import { usualRecipe } from './layout.js';
import { isForSdk2, readManifest } from './manifest.js';
import { withRestoredApis } from './porting/restored-apis.js';
import type { LoadOptions, Manifest, Project, Recipe } from './project.js';
import { Session } from './script/session.js';
import { Survey } from './survey.js';

class CommandAhead extends Error {}

/** Gives up at the first real command, having changed and said nothing. */
function evaluateWithoutCommands(
  script: BuildScript,
  manifest: Manifest,
  options: LoadOptions,
): [Session, Recipe] | undefined {
  const said: (() => void)[] = [];
  const session = new Session(manifest, {
    ...options,
    warn: (warning: Problem) => said.push(() => options.warn(warning)),
    onMessage: (text) => said.push(() => options.onMessage?.(text)),
    intercept: () => {
      said.length = 0;
      throw new CommandAhead();
    },
  });
  try {
    return [session, script.evaluate(session)];
  } catch (error) {
    if (error instanceof CommandAhead) return undefined;
    throw error;
  } finally {
    session.options = options;
    for (const say of said) say();
  }
}

/** Evaluation cannot wait in mid-script, so a script with commands is begun again once they are prepared for. */
async function evaluate(script: BuildScript, manifest: Manifest, options: LoadOptions): Promise<[Session, Recipe]> {
  const finished = evaluateWithoutCommands(script, manifest, options);
  if (finished) return finished;
  await options.beforeSteps?.(manifest);
  const session = new Session(manifest, options);
  return [session, script.evaluate(session)];
}

function narrowed(
  manifest: Manifest,
  recipe: Recipe,
  wanted: LoadOptions['platforms'],
): Pick<Project, 'platforms' | 'recipe'> {
  const built = [...recipe.targets.keys()];
  const missing = (wanted ?? []).filter((name) => !built.includes(name));
  if (missing.length > 0 || built.length === 0) {
    const message = built.length
      ? `This project is not built for ${missing.join(' or ')}, only for ${built.join(', ')}.`
      : "The build script builds for none of the project's platforms.";
    const hint = 'Check "targetPlatforms", and the platforms that the build script loops over.';
    throw new PebbleError(message, { where: manifest.locate(['targetPlatforms']), hint });
  }
  const targets = new Map([...recipe.targets].filter(([name]) => !wanted?.length || wanted.includes(name)));
  return { platforms: manifest.platforms.filter(({ name }) => targets.has(name)), recipe: { ...recipe, targets } };
}

function warnIfSdk2(manifest: Manifest, { warn }: LoadOptions): void {
  if (!isForSdk2(manifest)) return;
  warn({
    message: "This project is written for SDK 2, and is built with today's API.",
    where: manifest.locate(['sdkVersion']),
    hint: '`pebble convert-project --dry-run` lists the C whose meaning has changed since.',
  });
}

/** Reads a project of any generation. Its build script is evaluated, and the commands in it are run. */
export async function loadProject(root: string, options: LoadOptions): Promise<Project> {
  const manifest = readManifest(root, options.warn);
  warnIfSdk2(manifest, options);
  const survey = new Survey(options.env ?? process.env);
  for (const name of ['package.json', 'appinfo.json']) survey.stat(join(manifest.root, name));
  const script = await findBuildScript(survey, manifest.root);
  const lists = join(manifest.root, 'CMakeLists.txt');
  if (!script && survey.isFile(lists)) {
    const message = 'This file never finds PebbleSDK, so it is ignored and the usual layout is built.';
    options.warn({ message, where: { file: lists }, hint: '`pebble convert-project` writes one that does.' });
  }
  if (!script && options.scriptArguments?.length) {
    throw new UsageError(`There is no CMakeLists.txt or wscript to take ${options.scriptArguments.join(' ')}.`);
  }
  const [session, declared] = script
    ? await evaluate(script, manifest, options)
    : [undefined, usualRecipe(survey, manifest)];
  session?.workspace.flush({ withFolders: false });
  const recipe = withRestoredApis(survey, manifest, declared);
  if (session) survey.include(session.workspace.consulted());
  const afterBuild = () => {
    // These steps name the usual bundle, which the other kinds of build do not write.
    if (!session || options.debug || options.platforms?.length) return;
    for (const step of session.afterBuild) step();
    session.workspace.flush({ withFolders: false });
  };
  return { ...manifest, ...narrowed(manifest, recipe, options.platforms), consulted: survey.consulted(), afterBuild };
}
