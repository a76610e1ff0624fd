import { basename, join, relative, sep } from 'node:path';
import { PebbleError } from '../../errors.js';
import { writeArchive } from '../../formats/ar.js';
import { writePackageResource } from '../../formats/package-resource.js';
import type { Platform } from '../../platforms.js';
import type { Project } from '../../project/project.js';
import type { PlatformResources } from '../../resources/convert-all.js';
import { mediaSlots } from '../../resources/ids.js';
import { readBytes } from '../../system/files.js';
import { messageKeysHeaderPath, resourceHeaderPath } from '../c/plan.js';
import { allOf, ProgramMaker } from '../c/programs.js';
import type { BuildContext } from '../context.js';
import { packageZipPath, variantSuffix } from '../paths.js';
import type { Prepared } from '../prepare.js';
import { makeResources } from '../resources.js';
import { buildTimestamp } from '../timestamp.js';
import type { BuildResult } from '../types.js';
import { DIST_COMMENT, INCLUDE_FOLDER, libraryPath, resourcePath, SCRIPT_FOLDER, staysInside } from './layout.js';

type Entry = [name: string, data: Buffer];

/** A file's path from the first of these folders of the project that holds it. */
function pathFrom({ root }: Project, folders: readonly string[], file: string): string {
  const paths = folders.map((folder) => relative(join(root, folder), file).replaceAll(sep, '/'));
  return paths.find(staysInside) ?? basename(file);
}

function exportedFiles(project: Project, context: BuildContext): Entry[] {
  const { headers = [], js = [] } = project.recipe.exports ?? {};
  const generated = [
    messageKeysHeaderPath(context),
    ...project.platforms.map((each) => resourceHeaderPath(context, each)),
  ];
  const read = (file: string) => context.inputs.read(file) ?? readBytes(file);
  const header = (file: string): Entry => [
    `${INCLUDE_FOLDER}/${project.name}/${pathFrom(project, ['include', 'build/include', 'build', '.'], file)}`,
    read(file),
  ];
  const script = (file: string): Entry => [
    `${SCRIPT_FOLDER}/${pathFrom(project, ['src/js', 'build/js', 'build', 'src', '.'], file)}`,
    read(file),
  ];
  return [...[...headers, ...generated].map(header), ...js.map(script)];
}

function resourceFiles(project: Project, platform: Platform, { resources }: PlatformResources): Entry[] {
  return mediaSlots(project.resources, platform).map(({ entry, name, index }, position) => {
    if (entry.file.split('/').includes('..')) {
      throw new PebbleError(`The resource ${name} is outside src/resources, where a package must keep its own.`, {
        where: project.resources.locate(['media', index, 'file']),
        hint: 'Move the file there.',
      });
    }
    const resource = resources[position] as PlatformResources['resources'][number];
    return [resourcePath(entry, name, platform), writePackageResource(resource, entry)];
  });
}

/** Builds a package's dist.zip, in the form that the official SDK reads too. */
export async function buildPackage(
  { project, extras, toolchain, facts, binaries }: Prepared,
  context: BuildContext,
): Promise<Pick<BuildResult, 'output' | 'usage'>> {
  const { workspace, choices } = context;
  const exported = exportedFiles(project, context);
  // A package's own C may include its headers as apps do, by <name/header.h>.
  for (const [name, data] of exported.filter(
    ([name]) => name.startsWith(INCLUDE_FOLDER) && !name.endsWith('.auto.h'),
  )) {
    workspace.publish(join(workspace.folder, name), data);
    context.inputs.provide(join(workspace.folder, name), data);
  }
  const [resources, compiled, { writeZip }] = await allOf([
    makeResources(project, extras, context),
    new ProgramMaker(project, context, toolchain, facts).compile(binaries),
    import('../zip-writer.js'),
  ]);
  const libraries = compiled.map(({ platform, objects }): Entry => {
    const members = objects.map(({ source, bytes }) => ({ name: `${basename(source)}.o`, bytes }));
    return [libraryPath(project.name, platform), writeArchive(members)];
  });
  const files = new Map([
    ...exported,
    ...libraries,
    ...project.platforms.flatMap((each) => resourceFiles(project, each, resources.get(each.name) as PlatformResources)),
  ]);
  // A build for some platforms only must never be what gets published.
  const output = choices.platforms?.length
    ? join(workspace.folder, `dist${variantSuffix(choices)}.zip`)
    : packageZipPath(project.root);
  workspace.publish(output, await writeZip(files, buildTimestamp(project.recipe.timestamp), DIST_COMMENT));
  return { output, usage: [] };
}
