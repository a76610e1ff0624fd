import { resolveSetting, SETTINGS, saveSetting } from '../config/settings.js';
import { PebbleError } from '../errors.js';
import { type PlatformName, platformNamed } from '../platforms.js';
import { sdkHeaders } from '../sdk/headers.js';
import { type AvailableSdk, SdkServer } from '../sdk/install/server.js';
import { uninstallSdk } from '../sdk/install/store.js';
import { activeSdk, installedSdks, requireSdk } from '../sdk/official.js';
import { print, printable, printJson, printWarning } from '../ui/output.js';

interface ListFlags {
  server?: string;
  installed?: boolean;
  json?: boolean;
}

/** Undefined, after a warning, when the server cannot say: the installed SDKs are still worth listing. */
async function availableSdks(server: SdkServer): Promise<AvailableSdk[] | undefined> {
  try {
    const installed = installedSdks().map((sdk) => sdk.version);
    return (await server.list()).filter(({ version }) => !installed.includes(version));
  } catch (error) {
    if (!(error instanceof PebbleError)) throw error;
    printWarning(error);
    return undefined;
  }
}

function labelled(version: string, ...labels: (string | false)[]): string {
  return printable([version, ...labels.filter(Boolean).map((label) => `(${label})`)].join(' '));
}

export async function listSdks(flags: ListFlags): Promise<void> {
  const server = flags.installed ? undefined : new SdkServer(flags.server);
  const active = activeSdk()?.version;
  const installed = installedSdks().map((sdk) => ({ ...sdk, active: sdk.version === active }));
  if (flags.json) return printJson({ installed, available: (server && (await availableSdks(server))) ?? null });

  print(installed.length > 0 ? 'Installed SDKs:' : 'No SDKs installed yet. Building does not need one.');
  for (const sdk of installed) {
    print(labelled(sdk.version, sdk.installedBy !== 'us' && 'from the official tool', sdk.active && 'active'));
  }
  const available = server && (await availableSdks(server));
  if (!server || !available) return;
  print(`\nAvailable SDKs${server.channel && ` (${server.channel} channel)`}:`);
  for (const { version, channel } of available) print(labelled(version, channel));
}

export function activate(version: string): void {
  saveSetting('active-sdk', requireSdk(version).version);
  print(`Set active SDK to ${version}.`);
  const effective = resolveSetting('active-sdk');
  if (effective?.source === 'environment' && effective.value !== version) {
    printWarning({
      message: `${SETTINGS['active-sdk'].variable} overrides this with ${effective.value}.`,
      hint: 'Unset it.',
    });
  }
}

export async function uninstall(version: string, flags: { keepData?: boolean }): Promise<void> {
  await uninstallSdk(requireSdk(version));
  if (!flags.keepData) await (await import('./emulator/life-cycle.js')).wipeSdkData(version);
  print(`Uninstalled SDK ${version}.`);
}

export function setChannel(channel: string): void {
  saveSetting('sdk-channel', channel || undefined);
  print(`Set channel to ${channel || 'the default'}.`);
}

export function includePath(platform: PlatformName, flags: { sdk?: string }): void {
  const sdk = flags.sdk === undefined ? undefined : requireSdk(flags.sdk);
  for (const folder of sdkHeaders(platformNamed(platform), sdk).includeFolders) print(folder);
}
