import { statSync } from 'node:fs';
import { UsageError } from '../errors.js';
import { type Pbw, readPbw } from '../formats/pbw.js';
import { findProjectRoot } from '../project/root.js';
import { fittingBuild } from '../services/app-fit.js';
import { installApp } from '../services/install.js';
import { LogPrinter } from '../ui/log-printer.js';
import { printNote, printSuccess, printWarning } from '../ui/output.js';
import { startProgress } from '../ui/progress.js';
import { sourcesOfBundle } from './app-sources.js';
import { type WatchSession, withWatch } from './connect.js';
import { type ConnectionChoice, chooseConnection } from './connection-choice.js';
import { checkConsoleFlag, type LogFlags, printLogs } from './logs.js';

interface InstallFlags extends LogFlags {
  logs?: boolean;
  debug?: boolean;
  at?: string;
  force?: boolean;
  throttle?: number;
}

export interface ShownInstallOptions {
  force?: boolean;
  throttle?: number;
  signal?: AbortSignal;
  /** It is pointed at the new build's source, and its lines are kept clear of the spinner. */
  printer?: LogPrinter;
}

/** Installs an app with the usual output. */
export async function installWithProgress(
  session: WatchSession,
  pbw: Pbw,
  options: ShownInstallOptions = {},
): Promise<void> {
  const { force, throttle, signal, printer = new LogPrinter() } = options;
  const { connection, watch } = session;
  printer.sources = sourcesOfBundle(pbw, fittingBuild(pbw, watch, force));
  const progress = await startProgress('Installing app...');
  const { write } = printer;
  printer.write = (text) => progress.interrupt(() => write(text));
  if (connection.hasPhone) progress.update('waiting for the phone');
  try {
    await installApp(connection, pbw, {
      watch,
      force,
      signal,
      throttleSeconds: throttle,
      warn: (warning) => progress.interrupt(() => printWarning(warning)),
      onProgress: (sent, total) => progress.update(`${Math.floor((100 * sent) / total)}%`),
    });
  } finally {
    progress.stop();
    printer.write = write;
  }
  printSuccess('App install succeeded.');
}

async function projectBundle({ debug, verbose }: InstallFlags): Promise<string> {
  const root = findProjectRoot();
  return (await import('./ensure-built.js')).ensureBuilt(root, { debug, verbose });
}

/** Refuses a mistake in --at before anything is built or started. */
async function clockSetter(at: string, choice: ConnectionChoice): Promise<(session: WatchSession) => Promise<void>> {
  if (!('emulator' in choice || 'qemu' in choice)) {
    throw new UsageError("--at sets an emulator's clock.", {
      hint: 'Use it with --emulator or --qemu. A real watch takes its time from its phone.',
    });
  }
  const { parseWatchTime } = await import('../emulator/time-input.js');
  const { setWatchTime } = await import('./emulator/time-and-place.js');
  parseWatchTime(at);
  return ({ connection }) => setWatchTime(connection, parseWatchTime(at));
}

/** Catches what people give `install` that is no bundle at all. */
function checkBundlePath(path: string): void {
  const stats = statSync(path, { throwIfNoEntry: false });
  if (!stats && /^\d+(\.\d+){3}(:\d+)?$/.test(path)) {
    throw new UsageError("A phone's address is given with --phone.", { hint: `Try: pebble install --phone ${path}` });
  }
  if (stats?.isDirectory() || /\.(c|js|json)$/.test(path)) {
    throw new UsageError(`${path} is not a bundle (.pbw).`, {
      hint: "Leave it out: in a project's folder, `pebble install` builds the app and installs it.",
    });
  }
}

export async function install(path: string | undefined, flags: InstallFlags): Promise<void> {
  if (path !== undefined) checkBundlePath(path);
  const choice = chooseConnection(flags);
  checkConsoleFlag(flags, choice);
  const setClock = flags.at === undefined ? undefined : await clockSetter(flags.at, choice);
  const pbw = readPbw(path ?? (await projectBundle(flags)));
  const follows = Boolean(flags.logs || flags.qemu_logs);

  const work = async (session: WatchSession, interrupted: AbortSignal) => {
    await setClock?.(session);
    const printer = new LogPrinter({ color: flags.color });
    const failed = new AbortController();
    const until = AbortSignal.any([interrupted, failed.signal]);
    // Logs go on first, or the app's first lines would be missed.
    const flowing =
      follows && printLogs(session, printer, until, { app: Boolean(flags.logs), console: flags.qemu_logs });
    const installing = installWithProgress(session, pbw, { ...flags, signal: interrupted, printer });
    installing.catch(() => failed.abort());
    await Promise.all([installing, flowing]);
    if (follows) {
      // Once the app is installed, Ctrl-C is how this ends.
      process.exitCode = 0;
      return;
    }
    if (pbw.js !== undefined && !session.connection.hasPhone) {
      printNote("The app's PebbleKit JS runs only on a phone: use --phone or --emulator for that.");
    }
    printNote("To see the app's APP_LOG and console.log lines, add --logs, or run `pebble logs`.");
  };
  await withWatch(flags, work, { choice, revives: true });
}
