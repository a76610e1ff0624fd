import { join } from 'node:path';
import { COMPILE_COMMANDS, compileCommands } from './c/compile-commands.js';
import { withBuildContext } from './context.js';
import { prepare } from './prepare.js';
import { withBuildLock } from './state/lock.js';
import type { BuildOptions } from './types.js';

/** Writes compile_commands.json beside the manifest, and the generated headers that it needs. Compiles nothing. */
export function writeCompileCommands(root: string, options: BuildOptions): Promise<string> {
  const onWait = () => options.onEvent?.({ kind: 'waiting' });
  return withBuildLock(root, onWait, () =>
    withBuildContext(root, options, async (context) => {
      const { binaries, toolchain } = await prepare(context);
      const path = join(root, COMPILE_COMMANDS);
      context.workspace.publish(path, compileCommands(binaries, toolchain.compiler.path, context.workspace));
      return path;
    }),
  );
}
