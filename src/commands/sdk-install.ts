import { constants } from 'node:os';
import { PebbleError, UsageError } from '../errors.js';
import { installSdk } from '../sdk/install/install.js';
import { SdkServer } from '../sdk/install/server.js';
import { printNote, printSuccess, printWarning } from '../ui/output.js';
import { type Progress, startProgress } from '../ui/progress.js';
import { activate } from './sdk.js';

const LICENCE = 'https://developer.repebble.com/legal/sdk-license/index.html';
const STOP_SIGNALS = ['SIGINT', 'SIGTERM'] as const;

interface InstallFlags {
  server?: string;
  toolchain?: string;
  tintin?: string;
}

function describeProgress(received: number, total: number | undefined): string {
  const megabytes = (bytes: number): string => `${(bytes / 1024 / 1024).toFixed(1)} MB`;
  return total && received <= total
    ? `${Math.floor((100 * received) / total)}% of ${megabytes(total)}`
    : megabytes(received);
}

/** The first Ctrl-C lets the install clear up after itself. A second ends the process at once. */
function stopSignal(): AbortSignal {
  const stop = new AbortController();
  for (const name of STOP_SIGNALS) process.once(name, () => stop.abort(128 + constants.signals[name]));
  return stop.signal;
}

export async function install(source: string | undefined, flags: InstallFlags): Promise<void> {
  if (flags.tintin) {
    throw new PebbleError('An SDK cannot be made from a firmware checkout here.', {
      hint: 'Install it with the official tool. This one finds the SDKs which that tool installs.',
    });
  }
  if (!source) throw new UsageError('Say which SDK to install.', { hint: 'Try: pebble sdk install latest' });
  const server = new SdkServer(flags.server);
  const signal = stopSignal();
  let progress: Progress | undefined;
  printNote(`The official SDK is other people's software, under its own licence: ${LICENCE}`);
  try {
    const { version } = await installSdk(source, {
      server,
      signal,
      toolchain: flags.toolchain,
      async onStep(title) {
        progress?.stop();
        progress = await startProgress(title);
      },
      onProgress: (received, total) => progress?.update(describeProgress(received, total)),
      warn: (warning) => progress?.interrupt(() => printWarning(warning)),
    }).finally(() => progress?.stop());
    printSuccess(`Installed SDK ${version}.`);
    activate(version);
  } catch (error) {
    if (!signal.aborted) throw error;
    printNote('Stopped. Nothing was installed.');
    process.exitCode = signal.reason;
  }
}
