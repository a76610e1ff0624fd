import { basename } from 'node:path';
import { readBytes } from '../../system/files.js';
import type { Manifest, PlatformTargets, Recipe } from '../project.js';
import type { Survey } from '../survey.js';
import { findPortingNotes, usualCFiles } from './find.js';
import { RESTORING_MACROS } from './old-apis.js';

/** Most old projects use neither, and this is much quicker than the search that tells for sure. */
const MAY_NEED_RESTORING = /InverterLayer|->\s*bounds\b/;
const OWN_BITMAP_LAYOUT = /\bstruct\s+GBitmap\s*\{/;

function neededMacros(files: readonly string[]): string[] {
  const texts = files.map((file) => readBytes(file).toString('latin1'));
  if (!texts.some((text) => MAY_NEED_RESTORING.test(text))) return [];
  const used = new Set(findPortingNotes(files).map(({ found }) => found));
  if (texts.some((text) => OWN_BITMAP_LAYOUT.test(text))) used.delete('bounds');
  return [...RESTORING_MACROS].flatMap(([name, macro]) => (used.has(name) ? [macro] : []));
}

/**
 * Gives an appinfo.json project the removed parts of the API that it uses and that can be had back.
 * package.json came after their removal, so there a use is a mistake, or asks for the macro itself.
 */
export function withRestoredApis(survey: Survey, { root, file }: Manifest, recipe: Recipe): Recipe {
  if (basename(file) !== 'appinfo.json') return recipe;
  const sources = [...recipe.targets.values()].flatMap(({ main }) => main.sources);
  const macros = neededMacros([...new Set([...usualCFiles(root), ...sources])].filter((path) => survey.isFile(path)));
  if (macros.length === 0) return recipe;
  const restored = ({ main, worker }: PlatformTargets): PlatformTargets => ({
    main: { ...main, defines: [...main.defines, ...macros] },
    worker,
  });
  return { ...recipe, targets: new Map([...recipe.targets].map(([name, targets]) => [name, restored(targets)])) };
}
