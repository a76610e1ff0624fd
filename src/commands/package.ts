import { existsSync } from 'node:fs';
import { basename, resolve } from 'node:path';
import { PebbleError } from '../errors.js';
import { readManifest } from '../project/manifest.js';
import { QUIET_AND_SCRIPTLESS, runNpm } from '../project/packages/npm.js';
import type { Manifest } from '../project/project.js';
import { enclosingProject, findProjectRoot } from '../project/root.js';
import { choiceHint } from '../system/suggest.js';
import { ensureBuilt } from './ensure-built.js';

function npmProject(): Manifest {
  // The build gives the manifest's warnings.
  const manifest = readManifest(findProjectRoot(), () => {});
  if (basename(manifest.file) === 'package.json') return manifest;
  throw new PebbleError('Only a project with a package.json can have packages.', {
    where: { file: manifest.file },
    hint: 'Run `pebble convert-project`. It keeps the originals.',
  });
}

export async function installPackages(names: readonly string[]): Promise<void> {
  const { root } = npmProject();
  // npm runs in the project's root, which need not be where the path was typed.
  const wanted = names.map((name) => (/^\.\.?([/\\]|$)/.test(name) && existsSync(name) ? resolve(name) : name));
  const args = ['install', '--save', ...QUIET_AND_SCRIPTLESS, '--', ...wanted];
  await runNpm({ args, cwd: root, purpose: `install ${names.join(', ') || "the project's packages"}`, attended: true });
}

export async function uninstallPackages(names: readonly string[]): Promise<void> {
  const { root, dependencies, devDependencies } = npmProject();
  const listed = Object.keys({ ...dependencies, ...devDependencies });
  const stranger = names.find((name) => !listed.includes(name));
  if (stranger !== undefined) {
    const hint = listed.length > 0 ? choiceHint(stranger, listed) : 'It has no packages.';
    throw new PebbleError(`The project does not depend on "${stranger}".`, { hint });
  }
  const args = ['uninstall', '--save', ...QUIET_AND_SCRIPTLESS, '--', ...names];
  await runNpm({ args, cwd: root, purpose: `uninstall ${names.join(', ')}`, attended: true });
}

export async function logInToNpm(): Promise<void> {
  const cwd = enclosingProject(process.cwd()) ?? process.cwd();
  await runNpm({ args: ['login'], cwd, purpose: 'sign in', attended: true });
}

/** A version on npm can never be replaced, so one that no app could use is stopped here. */
async function checkZipIsIncluded({ root, file }: Manifest): Promise<void> {
  const args = ['pack', '--dry-run', '--json', '--ignore-scripts'];
  if (/"path":\s*"dist\.zip"/.test(await runNpm({ args, cwd: root, purpose: "list the package's files" }))) return;
  throw new PebbleError('npm would publish this package without its dist.zip, which is all that apps use.', {
    where: { file },
    hint: 'Add "files": ["dist.zip"] to package.json.',
  });
}

export async function publishPackage({ dryRun }: { dryRun?: boolean }): Promise<void> {
  const manifest = npmProject();
  if (manifest.kind !== 'package') {
    throw new PebbleError('This project is an app, and only a package can be published on npm.', {
      where: manifest.locate(['projectType']),
      hint: '`pebble new-package NAME` makes one.',
    });
  }
  await ensureBuilt(manifest.root);
  await checkZipIsIncluded(manifest);
  const args = ['publish', ...(dryRun ? ['--dry-run'] : [])];
  await runNpm({ args, cwd: manifest.root, purpose: `publish ${manifest.name}`, attended: true });
}
