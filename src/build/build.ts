import { currentRecord } from './state/record.js';
import type { BuildOptions, BuildResult } from './types.js';

/** The last build's result if nothing has changed since. Its warnings are given again, as they still hold. */
function unchangedResult(root: string, options: BuildOptions): BuildResult | undefined {
  const record = options.cache === false ? undefined : currentRecord(root, options);
  if (!record) return undefined;
  for (const [path] of record.files) options.onInput?.(path, 'file');
  for (const [path] of record.folders) options.onInput?.(path, 'folder');
  for (const warning of record.result.warnings) options.warn(warning);
  return record.result;
}

/** Builds the project at `root`, doing only the work that its changes call for. */
export async function buildProject(root: string, options: BuildOptions): Promise<BuildResult> {
  const unchanged = unchangedResult(root, options);
  if (unchanged) return unchanged;
  const [{ withBuildLock }, { runBuild }] = await Promise.all([import('./state/lock.js'), import('./run.js')]);
  let waited = false;
  const onWait = () => {
    waited = true;
    options.onEvent?.({ kind: 'waiting' });
  };
  return withBuildLock(root, onWait, () => (waited && unchangedResult(root, options)) || runBuild(root, options));
}
