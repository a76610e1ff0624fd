import { basename, resolve } from 'node:path';
import { PebbleError } from '../../errors.js';
import type { PlatformName } from '../../platforms.js';
import { plainTarget, usualRockyEntry } from '../layout.js';
import type { PlatformTargets, Recipe } from '../project.js';
import { str } from '../python/format.js';
import { getItem } from '../python/operators.js';
import { areEqual, asText, fromJson, itemsOf, type Value } from '../python/values.js';
import { planJs } from '../script/js-plan.js';
import { ScriptStop, unsupported } from '../script/limits.js';
import { requireFile } from '../script/sources.js';
import type { Context } from './context.js';
import { manifestVariables, SDK_COMPILE_FLAGS, SDK_LINK_FLAGS, sdkDefines } from './sdk-tool.js';
import { targetOf } from './targets.js';
import type { TaskGenerator } from './task-generator.js';

type Targets = Map<PlatformName, PlatformTargets>;

function binaries(
  context: Context,
  bundle: TaskGenerator,
  app: Value | undefined,
  worker: Value | undefined,
): PlatformTargets {
  const madeBy = (elf: Value | undefined) => {
    bundle.focus();
    const generator = context.generators.findLast(
      (one) => one.kind !== 'rule' && one.outputs().includes(bundle.output(elf)),
    );
    if (generator) return targetOf(generator, context);
    throw new ScriptStop(
      `The bundle takes ${str(elf)}, which nothing in the script builds.`,
      'Check the "target" of pbl_build.',
    );
  };
  return { main: madeBy(app), worker: worker ? madeBy(worker) : undefined };
}

function appTargets(context: Context, bundle: TaskGenerator): Targets {
  const { platforms } = context.python.session.manifest;
  if (!bundle.get('binaries')) {
    // SDK 2 knew one kind of watch, so its one binary stands for them all.
    const shared = binaries(context, bundle, bundle.get('elf') ?? 'pebble-app.elf', bundle.get('worker_elf'));
    return new Map(platforms.map(({ name }) => [name, shared]));
  }
  const listed = itemsOf(bundle.get('binaries'));
  return new Map(
    platforms.flatMap(({ name }) => {
      const entry = listed.findLast((one) => getItem(one, 'platform') === name);
      if (!(entry instanceof Map)) return [];
      return [[name, binaries(context, bundle, getItem(entry, 'app_elf'), entry.get('worker_elf'))]];
    }),
  );
}

function packageTargets(context: Context): Targets {
  return new Map(
    context.python.session.manifest.platforms.flatMap(({ name }) => {
      const library = context.generators.findLast(
        ({ kind, env }) => kind === 'lib' && env.lookUp('PLATFORM_NAME') === name,
      );
      return library ? [[name, { main: targetOf(library, context) }]] : [];
    }),
  );
}

function checkManifestUntouched({ python: { session } }: Context, bundle: TaskGenerator): void {
  for (const [name, value] of Object.entries(manifestVariables(session))) {
    if (areEqual(bundle.env.lookUp(name), fromJson(value))) continue;
    if (name !== 'BUNDLE_NAME') throw unsupported(`a change to ctx.env.${name}`);
    session.warn({ message: `The bundle keeps the name ${value}, whatever BUNDLE_NAME says.`, where: bundle.where });
  }
}

/** waf drops these without a word, and their authors seldom know. */
function warnOfLostFlags({ baseEnv, generators, python }: Context, file: string): void {
  const binaries = generators.filter(({ kind }) => kind !== 'rule' && kind !== 'bundle');
  const sdkFlags = [...SDK_COMPILE_FLAGS, ...SDK_LINK_FLAGS, ...sdkDefines(undefined)];
  const lost = ['CFLAGS', 'DEFINES', 'LINKFLAGS'].flatMap((name) =>
    baseEnv
      .words(name)
      .filter((flag) => !sdkFlags.includes(flag) && !binaries.some(({ env }) => env.words(name).includes(flag))),
  );
  if (lost.length === 0) return;
  python.session.warn({
    message: `As with the official SDK, no platform gets ${lost.join(' ')}.`,
    where: { file },
    hint: "Set it before ctx.load('pebble_sdk') in configure(), or on each platform's env in the loop of build().",
  });
}

/** What the script's `pbl_bundle` puts together. */
export function recipeOf(context: Context, file: string): Recipe {
  const { session } = context.python;
  const { manifest } = session;
  const [bundle, another] = context.generators.filter(({ kind }) => kind === 'bundle');
  if (!bundle) {
    const hint = 'End its build() with that call, or remove the wscript to build the usual layout.';
    throw new PebbleError('This wscript never calls ctx.pbl_bundle(), so it builds no app.', { where: { file }, hint });
  }
  (another ?? bundle).focus();
  if (another) throw unsupported('a second pbl_bundle()');
  bundle.expectOnly('binaries elf worker_elf js js_entry_file bin_type includes');
  if ((bundle.get('bin_type') === 'lib') !== (manifest.kind === 'package')) {
    const hint = `A package has "projectType": "package" in ${basename(manifest.file)}, and bin_type='lib' here.`;
    throw new ScriptStop('The wscript and the manifest disagree on whether this is a package.', hint);
  }
  checkManifestUntouched(context, bundle);
  warnOfLostFlags(context, file);
  const files = bundle.files('js');
  for (const script of files) requireFile(session, script, bundle.where);
  if (manifest.kind === 'package') {
    return {
      targets: packageTargets(context),
      exports: { headers: bundle.files('includes'), js: files },
      warningsAsErrors: false,
    };
  }
  const named = bundle.get('js_entry_file');
  const built = named ? bundle.output(named) : '';
  const entry = named
    ? context.tree.declared.has(built)
      ? built
      : resolve(bundle.folder.path, asText(named))
    : undefined;
  const js = planJs(session, { files, entry, where: bundle.where });
  if (manifest.kind === 'app') return { targets: appTargets(context, bundle), js, warningsAsErrors: false };
  const targets = new Map(manifest.platforms.map(({ name }) => [name, { main: plainTarget([]) }]));
  return { targets, js, rockyEntry: usualRockyEntry(manifest), warningsAsErrors: false };
}
