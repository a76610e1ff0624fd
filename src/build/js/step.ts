import { dirname, join, sep } from 'node:path';
import type { Problem, Warn } from '../../errors.js';
import type { BuildContext } from '../context.js';
import type { BuildCache } from '../state/cache.js';
import { digest } from '../state/digest.js';
import { toolIdentity } from '../state/record.js';

/** Files by their names in the bundle. */
export type Outputs = Map<string, Buffer>;

/** How a step reaches the disk, so that it is done again exactly when something that it saw has changed. */
export interface Step {
  read(file: string): Buffer | undefined;
  /** Notes all that decides which file an import leads to, when it leads into this folder. */
  lookIn(folder: string): void;
  warn: Warn;
  cache?: BuildCache;
}

interface Remembered {
  files: [path: string, hash: string][];
  folders: [path: string, hash: string][];
  names: string[];
  warnings: Problem[];
}

const RESOLUTION_SETTINGS = ['package.json', 'tsconfig.json', 'jsconfig.json'];

/** Gives what `make` gave last time for this key, if all that it read is the same. */
export async function cachedStep(
  key: unknown,
  { cache, inputs, warn, workspace: { root } }: BuildContext,
  make: (step: Step) => Promise<Outputs>,
): Promise<Outputs> {
  const fullKey = ['script', toolIdentity(), root, key];
  const listing = (folder: string) => digest([...inputs.list(folder)]);
  const { value: last, blobs = [] } = cache?.get<Remembered>(fullKey) ?? {};
  if (
    last?.files.every(([path, hash]) => inputs.hash(path) === hash) &&
    last.folders.every(([path, hash]) => listing(path) === hash)
  ) {
    for (const warning of last.warnings) warn(warning);
    return new Map(last.names.map((name, index) => [name, blobs[index] as Buffer]));
  }

  const [files, folders] = [new Map<string, string>(), new Map<string, string>()];
  const warnings: Problem[] = [];
  const step: Step = {
    cache,
    warn: ({ message, where, hint }) => warnings.push({ message, where, hint }),
    read(file) {
      files.set(file, inputs.hash(file));
      return inputs.read(file);
    },
    lookIn(folder) {
      const isAboveProject = root.startsWith(folder + sep) || dirname(folder) === folder;
      if (folders.has(folder) || isAboveProject) return;
      // Its other entries come and go while the build runs.
      if (folder !== join(root, 'build')) folders.set(folder, listing(folder));
      for (const name of RESOLUTION_SETTINGS) if (inputs.list(folder).has(name)) step.read(join(folder, name));
      step.lookIn(dirname(folder));
    },
  };
  const outputs = await make(step).finally(() => {
    // Files are read in no fixed order.
    warnings.sort((a, b) => (a.where?.file ?? '').localeCompare(b.where?.file ?? ''));
    for (const warning of warnings) warn(warning);
  });
  const value: Remembered = { files: [...files], folders: [...folders], names: [...outputs.keys()], warnings };
  cache?.set(fullKey, { value, blobs: [...outputs.values()] });
  return outputs;
}
