import type { Workspace } from '../state/workspace.js';
import type { PlannedBinary } from './plan.js';
import { compileArguments } from './units.js';

/** The watch with the most features, so that an editor greys out the least. */
const PREFERRED_PLATFORM = 'emery';

export const COMPILE_COMMANDS = 'compile_commands.json';

/** The compilation database that clangd and other editors read. It describes one platform, as they expect. */
export function compileCommands(binaries: readonly PlannedBinary[], compiler: string, workspace: Workspace): string {
  const { platform } = binaries.find((binary) => binary.platform.name === PREFERRED_PLATFORM) ?? binaries[0] ?? {};
  const entries = binaries
    .filter((binary) => binary.platform === platform)
    .flatMap(({ target, settings }) =>
      target.sources.map((file) => ({
        directory: workspace.folder,
        file,
        arguments: [compiler, ...compileArguments(file, settings, workspace)],
      })),
    );
  return `${JSON.stringify(entries, null, 2)}\n`;
}
