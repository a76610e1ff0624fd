// What quick-build.ts loads when there is work to do. It is a bundle of its own, so it reports its own errors.
import { build } from '../commands/build.js';
import type { BuildFlags } from '../commands/ensure-built.js';
import { guarded } from './guard.js';

export function plainBuild(flags: BuildFlags): Promise<void> {
  return guarded(() => build(flags));
}
