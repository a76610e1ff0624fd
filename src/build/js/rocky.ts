import { relative } from 'node:path';
import { PebbleError, ProblemList } from '../../errors.js';
import type { ConvertedResource } from '../../formats/media.js';
import { packageFile } from '../../package-root.js';
import { plainTarget } from '../../project/layout.js';
import type { Project } from '../../project/project.js';
import { POST_MESSAGE_KEYS } from '../../protocol/post-message.js';
import type { BuildContext } from '../context.js';
import type { UsedPackage } from '../packages/use.js';
import { isFromNpm } from './script.js';
import { cachedStep, type Outputs, type Step } from './step.js';

const SCRIPT_NAME = 'rocky-app.js';
/** The watch parses the script into a heap that the app then runs in. docs/javascript.md has the measurements. */
const RISKY_SCRIPT_BYTES = 12 * 1024;

/** The firmware starts a Rocky.js app only if some resource begins as bytecode of its engine's version, 6, does. */
const ENGINE_MARK = Buffer.from('PJS\0\x01\0\0\0\x06\0\0\0\0\0\0\0', 'latin1');

/** A Rocky.js app is a C app underneath, whose messages belong to postMessage. */
export function asNativeApp(project: Project): Project {
  if (Object.keys(project.messageKeys).length > 0) {
    throw new PebbleError('A Rocky.js app cannot have message keys of its own.', {
      where: project.locate(['messageKeys']),
      hint: 'Remove them. The watch and the phone exchange whole objects with postMessage.',
    });
  }
  const main = plainTarget([packageFile('sdk', 'rocky-main.c')]);
  const targets = new Map(project.platforms.map(({ name }) => [name, { main }]));
  return { ...project, messageKeys: POST_MESSAGE_KEYS, recipe: { ...project.recipe, targets } };
}

async function makeScript(project: Project, packages: readonly UsedPackage[], step: Step): Promise<Outputs> {
  const { root, recipe } = project;
  const entry = recipe.rockyEntry ?? '';
  if (!step.read(entry)) {
    throw new PebbleError(`The watch's script, ${relative(root, entry)}, does not exist.`, {
      where: project.locate(['main', 'rockyjs']),
      hint: 'Make it, or name another with "main": {"rockyjs": "PATH"} in the "pebble" object.',
    });
  }
  const [{ bundle }, { surveyScript }, { checkRocky }] = await Promise.all([
    import('./bundle.js'),
    import('./survey.js'),
    import('./rocky-checks.js'),
  ]);
  const modules = { supplied: { rocky: 'module.exports = _rocky;' }, aliases: { 'app_package.json': project.file } };
  const output = { minify: true, legalComments: 'none' } as const;
  const { code, scripts } = await bundle({ ...modules, root, entry, packages, preludes: [], output }, step);
  const own = scripts.filter(({ file }) => !isFromNpm(file));
  const { errors, warnings } = checkRocky(own.flatMap((script) => surveyScript(script) ?? []));
  for (const warning of warnings) step.warn(warning);
  if (errors.length > 0) throw new ProblemList(errors);

  const script = Buffer.from(code);
  if (script.length > RISKY_SCRIPT_BYTES) {
    step.warn({
      message: `The watch's script is ${script.length} bytes when minified, and may not fit in the watch's memory.`,
      where: { file: entry },
      hint: `Keep it under ${RISKY_SCRIPT_BYTES}: move data and work to the phone, and send results with postMessage.`,
    });
  }
  return new Map([[SCRIPT_NAME, script]]);
}

/** The resources that a Rocky.js app's pack starts with. */
export async function rockyResources(
  project: Project,
  packages: readonly UsedPackage[],
  context: BuildContext,
): Promise<ConvertedResource[]> {
  const key = ['rocky', project.file, project.recipe.rockyEntry, packages.map(({ folder, hash }) => [folder, hash])];
  const outputs = await cachedStep(key, context, (step) => makeScript(project, packages, step));
  return [
    { name: 'ROCKY_SCRIPT', aliases: [], data: outputs.get(SCRIPT_NAME) as Buffer },
    { name: 'ROCKY_ENGINE_MARK', aliases: [], data: ENGINE_MARK },
  ];
}
