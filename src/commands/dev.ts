import type { BuildResult } from '../build/types.js';
import { PebbleError } from '../errors.js';
import { readPbw } from '../formats/pbw.js';
import type { PlatformName } from '../platforms.js';
import { readManifest } from '../project/manifest.js';
import { findProjectRoot } from '../project/root.js';
import type { WatchInfo } from '../services/watch-info.js';
import { LogPrinter } from '../ui/log-printer.js';
import { printNote } from '../ui/output.js';
import { keepBuilding } from './build-watch.js';
import { type WatchSession, withWatch } from './connect.js';
import type { BuildFlags } from './ensure-built.js';
import { installWithProgress } from './install.js';
import { type LogFlags, printLogs } from './logs.js';

type DevFlags = LogFlags & Pick<BuildFlags, 'debug' | 'werror' | 'scriptArguments'>;

/** The watch's own platform, or else the best of the project's whose apps it also runs. */
function platformToBuild(root: string, { platform, hardwareId }: WatchInfo): PlatformName {
  if (!platform) {
    throw new PebbleError(`This watch's hardware, number ${hardwareId}, is not one that pebble knows.`, {
      hint: 'Upgrade pebble, or run `pebble install --force`.',
    });
  }
  // The build gives the manifest's warnings.
  const { kind, platforms, file } = readManifest(root, () => {});
  if (kind === 'package') {
    throw new PebbleError('A package cannot be installed on a watch.', {
      where: { file },
      hint: 'Run `pebble build --watch` here, and `pebble dev` in an app that uses the package.',
    });
  }
  const targets = platforms.map(({ name }) => name);
  return [platform.name, ...platform.alsoRuns].find((name) => targets.includes(name)) ?? platform.name;
}

async function offerControlPage({ emulator }: WatchSession): Promise<void> {
  if (!emulator) return;
  const { controlPageOf } = await import('../emulator/launcher.js');
  printNote(`The watch's screen and buttons are at ${await controlPageOf(emulator)}`);
}

export async function dev(flags: DevFlags): Promise<void> {
  const root = findProjectRoot();
  const { debug, werror, scriptArguments, verbose, color } = flags;
  const work = async (session: WatchSession, interrupted: AbortSignal) => {
    await offerControlPage(session);
    const printer = new LogPrinter({ color });
    const lostWatch = new AbortController();
    const signal = AbortSignal.any([interrupted, lostWatch.signal]);
    const flowing = printLogs(session, printer, signal).finally(() => lostWatch.abort());
    const flagsNow = () => ({
      debug,
      werror,
      scriptArguments,
      verbose,
      platform: [platformToBuild(root, session.watch)],
    });
    const install = async ({ output }: BuildResult) =>
      installWithProgress(session, readPbw(output), { printer, signal });
    await Promise.all([flowing, keepBuilding(root, flagsNow, signal, install)]);
  };
  await withWatch(flags, work, { runsUntilStopped: true, revives: true });
}
