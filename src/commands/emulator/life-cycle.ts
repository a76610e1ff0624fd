import { existsSync, readdirSync, realpathSync, rmSync } from 'node:fs';
import { sep } from 'node:path';
import { homePath } from '../../config/home.js';
import { forgetSettings } from '../../config/settings.js';
import { forgetToken } from '../../config/token.js';
import { wipeDataFolders } from '../../emulator/data-folders.js';
import { describePlan, platformToEmulate } from '../../emulator/plan.js';
import type { EmulatorRecord } from '../../emulator/record.js';
import { runningEmulators, statusOf, stopEmulator } from '../../emulator/running.js';
import { PebbleError } from '../../errors.js';
import { installedSdks } from '../../sdk/official.js';
import { LOOPBACK } from '../../system/listen.js';
import { print, printable, printJson, printNote } from '../../ui/output.js';

async function stopAll(records: EmulatorRecord[], force?: boolean): Promise<void> {
  await Promise.all(records.map((record) => stopEmulator(record, force)));
  for (const { plan } of records) print(`Stopped the ${plan.platform} emulator.`);
}

export async function kill(flags: { force?: boolean; emulator?: string }): Promise<void> {
  const only = flags.emulator && platformToEmulate(flags.emulator).name;
  const records = (await runningEmulators(printNote)).filter(({ plan }) => !only || plan.platform === only);
  if (records.length === 0) print(only ? `No ${only} emulator is running.` : 'No emulator is running.');
  await stopAll(records, flags.force);
}

/** Each thing is removed by its own name, since PEBBLE_HOME may hold things that are not ours. */
async function wipeTheRest(): Promise<void> {
  const { uninstallSdk } = await import('../../sdk/install/store.js');
  // An SDKs folder that is a link leads to someone else's.
  const isInHome = (folder: string): boolean => realpathSync(folder).startsWith(realpathSync(homePath()) + sep);
  for (const sdk of installedSdks().filter(({ installedBy, folder }) => installedBy === 'us' && isInHome(folder))) {
    await uninstallSdk(sdk);
    print(`Uninstalled SDK ${sdk.version}.`);
  }
  const caches = existsSync(homePath('cache')) ? readdirSync(homePath('cache')) : [];
  for (const name of caches.filter((name) => /^build-v\d+$/.test(name)))
    rmSync(homePath('cache', name), { recursive: true });
  forgetToken();
  forgetSettings();
  print('Removed the build cache, the login and the settings.');
}

export async function wipe(flags: { everything?: boolean }): Promise<void> {
  await stopAll(await runningEmulators(printNote));
  const wiped = wipeDataFolders();
  print(wiped.length > 0 ? `Wiped the data of: ${wiped.join(', ')}.` : 'There was no emulator data to wipe.');
  if (flags.everything) await wipeTheRest();
}

/** For `sdk uninstall`. */
export async function wipeSdkData(version: string): Promise<void> {
  const records = await runningEmulators(printNote);
  await stopAll(records.filter(({ plan }) => plan.engine === 'qemu' && plan.sdk.version === version));
  wipeDataFolders(version);
}

async function describe(record: EmulatorRecord) {
  const { plan, pid, qemuPid, port, network } = record;
  const status = await statusOf(record).catch((error) => {
    if (error instanceof PebbleError) return { state: 'not answering' } as const;
    throw error;
  });
  const sdk = plan.engine === 'qemu' ? plan.sdk.version : undefined;
  const facts = {
    platform: plan.platform,
    engine: plan.engine,
    sdk,
    pid,
    qemuPid,
    phone: `${LOOPBACK}:${port}`,
    network,
  };
  return status ? [{ plan, report: { ...facts, ...status } }] : [];
}

const LABELS = {
  firmware: 'Firmware',
  app: 'App',
  time: 'Time set to',
  phone: 'Phone',
  network: 'Network',
  bluetoothOff: 'Bluetooth off',
  debugging: 'gdb attached',
  controlPage: 'Control page',
  vncPort: 'VNC port',
  pid: 'Process',
  qemuPid: 'QEMU process',
};

export async function status(flags: { json?: boolean }): Promise<void> {
  const emulators = (await Promise.all((await runningEmulators(printNote)).map(describe))).flat();
  if (flags.json) return printJson(emulators.map(({ report }) => report));
  if (emulators.length === 0) print('No emulator is running.');
  for (const { plan, report } of emulators) {
    print(`${plan.platform}: ${report.state} (${describePlan(plan)})`);
    for (const [key, label] of Object.entries(LABELS)) {
      const value = Reflect.get(report, key);
      if (value) print(`  ${label.padEnd(15)}${printable(String(value))}`);
    }
  }
}
