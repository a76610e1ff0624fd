import { writeCompileCommands } from '../build/editor-support.js';
import type { PlatformName } from '../platforms.js';
import { findProjectRoot } from '../project/root.js';
import { displayPath, printable, printSuccess } from '../ui/output.js';
import { type BuildFlags, printingOptions } from './ensure-built.js';

export async function compileCommands(
  flags: Omit<BuildFlags, 'platform'> & { platform?: PlatformName },
): Promise<void> {
  const options = printingOptions({ ...flags, platform: flags.platform && [flags.platform] });
  const path = await writeCompileCommands(findProjectRoot(), options);
  printSuccess(`Wrote ${printable(displayPath(path))}`);
}
