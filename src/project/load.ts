import { join } from 'node:path';
import { PebbleError } from '../errors.js';
import { usualRecipe } from './layout.js';
import { readManifest } from './manifest.js';
import type { LoadOptions, Manifest, Project } from './project.js';
import { Survey } from './survey.js';

function narrowed(manifest: Manifest, wanted: LoadOptions['platforms']): Manifest {
  if (!wanted?.length) return manifest;
  const targets = manifest.platforms.map(({ name }) => name);
  const missing = wanted.filter((name) => !targets.includes(name));
  if (missing.length > 0) {
    throw new PebbleError(`This project is not built for ${missing.join(' or ')}, only for ${targets.join(', ')}.`, {
      where: manifest.locate(['targetPlatforms']),
      hint: 'Add it to "targetPlatforms", or choose one of those.',
    });
  }
  return { ...manifest, platforms: manifest.platforms.filter(({ name }) => wanted.includes(name)) };
}

/** Reads a project of any generation. Its build script is evaluated, and the commands in it are run. */
export async function loadProject(root: string, options: LoadOptions): Promise<Project> {
  const survey = new Survey(options.env ?? process.env);
  const manifest = narrowed(readManifest(root, options.warn), options.platforms);
  for (const name of ['package.json', 'appinfo.json']) survey.stat(join(manifest.root, name));
  const recipe = usualRecipe(survey, manifest);
  return { ...manifest, recipe, consulted: survey.consulted() };
}
