// What quick-build.ts loads when there is work to do. It is a bundle of its own, so it reports its own errors.
import { setFlagsFromString } from 'node:v8';
import { build } from '../commands/build.js';
import type { BuildFlags } from '../commands/ensure-built.js';
import { guarded } from './guard.js';

export function plainBuild(flags: BuildFlags): Promise<void> {
  // A build is too short to repay V8 for optimising its lukewarm code, on a core that gcc needs. Only Node 20 has the flag.
  if (process.versions.node.startsWith('20.')) setFlagsFromString('--interrupt-budget=1500000');
  return guarded(() => build(flags));
}
