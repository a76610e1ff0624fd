import { existsSync } from 'node:fs';
import { ENGINES } from '../config/choices.js';
import { setting } from '../config/settings.js';
import { PebbleError, UsageError } from '../errors.js';
import { findPlatform, PLATFORM_NAMES, type Platform, type PlatformName } from '../platforms.js';
import { activeSdk, findQemu, type OfficialSdk, requireSdk, sdkPlatformFiles } from '../sdk/official.js';
import { choiceHint } from '../system/suggest.js';

const DEFAULT_BOOT_SECONDS = 60;

export type EngineName = (typeof ENGINES)[number];

/** The flags that choose an engine. Settings fill in for those not given. */
export interface EngineFlags {
  engine?: string;
  sdk?: string;
  vnc?: boolean;
}

/** What the user insists on. What is left open, any running emulator satisfies. */
export interface EngineWishes {
  engine?: EngineName;
  sdk?: string;
  vnc: boolean;
}

export interface QemuPlan {
  engine: 'qemu';
  platform: PlatformName;
  program: string;
  sdk: OfficialSdk;
  vnc: boolean;
}

/** Which watch to start, as plain data that the background process can be handed. */
export type EnginePlan = QemuPlan | { engine: 'builtin'; platform: PlatformName };

export function platformToEmulate(name: string): Platform {
  const platform = findPlatform(name);
  if (platform) return platform;
  throw new UsageError(`There is no platform "${name}".`, { hint: choiceHint(name, PLATFORM_NAMES) });
}

export function engineWishes(flags: EngineFlags): EngineWishes {
  const qemuFlag = flags.vnc ? '--vnc' : flags.sdk && '--sdk';
  const typed = setting('engine', flags.engine ?? (qemuFlag ? 'qemu' : undefined));
  const engine = ENGINES.find((known) => known === typed);
  if (typed !== undefined && !engine) {
    throw new UsageError(`There is no engine "${typed}".`, { hint: choiceHint(typed, ENGINES) });
  }
  if (engine !== 'builtin') {
    const sdk = setting('emulator-sdk', flags.sdk);
    return { engine: sdk ? 'qemu' : engine, sdk, vnc: flags.vnc ?? false };
  }
  if (qemuFlag) throw new UsageError(`${qemuFlag} is for QEMU.`, { hint: 'Leave it out, or use --engine qemu.' });
  return { engine, vnc: false };
}

export function satisfies(plan: EnginePlan, wishes: EngineWishes): boolean {
  if (wishes.engine && wishes.engine !== plan.engine) return false;
  return (
    plan.engine === 'builtin' || ((wishes.sdk ?? plan.sdk.version) === plan.sdk.version && (plan.vnc || !wishes.vnc))
  );
}

/** A way to run QEMU, or what is missing for it. */
function planQemu(platform: Platform, wishes: EngineWishes): QemuPlan | string {
  const sdk = wishes.sdk ? requireSdk(wishes.sdk) : activeSdk();
  if (!sdk) return 'no official SDK is installed';
  if (!existsSync(sdkPlatformFiles(sdk, platform).microFlash)) {
    return `SDK ${sdk.version} has no firmware for ${platform.name}`;
  }
  const program = findQemu(sdk);
  if (!program) return `SDK ${sdk.version} has no QEMU`;
  return { engine: 'qemu', platform: platform.name, program, sdk, vnc: wishes.vnc };
}

/** QEMU where an official SDK provides it, and otherwise the built-in watch. */
export function planEngine(platform: Platform, wishes: EngineWishes, note: (line: string) => void): EnginePlan {
  const builtin = { engine: 'builtin', platform: platform.name } as const;
  if (wishes.engine === 'builtin') return builtin;
  const qemu = planQemu(platform, wishes);
  if (typeof qemu !== 'string') return qemu;
  if (wishes.engine === 'qemu') {
    throw new PebbleError(`QEMU cannot be started: ${qemu}.`, {
      hint: 'Run `pebble sdk install latest`, or use --engine builtin. PEBBLE_QEMU_PATH can name your own QEMU.',
    });
  }
  note(`Using the built-in ${platform.name} watch, since ${qemu}. For real firmware: pebble sdk install latest`);
  return builtin;
}

export function describePlan(plan: EnginePlan): string {
  return plan.engine === 'qemu' ? `QEMU, SDK ${plan.sdk.version}` : 'built-in watch';
}

/** How long the firmware may take to boot. */
export function bootSeconds(): number {
  const seconds = Number(setting('boot-timeout') ?? DEFAULT_BOOT_SECONDS);
  if (seconds > 0 && seconds <= 3600) return seconds;
  throw new UsageError('The setting boot-timeout must be a number of seconds, up to 3600.');
}
