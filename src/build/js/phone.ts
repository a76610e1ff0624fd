import { basename } from 'node:path';
import { ProblemList } from '../../errors.js';
import { packageFile } from '../../package-root.js';
import { BUNDLED_SCRIPT } from '../../project/layout.js';
import type { JsPlan, Project } from '../../project/project.js';
import { readBytes } from '../../system/files.js';
import type { BuildContext } from '../context.js';
import { installDevDependencies } from '../packages/gather.js';
import type { UsedPackage } from '../packages/use.js';
import type { Bundle, MissingModule } from './bundle.js';
import { mayUseNewerBuiltIns } from './newer-built-ins.js';
import { isFromNpm, type Script } from './script.js';
import { cachedStep, type Outputs, type Step } from './step.js';

const POLYFILL_PACKAGE = /node_modules.(core-js|es6-shim|[^/\\]*polyfill)/;

export interface PhoneSurroundings {
  messageKeys: Readonly<Record<string, number>>;
  packages: readonly UsedPackage[];
}

async function warnOfNewerBuiltIns(scripts: readonly Script[], { warn }: Step): Promise<void> {
  const suspects = scripts.filter(({ file, code }) => !isFromNpm(file) && mayUseNewerBuiltIns(code));
  if (suspects.length === 0 || scripts.some(({ file }) => POLYFILL_PACKAGE.test(file))) return;
  const [{ surveyScript }, { unguardedBuiltIns }] = await Promise.all([
    import('./survey.js'),
    import('./built-in-uses.js'),
  ]);
  for (const [name, where] of unguardedBuiltIns(suspects.flatMap((script) => surveyScript(script) ?? []))) {
    const hint =
      'Syntax is rewritten for them, but built-ins are not added. Test for it, add a polyfill, or do without.';
    warn({ message: `Older phones lack ${name}.`, where, hint });
  }
}

async function bundleModules(project: Project, entry: string, around: PhoneSurroundings, step: Step): Promise<Bundle> {
  const { bundle } = await import('./bundle.js');
  const preludes = ['phone-prelude.js', ...(project.kind === 'rocky' ? ['post-message.js'] : [])];
  const keys = JSON.stringify(around.messageKeys);
  const supplied = {
    message_keys: `module.exports = ${keys};`,
    ...Object.fromEntries(preludes.map((name) => [`sdk/${name}`, String(readBytes(packageFile('sdk', 'js', name)))])),
  };
  // Prebuilt bundles, such as Clay's, ask for the keys through whatever `require` they find when they run.
  const lateRequire = `function (name) {
  if (name === "message_keys") return ${keys};
  throw new Error("Cannot find the module " + name);
}`;
  const request = {
    root: project.root,
    entry,
    preludes: preludes.map((name) => `sdk/${name}`),
    supplied,
    aliases: { 'app_package.json': project.file },
    packages: around.packages,
    output: {
      banner: { js: '(function (require) {' },
      footer: { js: `})(${lateRequire});` },
      sourcemap: 'external' as const,
    },
  };
  return bundle(request, step);
}

async function makeFiles(project: Project, plan: JsPlan, around: PhoneSurroundings, step: Step): Promise<Outputs> {
  const { code, map, scripts } =
    plan.kind === 'bundle'
      ? await bundleModules(project, plan.entry, around, step)
      : await (await import('./plain-scripts.js')).joinScripts(project.root, plan.files, step);
  await warnOfNewerBuiltIns(scripts, step);
  const extras = plan.kind === 'scripts' ? plan.extras : [];
  const files: Outputs = new Map(extras.map((file) => [basename(file), step.read(file) ?? readBytes(file)]));
  return files.set(BUNDLED_SCRIPT, Buffer.from(code)).set(`${BUNDLED_SCRIPT}.map`, Buffer.from(map ?? ''));
}

/** These are mostly tools, so they are installed only when a script turns out to require one. */
function lacksDevDependency(error: unknown, { devDependencies }: Project): boolean {
  const problems: readonly Partial<MissingModule>[] = error instanceof ProblemList ? error.problems : [];
  return problems.some(({ missing }) =>
    Object.keys(devDependencies).some((name) => `${missing}/`.startsWith(`${name}/`)),
  );
}

/** The phone's script and its source map, for the root of the bundle. Empty when the project has no JavaScript. */
export async function bundlePhoneJs(
  project: Project,
  around: PhoneSurroundings,
  context: BuildContext,
): Promise<Outputs> {
  const plan = project.recipe.js;
  if (!plan) return new Map();
  const packages = around.packages.map(({ folder, hash }) => [folder, hash]);
  const key = ['phone', project.kind, project.file, plan, around.messageKeys, packages];
  const attempt = () => cachedStep(key, context, (step) => makeFiles(project, plan, around, step));
  return attempt().catch(async (error) => {
    if (!lacksDevDependency(error, project)) throw error;
    await installDevDependencies(project, context);
    return attempt();
  });
}
